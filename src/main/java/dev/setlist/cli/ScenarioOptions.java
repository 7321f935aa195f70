package dev.setlist.cli;

import dev.setlist.model.Scenario;
import dev.setlist.scenario.ItemFeed;
import dev.setlist.scenario.ScenarioFile;
import java.util.LinkedHashMap;
import java.util.Map;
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

  boolean isPiped() {
    return source.equals("-");
  }

  /**
   * @param feed more items, which follow the scenario's own
   */
  Scenario resolve(Terminal terminal, @Nullable ItemFeed feed) {
    ScenarioFile file =
        isPiped()
            ? ScenarioFile.read("standard input", terminal.in(), terminal)
            : ScenarioFile.open(source, terminal);
    file = tracks.hasPlaylist() ? file.with("policy", "playlist") : file;
    for (Map.Entry<String, String> setting : tracks.before(settings).entrySet()) {
      file = file.with(setting.getKey(), setting.getValue());
    }
    file = policy == null ? file : file.with("policy", policy);
    file = seed == null ? file : file.with("seed", seed);
    return (feed == null ? file : file.followedBy(feed)).resolve(data.folder, terminal);
  }
}
