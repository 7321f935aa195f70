package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Modular;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes the envelopes of one scenario, which share indexes over its items. */
final class Envelopes {
  private static final long MAX_KEPT_SIMILARITIES = 8_000_000;

  private record Column(Embedding vector, double shift) {}

  private final List<Item> items;
  private final Map<String, IntList> byId = new HashMap<>();
  private final Map<String, IntList> byTarget = new HashMap<>();
  private final Map<Column, double[]> columns = new HashMap<>();

  /**
   * @param items may repeat an id, as a stream can
   */
  Envelopes(List<Item> items) {
    this.items = items;
    for (int index = 0; index < items.size(); index++) {
      byId.computeIfAbsent(items.get(index).id(), id -> new IntArrayList(1)).add(index);
      for (String target : items.get(index).covers()) {
        IntList coverers = byTarget.computeIfAbsent(target, name -> new IntArrayList(1));
        if (coverers.isEmpty() || coverers.getInt(coverers.size() - 1) != index) {
          coverers.add(index);
        }
      }
    }
  }

  /** Returns a new envelope. Call {@link Envelope#makeExactAt} to set its constant and prices. */
  Envelope of(Demand demand) {
    Utility utility = demand.utility();
    if (utility instanceof Modular modular) {
      return ElementEnvelope.of(demand, modular.items(), this::named);
    }
    if (utility instanceof Coverage coverage) {
      return ElementEnvelope.of(demand, coverage.targets(), this::covering);
    }
    if (utility instanceof Diverse diverse) {
      return new DiverseEnvelope(
          diverse, demand.weight(), items, vector -> similarities(diverse, vector));
    }
    IntStream candidates =
        utility
            .namedItems()
            .map(ids -> ids.stream().distinct().map(this::named).flatMapToInt(IntList::intStream))
            .orElseGet(() -> IntStream.range(0, items.size()));
    return new OracleEnvelope(demand, items, candidates.toArray(), id -> named(id).size() > 1);
  }

  /** About how many values the demand's envelope would hold. Each round reads them all. */
  long sizeOf(Demand demand) {
    Utility utility = demand.utility();
    if (utility instanceof Coverage coverage) {
      return coverage.targets().stream().mapToLong(target -> covering(target).size() + 1L).sum();
    }
    if (utility instanceof Diverse diverse) {
      return (diverse.bases().size() + 1L) * items.size();
    }
    return 2L * utility.namedItems().map(List::size).orElse(items.size());
  }

  private IntList named(String id) {
    return byId.getOrDefault(id, IntList.of());
  }

  private IntList covering(String target) {
    return byTarget.getOrDefault(target, IntList.of());
  }

  private double[] similarities(Diverse function, Embedding vector) {
    if ((long) columns.size() * items.size() > MAX_KEPT_SIMILARITIES) {
      columns.clear();
    }
    return columns.computeIfAbsent(
        new Column(vector, function.shift()),
        column -> items.stream().mapToDouble(item -> function.similarity(item, vector)).toArray());
  }
}
