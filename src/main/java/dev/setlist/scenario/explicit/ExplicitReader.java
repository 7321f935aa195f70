package dev.setlist.scenario.explicit;

import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.scenario.text.Node;
import dev.setlist.spi.ReadContext;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the items, demands and constraints of the explicit form. Not thread-safe. */
public final class ExplicitReader {
  private static final List<String> DEMAND_FIELDS =
      List.of("id", "arrival", "budget", "leaves", "slots", "weight", "utility");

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

  public Item item(Node node) {
    if (!node.isObject()) {
      return Item.of(id(node));
    }
    Item item = Item.of(id(node.only("id", "label", "covers", "groups", "vector").get("id")));
    if (node.has("label")) {
      item = item.withLabel(node.get("label").text());
    }
    if (node.has("covers")) {
      item = item.withCovers(node.get("covers").list(this::id));
    }
    if (node.has("groups")) {
      Map<String, String> groups = new HashMap<>();
      node.get("groups")
          .fields()
          .forEach(
              (heading, group) -> {
                if (!group.isNull()) {
                  groups.put(heading, id(group));
                }
              });
      item = item.withGroups(groups);
    }
    return node.has("vector") ? item.withVector(vector(node.get("vector"))) : item;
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
      int budget = node.get("budget").count(0, Limits.STEPS);
      demand =
          Demand.of(id, budget, utility(node.get("utility"), budget))
              .arrivingAt(
                  node.get("arrival")
                      .or(
                          0L,
                          step ->
                              step.wholeNumber(
                                  0, remembersIds ? Limits.STEPS : Long.MAX_VALUE / 2)));
    }
    if (node.has("leaves")) {
      demand = demand.leavingAt(node.get("leaves").wholeNumber(0, Long.MAX_VALUE));
    }
    return demand.withWeight(node.get("weight").numberOr(1, 0, Limits.MAGNITUDE));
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

  private String id(Node node) {
    return remembersIds ? ids.addOrGet(node.text()) : node.text();
  }
}
