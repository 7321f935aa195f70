package dev.setlist.scenario.document;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OutsidePolicy;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scenario from someone who may not read the machine's files, or take all of its memory. */
public final class PostedScenario {
  /** How a body is written. */
  public enum Form {
    JSON,
    YAML,
    TABLE;

    private FileFormat documentFormat() {
      return Formats.named(this == JSON ? "json" : "yaml");
    }
  }

  private static final int MAX_RACERS = 6;

  private static final int DEFAULT_ITEMS = 1000;
  private static final int DEFAULT_LIKES = 20;
  private static final int BYTES_PER_EARLIER_PERSON = 100;
  private static final int DEFAULT_TOPICS = 1000;

  /** How many links or vector components may be generated for each demand allowed. */
  private static final int LINKS_PER_DEMAND = 50;

  /** A target of an item, with its entries in an index. */
  private static final int BYTES_PER_COVER = 16;

  private static final int COVERS_PER_DEMAND = 125;
  private static final int BYTES_PER_ITEM = 300;
  private static final int BYTES_PER_TOPIC = 70;
  private static final int BYTES_PER_LINK = 48;

  /** The name under which {@link #editable} refers to a table that was posted as the body. */
  public static final String TABLE_FILE = "table";

  private final ScenarioDocument posted;
  private final ScenarioDocument file;

  /**
   * @param settings changes to its fields, each as {@code field=value}
   */
  public PostedScenario(byte[] body, Form form, List<String> settings) {
    ScenarioDocument parsed =
        form == Form.TABLE
            ? ScenarioDocument.ofTable(Input.posted("table", body), null)
            : ScenarioDocument.parse(
                Input.plain("scenario", body), form.documentFormat(), null, LoadListener.SILENT);
    posted = parsed;
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2) {
        throw new BadInputException("set: must be field=value, not " + Spelling.quote(setting));
      }
      parsed = parsed.with("set", parts[0], parts[1]);
    }
    file = parsed;
  }

  public PostedScenario(ScenarioDocument file) {
    this.posted = file;
    this.file = file;
  }

  /** The scenario with its changes applied. */
  public ScenarioDocument document() {
    return file;
  }

  public ScenarioSettings settings() {
    return ScenarioSettings.of(posted, file);
  }

  /**
   * The scenario with its changes applied, as maps, lists and text. Posted again, it gives the same
   * run.
   */
  public static Object editable(byte[] body, Form form, List<String> settings) {
    Node root = new PostedScenario(body, form, settings).file.root();
    if (form == Form.TABLE) {
      return plain(
          root.get("audience").has("file")
              ? root
              : root.with(List.of("audience", "file"), Node.valueAt("table", TABLE_FILE)));
    }
    // The first reading does not keep the listed items and demands as nodes.
    Node whole =
        Formats.readDocument(
            form.documentFormat(), Input.plain("scenario", body), LoadListener.SILENT, Map.of());
    for (String list : List.of("items", "demands")) {
      if (whole.get(list).isList() && root.get(list).isList()) {
        root = root.with(List.of(list), whole.get(list));
      }
    }
    return plain(root);
  }

  static Object plain(Node node) {
    if (node.isList()) {
      List<@Nullable Object> elements = new ArrayList<>();
      node.elements().forEach(each -> elements.add(each.isNull() ? null : plain(each)));
      return elements;
    }
    if (!node.isObject()) {
      return node.written();
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    for (String name : node.fields().keySet()) {
      if (node.has(name)) {
        fields.put(name, plain(node.get(name)));
      }
    }
    return fields;
  }

  public Node clock() {
    return file.root().get("clock");
  }

  public boolean isOpen() {
    return file.root().get("open").or(false, Node::flag);
  }

  /**
   * The scenario under its own policy, and then under each of those that it races.
   *
   * @param dataFolder the only place that it may read files from
   * @param mostDemands and as many items
   */
  public List<Scenario> resolve(@Nullable Path dataFolder, int mostDemands, LoadListener listener) {
    return resolveWith(files(dataFolder), mostDemands, listener);
  }

  /** Where it may look for data: in this folder alone. */
  public DataFiles files(@Nullable Path dataFolder) {
    return DataFiles.confinedTo(dataFolder, file.contents().table());
  }

  /** As {@link #resolve}, with its data from here. */
  public List<Scenario> resolveWith(DataFiles files, int mostDemands, LoadListener listener) {
    Node root = file.root();
    Node audience = root.get("audience");
    Model model = Resolver.model(root);
    checkSize(audience, model, mostDemands);
    boolean itemsArrive = model == Model.ITEM_ARRIVING;
    boolean streamsItems = itemsArrive || (root.has("pool") && !audience.has("itemDuration"));
    listener.willHold(
        generatedBytes(audience, streamsItems, mostDemands)
            + (itemsArrive ? generatedDemandBytes(audience) : 0));
    Resolver resolver = new Resolver(root, file.contents(), listener);
    Scenario scenario = resolver.resolve(files, isOpen() && itemsArrive ? own -> List.of() : null);
    if (scenario.demandCount() != Scenario.ENDLESS) {
      refuseAbove(root, "demands", scenario.demandCount(), mostDemands);
    }
    Map<String, Scenario> racers = new LinkedHashMap<>();
    racers.put(scenario.policy(), fit(root.get("policy"), scenario));
    for (Node rival : root.get("race").or(List.<Node>of(), Node::elements)) {
      racers.put(rival.text(), fit(rival, scenario.withPolicy(rival.text())));
      refuseAbove(root.get("race"), "policies", racers.size(), MAX_RACERS);
    }
    return List.copyOf(racers.values());
  }

  private Scenario fit(Node policy, Scenario scenario) {
    policy.locate(() -> Policies.requireFit(scenario));
    boolean isManualRunsOwn =
        policy.path().equals("policy") && file.root().get("clock").written().equals("manual");
    if (OutsidePolicy.needsProgram(scenario) && !isManualRunsOwn) {
      throw policy.error(OutsidePolicy.misplaced(scenario.policy()));
    }
    if (isOpen() && Policies.needsAudience(scenario)) {
      throw policy.error(
          scenario.policy()
              + " needs the audience in advance, so an open run cannot use it; use greedy or"
              + " random");
    }
    return scenario;
  }

  /** Looks at what is asked for before any of it is generated. */
  private static void checkSize(Node audience, Model model, int most) {
    if (audience.isNull()) {
      return;
    }
    checkSize(audience.get("tastes"), model, most);
    boolean itemsAreHeld =
        !audience.get("type").textOr("").equals("topics") || model == Model.FUNCTION_ARRIVING;
    List<String> counts = new ArrayList<>(List.of("size", "nodes", "topics", "nearest"));
    if (itemsAreHeld) {
      counts.add("items");
    }
    for (String field : counts) {
      refuseAbove(audience.get(field), "at most", stated(audience.get(field)), most);
    }
    if (audience.get("told").isObject()) {
      Node history = audience.get("told").get("history");
      refuseAbove(history, "earlier people", stated(history), most);
    }
    long mostLinks = (long) LINKS_PER_DEMAND * most;
    Node links = audience.get("links");
    refuseAbove(links, "links", declared(audience.get("nodes")) * declared(links), mostLinks);
    long items = audience.has("items") ? declared(audience.get("items")) : DEFAULT_ITEMS;
    Node dimensions = audience.get("dimensions");
    refuseAbove(dimensions, "vector components", items * declared(dimensions), mostLinks);
  }

  /** Estimates what generating the audience takes, and refuses items that cover too many topics. */
  private static long generatedBytes(Node audience, boolean streamsItems, int most) {
    if (audience.isNull()) {
      return 0;
    }
    boolean isTopics = audience.get("type").textOr("").equals("topics");
    long items = isTopics && streamsItems ? 0 : declared(audience.get("items"));
    long topics = audience.has("topics") ? declared(audience.get("topics")) : DEFAULT_TOPICS;
    long covers = isTopics ? items * Math.min(topics, mean(audience.get("covers"))) : 0;
    refuseAbove(
        audience.get("covers"),
        "pairs of an item and a topic that it covers",
        covers,
        (long) COVERS_PER_DEMAND * most);
    long nodes = declared(audience.get("nodes"));
    return generatedBytes(audience.get("tastes"), streamsItems, most)
        + generatedHistoryBytes(audience)
        + (items + nodes) * BYTES_PER_ITEM
        + topics * BYTES_PER_TOPIC
        + covers * BYTES_PER_COVER
        + nodes * declared(audience.get("links")) * BYTES_PER_LINK
        + items * declared(audience.get("dimensions")) * 2 * Double.BYTES;
  }

  /** A share counts as the whole audience. A history that is too long is refused later. */
  private static long generatedHistoryBytes(Node audience) {
    Node told = audience.get("told");
    if (!told.isObject() || !told.has("history") || audience.has("file")) {
      return 0;
    }
    Node history = told.get("history");
    long people = declared(history.written().endsWith("%") ? audience.get("size") : history);
    long likes = audience.has("likes") ? mean(audience.get("likes")) : DEFAULT_LIKES;
    return people * BYTES_PER_EARLIER_PERSON
        + 2 * Integer.BYTES * Math.min(people * likes, Limits.HISTORY_LIKES);
  }

  /** When items arrive, all demands are drawn before the run starts. */
  private static long generatedDemandBytes(Node audience) {
    if (audience.isNull()) {
      return 0;
    }
    double names =
        audience.has("nodes")
            ? (double) declared(audience.get("nodes")) * audience.get("targets").numberOr(0.1, 0, 1)
            : (double) (mean(audience.get("targets")) + mean(audience.get("likes")));
    return (long)
        ((double) declared(audience.get("size")) * (BYTES_PER_ITEM + Integer.BYTES * names));
  }

  /** The mean of a number that may be drawn. */
  private static long mean(Node distribution) {
    if (!distribution.isObject()) {
      return declared(distribution);
    }
    long max = declared(distribution.get("max"));
    if (!distribution.has("mean")) {
      return declared(distribution.get("value")) + (declared(distribution.get("min")) + max) / 2;
    }
    long mean = (long) distribution.get("mean").number(1, Integer.MAX_VALUE);
    return max > 0 ? Math.min(mean, max) : mean;
  }

  /** Stops at the largest int, so that a product of two cannot wrap around. */
  private static long declared(Node node) {
    return Math.min(stated(node), Integer.MAX_VALUE);
  }

  /** A field's number, or 0 if it holds anything else, which its own reader will judge. */
  private static long stated(Node node) {
    try {
      return node.wholeNumber(0, Long.MAX_VALUE);
    } catch (BadInputException notANumber) {
      return 0;
    }
  }

  private static void refuseAbove(Node node, String what, long count, long most) {
    if (count > most) {
      throw node.error(
              String.format(Locale.ROOT, "this server takes %,d %s, not %,d", most, what, count))
          .asTooLarge();
    }
  }
}
