package dev.setlist.experiment;

import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.ladder.LadderResult;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.JobType;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Lets a server run comparisons. */
public final class CompareJobType extends JobType {
  private static final int MAX_STORED_ENTRIES = 200_000;

  private final Engine engine;

  public CompareJobType(Engine engine) {
    super(
        "compare",
        ExperimentFile::bundled,
        List.of("html", "csv", "json", "m3u"),
        /* hasRates= */ false);
    this.engine = engine;
  }

  @Override
  public Prepared prepare(byte[] description, JobContext context) {
    Experiment experiment =
        ExperimentFile.posted(description, context.maxDemands(), context.uploads())
            .resolve(context.dataFolder(), LoadListener.SILENT);
    return new Prepared(
        experiment.name(),
        experiment.scenario() + ": " + outline(experiment),
        id -> start(experiment));
  }

  private static String outline(Experiment experiment) {
    if (experiment.seeds().isEmpty()) {
      return "the ladder alone";
    }
    String settings = Figures.count(experiment.variants().size(), "setting");
    String fields = String.join(" and ", experiment.fields());
    return "%s%s, with %s (%s)"
        .formatted(
            String.join(", ", experiment.policies()),
            experiment.fields().isEmpty() ? "" : " at " + settings + " of " + fields,
            Figures.count(experiment.seeds().size(), "seed"),
            Figures.count(experiment.runs(), "run"));
  }

  private Job start(Experiment experiment) {
    Comparison comparison = new Comparison(experiment, engine, engine::run);
    return new Running(comparison, Futures.inBackground(comparison::run));
  }

  private record Running(Comparison comparison, CompletableFuture<?> end) implements Job {
    @Override
    public void stop() {
      comparison.stop();
    }

    @Override
    public boolean isComplete() {
      return comparison.results().isComplete();
    }

    @Override
    public Report report() {
      return comparison.results().toReport();
    }

    @Override
    public byte[] file(String format) {
      ComparisonResults results = comparison.results();
      return switch (format) {
        case "csv" -> results.csv();
        case "m3u" -> playlist(results.ladder());
        default -> results.json();
      };
    }

    private static byte[] playlist(@Nullable LadderResult ladder) {
      LadderResult.Playlist playlist = ladder == null ? null : ladder.playlist();
      return playlist == null || playlist.items().size() > MAX_STORED_ENTRIES
          ? new byte[0]
          : playlist.m3u();
    }
  }
}
