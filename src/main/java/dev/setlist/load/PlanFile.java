package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.JobDocument;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A load plan's document, before validation. */
public record PlanFile(JobDocument document) {
  private static final List<String> BUNDLED =
      List.of("steady", "ramp", "spike", "daily", "mixed", "feed", "soak");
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
          "findMax",
          "demands",
          "items");

  private static final long DEFAULT_MILLIS = 20_000;
  public static final long SEARCH_TRIAL_MILLIS = 5_000;
  private static final long MAX_DEFAULT_WARM_UP_MILLIS = 10_000;
  private static final double DEFAULT_RATE = 1000;
  private static final int MAX_THRESHOLDS = 100;

  /** Each bundled plan's YAML, by name. */
  public static Map<String, String> bundled() {
    return JobDocument.bundled("load", BUNDLED);
  }

  /** A plan in which every field has its default. */
  public static PlanFile blank() {
    return new PlanFile(JobDocument.blank("load"));
  }

  public static PlanFile open(String fileOrName, LoadListener listener) {
    return new PlanFile(JobDocument.open(fileOrName, "plan", bundled(), listener));
  }

  /** A plan posted over HTTP, whose sender may not read this machine's files. */
  static PlanFile posted(byte[] yaml, int maxDemands, Map<String, byte[]> uploads) {
    return new PlanFile(JobDocument.posted("plan", yaml, maxDemands).withUploads(uploads));
  }

  public boolean sendsOnlyItems() {
    return document.root().has("items") && !document.root().has("demands");
  }

  public String description() {
    return document.root().get("description").textOr("");
  }

  /** A copy with one field set by a command-line option, if that was given. */
  public PlanFile with(String option, String field, @Nullable Object value) {
    return value == null
        ? this
        : new PlanFile(document.with(option, List.of(field.split("\\.", -1)), value));
  }

  /** Validates the plan, reads the files that it names, and generates its arrivals. */
  public Plan resolve(@Nullable Path dataFolder, LoadListener listener) {
    Node root = document.checked(FIELDS);
    long seed = root.get("seed").or(1L, node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    List<Threshold> thresholds = root.get("thresholds").or(List.of(), PlanFile::thresholds);
    int batch = root.get("batch").countOr(500, 1, 100_000);
    int connections = root.get("connections").countOr(256, 1, 4000);
    int viewers = root.get("viewers").countOr(0, 0, 10_000);
    Clock clock = root.get("clock").or(new Clock(100), Clock::read);
    Duration timeout = Duration.ofMillis(root.get("timeout").or(10_000L, Units::millis));

    Map<ArrivalKind, List<Stage>> stages = stages(root, document.files(dataFolder), listener);
    long millis = stages.values().stream().mapToLong(Stage::totalMillis).max().orElseThrow();
    long warmUp = Units.millisOr(Math.min(MAX_DEFAULT_WARM_UP_MILLIS, millis), root.get("warmUp"));
    Map<ArrivalKind, Payloads> payloads =
        payloads(root, stages.keySet(), kind -> scenario(kind, seed, dataFolder, listener));
    List<Plan.Feed> feeds = new ArrayList<>();
    stages.forEach(
        (kind, feedStages) -> {
          if (new Schedule(feedStages, seed).skipRemaining() == 0) {
            throw root.get(kind.id())
                .error("no arrival is scheduled; raise the rate or the duration");
          }
          feeds.add(new Plan.Feed(kind, requireNonNull(payloads.get(kind)), feedStages));
        });
    return new Plan(
        root.get("name").textOr(document.name()),
        seed,
        feeds,
        Duration.ofMillis(warmUp),
        new Plan.Requests(batch, connections, timeout),
        viewers,
        clock,
        findsMax(root) ? forSearch(thresholds) : thresholds,
        findsMax(root));
  }

  /**
   * Adds a search's default thresholds: p99 under 100 ms if the plan has none, and no errors unless
   * the plan has its own threshold on errors.
   */
  private static List<Threshold> forSearch(List<Threshold> given) {
    List<String> measures = given.stream().map(Threshold::measure).toList();
    if (measures.contains("rate")) {
      throw new BadInputException(
          "the search for the highest rate sets the rate itself, so it cannot take a threshold on"
              + " rate");
    }
    List<Threshold> thresholds = new ArrayList<>(given);
    if (measures.isEmpty()) {
      thresholds.add(Threshold.parse("p99<100ms"));
    }
    if (!measures.contains("errors")) {
      thresholds.add(Threshold.parse("errors<=0%"));
    }
    return thresholds;
  }

  private static List<Threshold> thresholds(Node node) {
    List<Threshold> all =
        node.isList() ? node.list(Threshold::read) : List.of(Threshold.read(node));
    node.locate(() -> Limits.check("the number of thresholds", all.size(), 0, MAX_THRESHOLDS));
    return all;
  }

  private static boolean findsMax(Node root) {
    return root.get("findMax").or(false, Node::flag);
  }

  private static Map<ArrivalKind, List<Stage>> stages(
      Node root, DataFiles files, LoadListener listener) {
    Map<ArrivalKind, List<Stage>> stages = new EnumMap<>(ArrivalKind.class);
    List<ArrivalKind> kinds =
        Stream.of(ArrivalKind.values()).filter(kind -> root.has(kind.id())).toList();
    for (ArrivalKind kind : kinds) {
      Node feed = root.get(kind.id()).only("scenario", "policy", "rate", "stages");
      if (feed.has("stages")) {
        stages.put(kind, StageReader.read(feed.get("stages"), files, listener));
      }
    }
    long stagesMillis =
        stages.values().stream().mapToLong(Stage::totalMillis).max().orElse(DEFAULT_MILLIS);
    long millis =
        root.get("duration").or(findsMax(root) ? SEARCH_TRIAL_MILLIS : stagesMillis, Units::millis);
    stages.replaceAll(
        (kind, feedStages) -> stretched(feedStages, (double) millis / (double) stagesMillis));
    for (ArrivalKind kind : kinds.isEmpty() ? List.of(ArrivalKind.DEMANDS) : kinds) {
      Node rate = root.get(kind.id()).get("rate");
      if (!rate.isNull() || !stages.containsKey(kind)) {
        stages.put(kind, List.of(Stage.constant(rate.or(DEFAULT_RATE, Units::perSecond), millis)));
      }
    }
    return stages;
  }

  private static List<Stage> stretched(List<Stage> stages, double factor) {
    return stages.stream()
        .map(stage -> stage.withDuration(Math.max(1, Math.round((double) stage.millis() * factor))))
        .toList();
  }

  /** Items without a scenario of their own go to the run of the demands, if that has a pool. */
  private static Map<ArrivalKind, Payloads> payloads(
      Node root, Set<ArrivalKind> kinds, Function<ArrivalKind, Scenario> scenarios) {
    Map<ArrivalKind, Payloads> payloads = new EnumMap<>(ArrivalKind.class);
    Node items = root.get(ArrivalKind.ITEMS.id());
    for (ArrivalKind kind : kinds) {
      if (payloads.containsKey(kind)) {
        continue;
      }
      Node source = root.get(kind.id()).get("scenario");
      Scenario scenario = scenarios.apply(kind);
      boolean takesItems =
          scenario.pool().isPresent()
              && kinds.contains(ArrivalKind.ITEMS)
              && !items.has("scenario");
      Node itemPolicy = items.get("policy");
      if (takesItems) {
        if (!itemPolicy.isNull()) {
          throw itemPolicy.error("the items go to the run of the demands; give the policy there");
        }
        payloads.put(ArrivalKind.ITEMS, source.locate(() -> Payloads.drawPoolItems(scenario)));
      }
      Scenario started =
          takesItems
              ? scenario.withItems(scenario.withEmptyPool().catalog().items(), ArrivalOrder.DEFAULT)
              : scenario;
      payloads.put(kind, source.locate(() -> Payloads.draw(kind, started)));
    }
    return payloads;
  }

  private Scenario scenario(
      ArrivalKind kind, long seed, @Nullable Path dataFolder, LoadListener listener) {
    Node feed = document.root().get(kind.id());
    Node source = feed.get("scenario");
    ScenarioDocument file =
        source.isNull()
            ? JobDocument.usual("load/" + kind.id() + ".scenario.yaml")
            : document.scenario(source, listener);
    if (file.model() != kind.model()) {
      throw source.error("must be " + kind.model().id() + " to draw " + kind.id() + " from");
    }
    Scenario drawn = document.resolve(file.with("seed", Long.toString(seed)), dataFolder, listener);
    Scenario scenario = drawn.withPolicy(feed.get("policy").textOr(drawn.policy()));
    feed.get("policy").locate(() -> Policies.requireFit(scenario));
    if (Policies.needsAudience(scenario)) {
      throw feed.get("policy")
          .error(scenario.policy() + " needs the audience in advance, so it cannot be load-tested");
    }
    return scenario;
  }
}
