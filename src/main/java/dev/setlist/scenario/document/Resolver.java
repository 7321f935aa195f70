package dev.setlist.scenario.document;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.policy.online.OutsidePolicy;
import dev.setlist.scenario.audience.AudienceContext;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.audience.CatalogGroups;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.explicit.ArrivalOrders;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a parsed scenario into the model: reads its data, sets up its draws, and checks it all. */
record Resolver(Node root, ScenarioDocument.Contents contents, LoadListener listener) {
  private static final int FORMAT_VERSION = 1;

  /** An error lists them in this order. Only a server reads clock, open and race. */
  private static final List<String> FIELDS =
      List.of(
          "audience",
          "catalog",
          "playlist",
          "constraints",
          "policy",
          "seed",
          "stepSeconds",
          "start",
          "timeZone",
          "length",
          "played",
          "details",
          "items",
          "demands",
          "model",
          "repeats",
          "pool",
          "order",
          "popular",
          "lists",
          "history",
          "feedback",
          "clock",
          "open",
          "race",
          "name",
          "description",
          "version",
          "$schema");

  /**
   * @param laterItems given the scenario, the items that follow its own
   */
  Scenario resolve(DataFiles files, @Nullable Function<Scenario, Iterable<Item>> laterItems) {
    requireVersion(root);
    MisplacedFields.check(root, FIELDS);
    root.only(FIELDS);
    long seed = root.get("seed").or(1L, node -> node.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE));
    Model model = model(root);
    if (laterItems != null && model != Model.ITEM_ARRIVING && !root.has("pool")) {
      throw root.get("model")
          .error(
              "must be item-arriving, or the scenario needs a pool, for items to be streamed in");
    }
    Scenario.Builder builder = settings(model).seed(seed);
    StepClock clock = clock(root);
    AudienceContext context = new AudienceContext(seed, files, listener, new StepParser(clock));
    UnaryOperator<Scenario> completion = UnaryOperator.identity();
    if (root.has("audience")) {
      Audiences.Reading audience = addAudience(model, context, builder);
      Optional<String> start = audience.start();
      completion = audience.completion();
      if (clock != null && start.isPresent() && !root.has("start")) {
        clock = clock.startingAt(start.get());
        builder.clock(clock);
      }
    } else {
      if (root.has("catalog")) {
        builder.items(CatalogGroups.read(root, model, /* leaveUnknown= */ false, context).items());
      }
      addListed(builder, laterItems != null || isOpenWithPool());
    }
    CalendarFields.requireStart(root.get("timeZone"), clock);
    addTelling(builder);
    // A rule's time of day depends on the start, which a log supplies.
    for (Node node : root.get("constraints").or(List.<Node>of(), Node::elements)) {
      AnyConstraint constraint = ConstraintTypes.read(node, new StepParser(clock));
      node.locate(() -> builder.constraint(constraint));
    }
    if (laterItems != null) {
      builder.itemStream(laterItems.apply(builder.build()));
    }
    if (root.has("order")) {
      ArrivalOrder order = ArrivalOrders.read(root.get("order"));
      root.get("order").locate(() -> builder.arrivalOrder(order));
    }
    List<String> popular = root.get("popular").or(List.of(), Node::texts);
    Scenario built = root.get("popular").locate(() -> builder.build().withPopular(popular));
    Scenario scenario =
        PlaylistField.addTo(
            CalendarFields.addTo(withLists(completion.apply(built)), root, files)
                .withTrackFolders(trackFolders(files)),
            root,
            files,
            listener);
    for (int i = 0; i < scenario.allConstraints().size(); i++) {
      AnyConstraint constraint = scenario.allConstraints().get(i);
      Node node = root.get("constraints").elements().get(i);
      node.locate(
          () -> {
            ConstraintTypes.requireFit(constraint, scenario);
            return constraint;
          });
    }
    if (laterItems == null && !listener.equals(LoadListener.SILENT)) {
      RuleNotes.of(scenario).forEach(listener::note);
    }
    return root.get("policy").locate(() -> Policies.requireFit(scenario));
  }

  /** The folders that an item's relative path may start from: the catalog's, and the scenario's. */
  private List<String> trackFolders(DataFiles files) {
    Node catalog = TrackFile.asObject(root.get("catalog"));
    Path file =
        catalog.isObject() && !catalog.get("file").isList()
            ? files.found().get(catalog.get("file").textOr(""))
            : null;
    return Stream.of(file == null ? null : ScenarioDocument.folderOf(file), contents.folder())
        .flatMap(Stream::ofNullable)
        .map(folder -> folder.toAbsolutePath().normalize().toString())
        .toList();
  }

  private Scenario withLists(Scenario scenario) {
    Node lists = root.get("lists");
    Scenario result = scenario;
    if (!lists.isNull()) {
      for (Map.Entry<String, Node> each :
          lists
              .only(
                  "fixed", "hindsight", OutsidePolicy.LIST, EditedPolicy.EARLIER, EditedPolicy.KEPT)
              .fields()
              .entrySet()) {
        List<@Nullable String> ids = new ArrayList<>();
        each.getValue().elements().forEach(id -> ids.add(id.isNull() ? null : id.text()));
        Scenario before = result;
        result = each.getValue().locate(() -> before.withList(each.getKey(), ids));
      }
    }
    return result;
  }

  private void addTelling(Scenario.Builder builder) {
    Node history = root.get("history");
    if (!history.isNull()) {
      List<List<String>> likes = history.list(Node::texts);
      history.locate(() -> builder.history(likes));
    }
    if (root.has("feedback")) {
      boolean feedback = root.get("feedback").flag();
      root.get("feedback").locate(() -> builder.feedback(feedback));
    }
  }

  private boolean isOpenWithPool() {
    return root.has("pool") && root.get("open").or(false, Node::flag);
  }

  static void requireVersion(Node root) {
    if (root.get("version").countOr(FORMAT_VERSION, 1, Integer.MAX_VALUE) > FORMAT_VERSION) {
      throw root.get("version")
          .error("this release reads version " + FORMAT_VERSION + "; the file is for a newer one");
    }
  }

  static Model model(Node root) {
    Map<String, Model> models = new TreeMap<>();
    Stream.of(Model.values()).forEach(model -> models.put(model.id(), model));
    Node node = root.get("model");
    return node.isNull()
        ? Model.FUNCTION_ARRIVING
        : requireNonNull(models.get(node.choice("model", models.keySet())));
  }

  private Scenario.Builder settings(Model model) {
    Scenario.Builder builder =
        Scenario.builder(model).name(root.get("name").textOr(contents.name()));
    String policy = root.get("policy").textOr(model.defaultPolicy());
    root.get("policy").locate(() -> Policies.requireKnown(policy, model));
    if (root.has("repeats")) {
      boolean repeats = root.get("repeats").flag();
      root.get("repeats").locate(() -> builder.repeats(repeats));
    }
    if (root.has("pool")) {
      int size = root.get("pool").count(1, Limits.POOL);
      root.get("pool").locate(() -> builder.pool(size));
    }
    builder.settlePool();
    StepClock clock = clock(root);
    if (clock != null) {
      root.get("stepSeconds").locate(() -> builder.clock(clock));
    }
    return builder.policy(policy);
  }

  private static @Nullable StepClock clock(Node root) {
    OptionalDouble usual = Audiences.stepSeconds(root);
    if (usual.isPresent() && model(root) == Model.ITEM_ARRIVING) {
      throw root.get("audience")
          .get("type")
          .error("has times, so it is not for item-arriving scenarios; use table");
    }
    if (!root.has("stepSeconds") && usual.isEmpty()) {
      for (String field : List.of("start", "timeZone")) {
        if (root.has(field)) {
          throw root.get(field)
              .error(
                  model(root) == Model.ITEM_ARRIVING
                      ? "is for function-arriving scenarios"
                      : "needs stepSeconds: how long a step lasts");
        }
      }
      return null;
    }
    StepClock plain =
        StepClock.of(
            root.get("stepSeconds")
                .numberOr(usual.orElse(0), StepClock.MIN_STEP_SECONDS, StepClock.MAX_STEP_SECONDS));
    StepClock clock =
        root.get("timeZone").or(plain, zone -> plain.inZone(CalendarFields.zone(zone)));
    return root.get("start").or(clock, start -> start.locate(() -> clock.startingAt(start.text())));
  }

  private Audiences.Reading addAudience(
      Model model, AudienceContext setting, Scenario.Builder builder) {
    for (String field :
        model == Model.ITEM_ARRIVING ? List.of("items", "demands") : List.of("demands")) {
      if (root.has(field)) {
        throw root.get(field)
            .error("an audience brings its own " + field + "; give one or the other");
      }
    }
    Audiences.Reading audience = Audiences.read(root, model, setting, builder);
    if (root.has("items")) {
      requireList("items");
      contents.items().feed(setting.steps(), builder::items);
    }
    if (contents.table() != null
        && model == Model.FUNCTION_ARRIVING
        && root.get("audience").get("type").text().equals("table")) {
      noteTableDefaults(root.get("audience"));
    }
    return audience;
  }

  /** A bare table has no file that shows its settings, so this names the defaults that apply. */
  private void noteTableDefaults(Node audience) {
    List<String> defaults = new ArrayList<>();
    if (!audience.has("likeAbove")) {
      defaults.add("a count above 0 is a like (audience.likeAbove)");
    }
    if (!audience.has("budget")) {
      defaults.add("budgets are 1 to 100 (audience.budget)");
    }
    if (!audience.has("arrivals")) {
      defaults.add("users arrive evenly over two steps each (audience.arrivals)");
    }
    if (!defaults.isEmpty()) {
      String last = defaults.remove(defaults.size() - 1);
      listener.note(
          "by default "
              + (defaults.isEmpty() ? "" : String.join(", ", defaults) + ", and ")
              + last);
    }
  }

  private void addListed(Scenario.Builder builder, boolean itemsFollow) {
    if (root.has("details")) {
      throw root.get("details")
          .error("goes with an audience; listed items carry their own label and groups");
    }
    requireList("items");
    requireList("demands");
    if (root.has("items") || itemsFollow) {
      if (model(root) == Model.ITEM_ARRIVING) {
        contents.items().feed(items -> items.forEach(Item::requireUntimed));
      }
      contents.items().feed(builder::items);
    }
    if (!root.has("demands") && !root.has("open")) {
      listener.note("the scenario has neither demands nor an audience");
    }
    contents.demands().feed(demands -> demands.forEach(builder::demand));
  }

  private void requireList(String field) {
    if (root.has(field) && !root.get(field).isList()) {
      throw root.get(field).error("must be a list");
    }
  }
}
