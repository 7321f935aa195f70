package dev.setlist.scenario.explicit;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.scenario.text.IdInterner;
import dev.setlist.spi.Node;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.StepParser;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the items, demands and constraints of the explicit form. Not thread-safe. */
public final class ExplicitReader {
  private static final List<String> DEMAND_FIELDS =
      List.of(
          "id", "arrival", "budget", "leaves", "patience", "slots", "weight", "utility", "told");
  private static final List<String> ITEM_FIELDS =
      List.of("id", "label", "covers", "groups", "vector", "duration", "seconds", "from", "until");

  private static final int NO_BUDGET = -1;

  // A million demands name the same few items and bases, so each is held once.
  private final ObjectOpenHashSet<String> ids = new ObjectOpenHashSet<>();
  private final ObjectOpenHashSet<Embedding> sharedVectors = new ObjectOpenHashSet<>();
  private final boolean remembersIds;
  private int vectorLength;

  private ExplicitReader(boolean remembersIds, int vectorLength) {
    this.remembersIds = remembersIds;
    this.vectorLength = vectorLength;
  }

  public static ExplicitReader forDocument() {
    return new ExplicitReader(true, 0);
  }

  /** For a stream, whose ids must not pile up. A vector length of 0 is set by the first vector. */
  public static ExplicitReader forStream(int vectorLength) {
    return new ExplicitReader(false, vectorLength);
  }

  /** Reads an item of a run in which items arrive. Such an item has no timing. */
  public Item untimedItem(Node node) {
    Item item = item(node);
    return item.isTimed() || item.hasSeveralGroups() ? node.locate(item::requireUntimed) : item;
  }

  public Item item(Node node) {
    if (!node.isObject()) {
      return Item.of(id(node));
    }
    Item item = Item.of(id(node.only(ITEM_FIELDS).get("id")));
    if (node.has("label")) {
      item = item.withLabel(node.get("label").text());
    }
    if (node.has("covers")) {
      item = item.withCovers(ids(node.get("covers")));
    }
    if (node.has("groups")) {
      item = withGroups(item, node.get("groups"));
    }
    return withTiming(
        node.has("vector") ? item.withVector(vector(node.get("vector"))) : item, node);
  }

  private Item withGroups(Item item, Node node) {
    Map<String, Node> fields = node.fields();
    if (fields.size() == 1) {
      // The usual case, which a long stream cannot afford three maps for.
      String heading = fields.keySet().iterator().next();
      Node group = node.get(heading);
      if (!group.isNull() && !group.isList()) {
        return item.withGroups(Map.of(heading, id(group)));
      }
    }
    Map<String, List<String>> groups = new HashMap<>();
    for (Map.Entry<String, Node> field : fields.entrySet()) {
      Node group = field.getValue();
      if (!group.isNull()) {
        groups.put(field.getKey(), group.isList() ? ids(group) : List.of(id(group)));
      }
    }
    return node.locate(() -> item.withAllGroups(groups));
  }

  private static Item withTiming(Item untimed, Node node) {
    Item item = untimed;
    if (node.has("duration")) {
      item = item.withDuration((int) steps(node.get("duration"), 1, Limits.STEPS));
    }
    if (node.has("seconds")) {
      item = item.withSeconds(node.get("seconds").number(0, 1e12));
    }
    if (node.has("from")) {
      item = item.availableFrom(steps(node.get("from"), 0, Long.MAX_VALUE));
    }
    return node.has("until")
        ? item.availableUntil(steps(node.get("until"), 0, Long.MAX_VALUE))
        : item;
  }

  private static long steps(Node node, long min, long max) {
    try {
      return node.wholeNumber(min, max);
    } catch (BadInputException fault) {
      if (StepParser.seconds(node).isPresent()) {
        throw node.error(
            "must be a whole number of steps, not "
                + node.written()
                + "; only an audience and constraints take lengths of time");
      }
      throw fault;
    }
  }

  public Demand demand(Node node) {
    String id = node.only(DEMAND_FIELDS).get("id").text();
    Demand demand;
    if (node.has("slots")) {
      if (node.has("budget") || node.has("arrival")) {
        throw node.error("slots stands in place of budget and arrival; give one or the other");
      }
      int[] slots =
          node.get("slots").elements().stream()
              .mapToInt(slot -> slot.count(0, Limits.STEPS - 1))
              .toArray();
      Utility utility = utility(node.get("utility"), slots.length);
      demand = node.get("slots").locate(() -> Demand.inSlots(id, slots, utility));
    } else {
      long latest = remembersIds ? Limits.STEPS : Long.MAX_VALUE / 2;
      demand =
          withoutSlots(id, node)
              .arrivingAt(node.get("arrival").or(0L, step -> steps(step, 0, latest)));
    }
    if (node.has("leaves")) {
      demand = demand.leavingAt(steps(node.get("leaves"), 0, Long.MAX_VALUE));
    }
    if (node.has("patience")) {
      demand = demand.withPatience((int) steps(node.get("patience"), 0, Limits.STEPS));
    }
    if (node.has("told")) {
      demand =
          demand.withTold(
              utility(node.get("told"), demand.hasBudget() ? demand.budget() : NO_BUDGET));
    }
    return demand.withWeight(node.get("weight").numberOr(1, 0, Limits.MAGNITUDE));
  }

  private Demand withoutSlots(String id, Node node) {
    if (!node.has("budget")) {
      return Demand.withoutBudget(id, utility(node.get("utility"), NO_BUDGET));
    }
    int budget = (int) steps(node.get("budget"), 0, Limits.STEPS);
    return Demand.of(id, budget, utility(node.get("utility"), budget));
  }

  private Utility utility(Node node, int budget) {
    return UtilityTypes.read(
        node,
        new ReadContext() {
          @Override
          public String sharedId(String id) {
            return remembersIds ? ids.addOrGet(id) : IdInterner.share(id);
          }

          @Override
          public Embedding vector(Node components) {
            return sharedVectors.addOrGet(ExplicitReader.this.vector(components));
          }

          @Override
          public int budget() {
            if (budget == NO_BUDGET) {
              throw node.error(
                  "a " + node.get("type").text() + " utility needs a demand with a budget");
            }
            return budget;
          }
        });
  }

  private Embedding vector(Node node) {
    double[] components =
        node.elements().stream()
            .mapToDouble(n -> n.number(-Double.MAX_VALUE, Double.MAX_VALUE))
            .toArray();
    return node.locate(
        () -> {
          Embedding vector = Embedding.of(components);
          vectorLength = vectorLength == 0 ? vector.length() : vectorLength;
          vector.requireLength(vectorLength);
          return vector;
        });
  }

  private List<String> ids(Node list) {
    return remembersIds ? list.list(this::id) : list.texts();
  }

  private String id(Node node) {
    // Demands that are posted later then name the catalog's own strings, which compare faster.
    return remembersIds ? ids.addOrGet(IdInterner.share(node.text())) : node.text();
  }
}
