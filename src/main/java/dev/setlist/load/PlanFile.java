package dev.setlist.load;

import dev.setlist.engine.live.Clock;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A load plan as it was written. Immutable. */
public final class PlanFile {
  private static final List<String> BUNDLED =
      List.of("steady", "ramp", "spike", "daily", "mixed", "soak");
  private static final List<String> FIELDS =
      List.of(
          "version",
          "name",
          "description",
          "seed",
          "duration",
          "warmUp",
          "batch",
          "connections",
          "viewers",
          "clock",
          "timeout",
          "thresholds",
          "demands",
          "items");

  private static final long USUAL_MILLIS = 20_000;
  private static final long LONGEST_USUAL_WARM_UP_MILLIS = 10_000;
  private static final double USUAL_PER_SECOND = 1000;
  private static final int MOST_THRESHOLDS = 100;

  private final JobDocument recipe;

  private PlanFile(JobDocument recipe) {
    this.recipe = recipe;
  }

  /** Each bundled plan's YAML, by name. */
  public static Map<String, String> bundled() {
    return JobDocument.bundled("load", BUNDLED);
  }

  /** One in which everything is left to its default. */
  public static PlanFile blank() {
    return new PlanFile(JobDocument.blank("load"));
  }

  public static PlanFile open(String fileOrName, LoadListener listener) {
    return new PlanFile(JobDocument.open(fileOrName, "plan", bundled(), listener));
  }

  /** One from someone who may not read the machine's files. */
  static PlanFile posted(byte[] yaml, int mostDemands) {
    return new PlanFile(JobDocument.posted("plan", yaml, mostDemands));
  }

  public boolean sendsOnlyItems() {
    return recipe.root().has("items") && !recipe.root().has("demands");
  }

  public String description() {
    return recipe.root().get("description").textOr("");
  }

  /**
   * A copy in which an option of the command line has set a field: to a text, or a list of them.
   */
  public PlanFile with(String option, String field, Object value) {
    return new PlanFile(recipe.with(option, List.of(field.split("\\.", -1)), value));
  }

  /** Reads the files that it names, and draws its arrivals. */
  public Plan resolve(@Nullable Path dataFolder, LoadListener listener) {
    Node root = recipe.checked(FIELDS);
    long seed = root.get("seed").or(1L, node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    List<Threshold> thresholds =
        root.get("thresholds")
            .or(
                List.of(),
                list -> list.isList() ? list.list(Threshold::read) : List.of(Threshold.read(list)));
    root.get("thresholds")
        .locate(() -> Limits.check("their number", thresholds.size(), 0, MOST_THRESHOLDS));
    int batch = root.get("batch").countOr(500, 1, 100_000);
    int connections = root.get("connections").countOr(256, 1, 4000);
    int viewers = root.get("viewers").countOr(0, 0, 10_000);
    Clock clock = root.get("clock").or(new Clock(100), Clock::read);
    Duration timeout = Duration.ofMillis(root.get("timeout").or(10_000L, Units::millis));

    Map<ArrivalKind, List<Stage>> stages = stages(root, recipe.files(dataFolder), listener);
    long millis = stages.values().stream().mapToLong(PlanFile::length).max().orElseThrow();
    long warmUp =
        Units.millisOr(Math.min(LONGEST_USUAL_WARM_UP_MILLIS, millis), root.get("warmUp"));
    List<Plan.Feed> feeds = new ArrayList<>();
    stages.forEach(
        (kind, row) -> {
          long planned = new Schedule(row, seed).dropRest();
          if (planned == 0) {
            throw root.get(kind.id()).error("no arrival falls due; raise the rate or the duration");
          }
          feeds.add(
              new Plan.Feed(
                  kind, payloads(kind, root.get(kind.id()), seed, dataFolder, listener), row));
        });
    return new Plan(
        root.get("name").textOr(recipe.name()),
        seed,
        feeds,
        Duration.ofMillis(warmUp),
        batch,
        connections,
        viewers,
        clock,
        timeout,
        thresholds);
  }

  private static Map<ArrivalKind, List<Stage>> stages(
      Node root, DataFiles files, LoadListener listener) {
    Map<ArrivalKind, List<Stage>> stages = new EnumMap<>(ArrivalKind.class);
    List<ArrivalKind> kinds =
        Stream.of(ArrivalKind.values()).filter(kind -> root.has(kind.id())).toList();
    for (ArrivalKind kind : kinds) {
      Node feed = root.get(kind.id()).only("scenario", "policy", "rate", "stages");
      if (feed.has("stages")) {
        stages.put(kind, Stages.read(feed.get("stages"), files, listener));
      }
    }
    long written = stages.values().stream().mapToLong(PlanFile::length).max().orElse(USUAL_MILLIS);
    long millis = root.get("duration").or(written, Units::millis);
    stages.replaceAll((kind, row) -> stretched(row, (double) millis / (double) written));
    for (ArrivalKind kind : kinds.isEmpty() ? List.of(ArrivalKind.DEMANDS) : kinds) {
      Node rate = root.get(kind.id()).get("rate");
      if (!rate.isNull() || !stages.containsKey(kind)) {
        stages.put(
            kind, List.of(Stage.constant(rate.or(USUAL_PER_SECOND, Units::perSecond), millis)));
      }
    }
    return stages;
  }

  private static List<Stage> stretched(List<Stage> stages, double factor) {
    return stages.stream()
        .map(stage -> stage.lasting(Math.max(1, Math.round((double) stage.millis() * factor))))
        .toList();
  }

  private static long length(List<Stage> stages) {
    return stages.stream().mapToLong(Stage::millis).sum();
  }

  private Payloads payloads(
      ArrivalKind kind, Node feed, long seed, @Nullable Path dataFolder, LoadListener listener) {
    Node source = feed.get("scenario");
    ScenarioDocument file =
        source.isNull()
            ? JobDocument.usual("load/" + kind.id() + ".scenario.yaml")
            : recipe.scenario(source, listener);
    if (file.model() != kind.model()) {
      throw source.error("must be " + kind.model().id() + " to draw " + kind.id() + " from");
    }
    Scenario drawn = recipe.resolve(file.with("seed", Long.toString(seed)), dataFolder, listener);
    Scenario scenario = drawn.withPolicy(feed.get("policy").textOr(drawn.policy()));
    feed.get("policy").locate(() -> Policies.requireFit(scenario));
    if (Policies.knowsTheAudience(scenario)) {
      throw feed.get("policy")
          .error(scenario.policy() + " needs the audience in advance, so it cannot be load-tested");
    }
    return source.locate(() -> Payloads.draw(kind, scenario));
  }
}
