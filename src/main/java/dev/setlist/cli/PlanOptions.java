package dev.setlist.cli;

import dev.setlist.load.Plan;
import dev.setlist.load.PlanFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that choose a load plan. Each option overrides a field of the plan. */
final class PlanOptions {

  @Parameters(
      arity = "0..1",
      paramLabel = "PLAN",
      description = "A YAML or JSON file, or a plan from `setlist list`.")
  private @Nullable String source;

  @Option(
      names = "--demands",
      paramLabel = "RATE/s",
      description = "Sends demands at a constant rate. Default, with no plan or items: 1000/s.")
  private @Nullable String demands;

  @Option(names = "--items", paramLabel = "RATE/s", description = "Sends items at a constant rate.")
  private @Nullable String items;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description =
          "How long to send. Default: 20s, or 5s for each rate of a search. A plan is stretched to"
              + " fit.")
  private @Nullable String duration;

  @Option(
      names = "--threshold",
      paramLabel = "RULE",
      description =
          "A condition such as 'p99<100ms', 'errors<1%%' or 'rate>9000/s'. If it is missed, the"
              + " exit status is 3. May be repeated.")
  private List<String> thresholds = new ArrayList<>();

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "The max number of arrivals in one request. Default: 500.")
  private @Nullable String batch;

  @Option(
      names = "--viewers",
      paramLabel = "N",
      description = "The number of WebSocket viewers. Default: 0.")
  private @Nullable String viewers;

  @Option(
      names = "--scenario",
      paramLabel = "S",
      description = "The scenario to draw the demands from, or the items if only they are sent.")
  private @Nullable String scenario;

  @Option(names = "--policy", paramLabel = "P", description = "Overrides that scenario's policy.")
  private @Nullable String policy;

  @Option(
      names = "--clock",
      paramLabel = "N",
      description = "The run's steps per second, or max. Default: 100.")
  private @Nullable String clock;

  @Option(
      names = "--warm-up",
      paramLabel = "TIME",
      description = "How long to send before measuring. Default: the duration, up to 10s.")
  private @Nullable String warmUp;

  @Option(
      names = "--connections",
      paramLabel = "N",
      description = "The max number of concurrent requests per feed. Default: 256.")
  private @Nullable String connections;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "The max wait to send an arrival, or to get a reply. Default: 10s.")
  private @Nullable String timeout;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The random seed. Default: the plan's, or 1.")
  private @Nullable String seed;

  @Mixin private DataOption data = new DataOption();

  /**
   * @param findMax whether to search, which overrides the plan's duration as well
   */
  Plan plan(boolean findMax, Terminal terminal) {
    PlanFile file = source == null ? PlanFile.blank() : PlanFile.open(source, terminal);
    file = file.with("--demands", "demands.rate", demands).with("--items", "items.rate", items);
    if (findMax) {
      file = file.with("--find-max", "findMax", true);
      file = file.with("--find-max", "duration", PlanFile.SEARCH_TRIAL_MILLIS + "ms");
    }
    String feed = file.sendsOnlyItems() ? "items" : "demands";
    return file.with("--scenario", feed + ".scenario", scenario)
        .with("--policy", feed + ".policy", policy)
        .with("--duration", "duration", duration)
        .with("--threshold", "thresholds", thresholds.isEmpty() ? null : thresholds)
        .with("--batch", "batch", batch)
        .with("--viewers", "viewers", viewers)
        .with("--clock", "clock", clock)
        .with("--warm-up", "warmUp", warmUp)
        .with("--connections", "connections", connections)
        .with("--timeout", "timeout", timeout)
        .with("--seed", "seed", seed)
        .resolve(data.folder, terminal);
  }
}
