package dev.setlist.cli;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.Engine;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Knowledge;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.ItemFeed;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import dev.setlist.scenario.output.ResultWriter;
import dev.setlist.scenario.output.TrackPaths;
import dev.setlist.server.report.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one scenario to its end. */
@Command(
    name = "run",
    description = "Runs a scenario and sums up how the audience fared.",
    footer = {
      "  setlist run radio --policy loop-top-10 --seed 7",
      "  setlist run lastfm --data ~/data --sequence-csv schedule.csv",
      "  setlist run station --policy fixed --m3u today.m3u",
      "  setlist run ratings.csv --set audience.likeAbove=3.5 --json",
      "  crawler | setlist run intents.yaml --items - --policy shortlist"
    })
final class RunCommand extends Subcommand {

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--items",
      paramLabel = "FILE|-",
      description =
          "Streams more items into a ranking or a pool, as JSON lines or CSV. Ctrl-C prints the"
              + " ranking so far.")
  private @Nullable Path itemsFile;

  @Option(names = "--skip-bad-lines", description = "Counts the bad lines of --items and goes on.")
  private boolean skipBadLines;

  @Option(
      names = "--bound",
      description = "Proves how close to the best possible the result is. Holds all of --items.")
  private boolean bound;

  @Option(names = "--json", description = "Prints the result as JSON, in place of the summary.")
  private boolean json;

  @Option(names = "--sequence-csv", paramLabel = "FILE", description = "Writes every step's pick.")
  private @Nullable Path sequenceFile;

  @Option(
      names = "--picks-csv",
      paramLabel = "FILE",
      description = "Writes each item played, with its time, artist, title and path.")
  private @Nullable Path picksFile;

  @Option(
      names = "--demands-csv",
      paramLabel = "FILE",
      description = "Writes every demand's outcome.")
  private @Nullable Path demandsFile;

  @Option(
      names = "--m3u",
      paramLabel = "FILE",
      description =
          "Writes the schedule as a playlist. A live policy's is a replay of this one audience.")
  private @Nullable Path m3uFile;

  @Override
  int run(Terminal terminal) throws IOException {
    long start = System.nanoTime();
    CompletableFuture<Engine> starting = startEngine();
    ItemFeed feed = feed(terminal);
    List<Item> fed = feed != null && bound ? feed.keepItems() : List.of();
    try (OutputFiles files = new OutputFiles(sequenceFile, picksFile, demandsFile, m3uFile)) {
      Scenario scenario = readPoolItemsForBound(options.resolve(terminal, feed));
      files.requireNotInput(
          Stream.concat(terminal.filesRead().stream(), Stream.ofNullable(itemsFile)).toList());
      RunFiles reports =
          new RunFiles(
              files.stream(sequenceFile).map(out -> CsvOutput.ofPicks(out, scenario)).orElse(null),
              files.stream(picksFile).map(out -> CsvOutput.ofSchedule(out, scenario)).orElse(null),
              files.stream(demandsFile)
                  .map(out -> CsvOutput.ofOutcomes(out, scenario))
                  .orElse(null),
              files.stream(m3uFile).map(out -> m3u(out, scenario)).orElse(null));
      if (Policies.isOffline(scenario)) {
        terminal.note(
            scenario.policy()
                + " is offline: it reads the whole stream before it ranks, and holds every useful"
                + " item");
      }
      Engine engine = starting.join();
      Duration loadTime = Duration.ofNanos(System.nanoTime() - start);
      Summary summary = new Summary(scenario, terminal.progressLine());
      try (Interrupt interrupt = scenario.model() == Model.ITEM_ARRIVING ? new Interrupt() : null) {
        CompletableFuture<Void> cutShort =
            interrupt == null ? new CompletableFuture<>() : interrupt.signal();
        Result result = engine.run(scenario, summary.andThen(reports), cutShort);
        reports.flush();
        files.commit();
        if (m3uFile != null) {
          Knowledge.replayWarning(scenario)
              .map(warning -> warning + " For a file to play tomorrow, use compare --m3u.")
              .ifPresent(terminal::note);
        }
        reports
            .m3uWarnings()
            .forEach(warning -> terminal.note("WARNING: " + m3uFile + " " + warning));
        RuleFindings.of(scenario, result.sequence())
            .forEach(line -> terminal.note(Terminal.plain(line)));
        long skipped = feed == null ? 0 : feed.skipped();
        if (skipped > 0) {
          terminal.note("skipped " + Figures.count(skipped, "bad line"));
        }
        if (cutShort.isDone()) {
          terminal.note("interrupted; this is the ranking so far");
        }
        Double upperBound = null;
        // A stream that was cut short has no bound: its other items are unknown.
        if (bound && !cutShort.isDone()) {
          terminal.progressLine().say(() -> "Working out the bound");
          upperBound =
              newBound(scenario, fed).effort(Bound.THOROUGH, cutShort::isDone).above(result);
        }
        if (json) {
          new ResultWriter(scenario, result, summary.timeSpent())
              .loadTime(loadTime)
              .skippedLines(skipped)
              .upperBound(upperBound)
              .write(terminal.out());
        } else {
          terminal.print(summary.render(result, upperBound, loadTime));
        }
      }
      return Main.DONE;
    }
  }

  /**
   * A pool stops reading when its run ends, but a better sequence may keep impatient demands for
   * later items.
   */
  private Scenario readPoolItemsForBound(Scenario scenario) {
    if (!bound || itemsFile == null || scenario.pool().isEmpty()) {
      return scenario;
    }
    List<Item> all = new ArrayList<>();
    scenario.items().forEach(all::add);
    return scenario.withItems(all, scenario.arrivalOrder());
  }

  private M3uOutput m3u(OutputStream out, Scenario scenario) {
    return new M3uOutput(out, scenario, TrackPaths.from(requireNonNull(m3uFile), scenario));
  }

  private Bound newBound(Scenario scenario, List<Item> fed) {
    if (scenario.pool().isPresent()) {
      return new Bound(scenario);
    }
    // The feed is the last source, and may be a pipe, so its items come from the kept copy.
    List<Iterable<Item>> sources = new ArrayList<>(scenario.itemSources());
    if (itemsFile != null) {
      sources.set(sources.size() - 1, fed);
    }
    Iterable<Item> all =
        () ->
            sources.stream()
                .map(source -> StreamSupport.stream(source.spliterator(), false))
                .reduce(Stream.empty(), Stream::concat)
                .iterator();
    return new Bound(scenario).items(all);
  }

  private @Nullable ItemFeed feed(Terminal terminal) {
    if (itemsFile == null) {
      if (skipBadLines) {
        throw new BadInputException("--skip-bad-lines goes with --items");
      }
      return null;
    }
    if (options.isPiped() && itemsFile.toString().equals("-")) {
      throw new BadInputException("standard input can hold the scenario or the items, not both");
    }
    return itemsFile.toString().equals("-")
        ? ItemFeed.of("standard input", terminal.in(), skipBadLines, terminal)
        : ItemFeed.of(itemsFile, skipBadLines, terminal);
  }
}
