package dev.setlist.cli;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ItemFeed;
import dev.setlist.scenario.document.Revisions;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.document.TimedPlaylist;
import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.M3uReader;
import dev.setlist.spi.Phrases;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which scenario is meant. */
final class ScenarioOptions {
  @Parameters(
      paramLabel = "SCENARIO",
      description =
          "A YAML or JSON file, a bundled simulation, or a table of user, item[, count]; - reads"
              + " standard input.")
  private String source = "";

  @Option(
      names = "--policy",
      paramLabel = "P",
      description = "How to pick; `setlist list` has the choices.")
  private @Nullable String policy;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes every draw. Default: the scenario's, or 1.")
  private @Nullable String seed;

  @Mixin private DataOption data = new DataOption();

  @Option(
      names = "--set",
      paramLabel = "FIELD=VALUE",
      description = "Changes a field of the scenario, as in audience.size=500. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Mixin private TrackOptions tracks = new TrackOptions();

  @Option(
      names = "--after",
      paramLabel = "FILE",
      description = "Last week's playlist. Starts the week after it, with its plays carried over.")
  private @Nullable Path after;

  boolean isPiped() {
    return source.equals("-");
  }

  /**
   * @param feed more items, which follow the scenario's own
   */
  Scenario resolve(Terminal terminal, @Nullable ItemFeed feed) {
    ScenarioDocument document = open(terminal);
    return resolve(feed == null ? document : document.followedBy(feed::items), terminal);
  }

  Scenario resolve(ScenarioDocument document, LoadListener listener) {
    return document.resolve(data.folder, listener);
  }

  /** The scenario, moved to the start that its playlist states unless another is asked for. */
  ScenarioDocument atPlaylistsStart(Terminal terminal) {
    ScenarioDocument document = open(terminal);
    return after != null || settings.containsKey("start")
        ? document
        : tracks.playlist().map(file -> startingWith(file, document)).orElse(document);
  }

  private ScenarioDocument open(Terminal terminal) {
    ScenarioDocument file =
        isPiped()
            ? ScenarioDocument.open(
                Input.of("standard input", terminal.in()), Path.of(""), terminal)
            : ScenarioDocument.open(source, terminal);
    file = tracks.hasPlaylist() ? file.with("policy", "playlist") : file;
    file = with(file, tracks.before(settings));
    file = policy == null ? file : file.with("policy", policy);
    file = seed == null ? file : file.with("seed", seed);
    return after == null ? file : following(after, file, terminal);
  }

  private ScenarioDocument following(Path playlist, ScenarioDocument document, Terminal terminal) {
    ScenarioDocument last =
        (settings.containsKey("start") ? document : startingWith(playlist, document))
            .with("playlist", playlist.toAbsolutePath().toString());
    // The second reading repeats every note but the one on this file.
    LoadListener listener =
        terminal.withNotesTo(
            note -> {
              if (note.contains(String.valueOf(playlist.getFileName()))) {
                terminal.note(note);
              }
            });
    Scenario scenario = resolve(last, listener);
    Optional<String> whyNot = Revisions.whyNoneFollows(scenario);
    if (whyNot.isPresent()) {
      throw new BadInputException("--after: " + whyNot.get());
    }
    Map<String, String> fields =
        Revisions.following(last, scenario, TimedPlaylist.of(scenario).sequence());
    terminal.note(
        playlist
            + " is taken to have played from "
            + new Phrases(scenario).time(0)
            + ", so this run starts at "
            + fields.getOrDefault("start", "").replace('T', ' '));
    return with(document, fields);
  }

  private static ScenarioDocument startingWith(Path playlist, ScenarioDocument document) {
    return M3uReader.startOf(Input.of(playlist))
        .filter(start -> document.hasClock())
        .map(
            start -> document.with("start", Documents.setting(playlist.toString(), "start", start)))
        .orElse(document);
  }

  private static ScenarioDocument with(ScenarioDocument document, Map<String, String> fields) {
    ScenarioDocument changed = document;
    for (Map.Entry<String, String> field : fields.entrySet()) {
      changed = changed.with(field.getKey(), field.getValue());
    }
    return changed;
  }
}
