package dev.setlist.scenario.audience;

import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Gives the listeners of a log with no items the tastes of another audience. */
final class BorrowedTastes {
  private final Node node;
  private final AudienceSource source;
  private final AudienceContext context;

  BorrowedTastes(Node log, AudienceContext context) {
    this.context = context;
    node = log.get("tastes");
    source = Audiences.REGISTRY.named(node.get("type"));
    for (String field : List.of("item", "artist")) {
      if (log.has(field)) {
        throw log.get(field).error("is not used, because the items come from tastes");
      }
    }
    if (node.has("tastes")) {
      throw node.get("tastes").error("cannot be nested");
    }
    if (node.has("holdOut")) {
      throw node.get("holdOut").error("belongs to the log that has the times, outside tastes");
    }
    for (String field : List.of("size", "items")) {
      if (Population.isEndless(node.get(field))) {
        throw node.get(field).error("cannot be endless in a log's tastes");
      }
    }
    Field.requireOnly(source.fields(), node);
  }

  /** One spec for each listener: that of the same id if there is one, and else one drawn by lot. */
  Population lendTo(List<String> listeners, BiFunction<AudienceSource, Node, Population> reader) {
    boolean generated =
        !node.has("file")
            && source.fields().stream().anyMatch(field -> field.name().equals("size"));
    boolean oneEach = generated && !node.has("size");
    Node size = Node.valueAt(node.path() + ".size, the number of listeners", listeners.size());
    Node sized = oneEach ? node.with(List.of("size"), size) : node;
    Population lenders = reader.apply(source, sized);
    List<DemandSpec> all = lenders.listDemands();
    if (all.isEmpty()) {
      throw node.error("has no users to take tastes from");
    }
    Map<String, DemandSpec> byId = new HashMap<>();
    all.forEach(spec -> byId.put(spec.id(), spec));

    List<DemandSpec> lent = new ArrayList<>();
    for (String listener : listeners) {
      int drawn =
          oneEach
              ? lent.size() % all.size()
              : Math.floorMod(context.hash("tastes of " + listener), all.size());
      lent.add(byId.getOrDefault(listener, all.get(drawn)));
    }
    if (!generated) {
      long matched = listeners.stream().filter(byId::containsKey).count();
      context.note(
          Phrases.format(
              "%,d of %,d listeners are users in %s; each other one got the tastes of a user"
                  + " drawn by lot",
              matched, listeners.size(), node.path()));
    }
    return new Population(lenders.items(), lent);
  }
}
