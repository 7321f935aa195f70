package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Modular;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The price bound for a stream that is too long to hold, if all utilities are likes, scores or
 * coverage. It finds prices for a few items, reads the stream to get the bound at those prices,
 * adds the items that score best, and repeats.
 */
final class ColumnGeneration {
  private static final int MAX_PASSES = 4;

  /** How many items a pass keeps for each slot, and for all slots together. */
  private static final int KEPT_PER_SLOT = 100;

  private static final int MAX_KEPT_PER_PASS = 20_000;

  /** The most prices that the table of elements by slots may hold. */
  private static final long MAX_TABLE_SIZE = 12_000_000;

  /** The passes end when the stream adds less than this share to the bound of the held items. */
  private static final double CLOSE_ENOUGH = 0.002;

  private record Candidate(long position, Item item, double score) {}

  /** An element's price at each slot. */
  private static final class Row {
    final double[] prices;

    /** The position of the last item scored for this element. An item may list a target twice. */
    long countedFor = -1;

    Row(int slots) {
      prices = new double[slots];
    }
  }

  private final Scenario scenario;
  private final List<Demand> demands;
  private final int slots;
  private final Map<Long, Item> held = new TreeMap<>();
  private final Map<String, Row> byId = new HashMap<>();
  private final Map<String, Row> byTarget = new HashMap<>();

  /**
   * @param demands each must see at least one slot
   */
  ColumnGeneration(Scenario scenario, List<Demand> demands) {
    this.scenario = scenario;
    this.demands = demands;
    slots = (int) demands.stream().mapToLong(Demand::end).max().orElse(0);
  }

  boolean applies() {
    Set<String> elements = new HashSet<>();
    for (Demand demand : demands) {
      if (demand.utility() instanceof Modular modular) {
        elements.addAll(modular.items());
      } else if (demand.utility() instanceof Coverage coverage) {
        elements.addAll(coverage.targets());
      } else {
        return false;
      }
    }
    return slots > 0 && (long) slots * elements.size() <= MAX_TABLE_SIZE;
  }

  double bound(List<@Nullable Item> ranking, int rounds, BooleanSupplier stopRequested) {
    List<Item> ranked = ranking.stream().filter(Objects::nonNull).toList();
    double lowest = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < MAX_PASSES && (pass == 0 || !stopRequested.getAsBoolean()); pass++) {
      List<Item> items = Stream.concat(ranked.stream(), held.values().stream()).toList();
      PriceBound search = new PriceBound(scenario, items, demands, ranking);
      if (pass > 0 && !search.fitsInMemory()) {
        break;
      }
      // The first pass keeps the starting prices, so that it finds the items that gain most.
      double ofHeld = search.descend(rounds, pass == 0 ? () -> true : stopRequested);
      double ofStream = readStream(search);
      lowest = Math.min(lowest, ofStream);
      if (pass > 0 && ofStream <= ofHeld * (1 + CLOSE_ENOUGH)) {
        break;
      }
    }
    return lowest;
  }

  /** Returns the bound over all items at these prices, and adds the best items to those held. */
  private double readStream(PriceBound search) {
    fillTable(search.envelopes());
    int kept = Math.max(1, Math.min(KEPT_PER_SLOT, MAX_KEPT_PER_PASS / slots));
    List<PriorityQueue<Candidate>> best =
        Stream.generate(() -> new PriorityQueue<>(Comparator.comparingDouble(Candidate::score)))
            .limit(slots)
            .toList();
    double[] floors = new double[slots];
    double[] scores = new double[slots];
    long position = 0;
    for (Item item : scenario.items()) {
      score(item, position, scores);
      double charge = Double.NaN;
      for (int slot = 0; slot < slots; slot++) {
        if (scores[slot] > floors[slot]) {
          charge = Double.isNaN(charge) ? search.prices().charge(item) : charge;
          floors[slot] =
              keep(best.get(slot), new Candidate(position, item, scores[slot] - charge), kept);
        }
      }
      position++;
    }
    double bound =
        search.prices().allowance()
            + search.envelopes().stream().mapToDouble(envelope -> envelope.constant).sum();
    for (PriorityQueue<Candidate> candidates : best) {
      bound += candidates.stream().mapToDouble(Candidate::score).max().orElse(0);
      candidates.forEach(candidate -> held.put(candidate.position(), candidate.item()));
    }
    return bound;
  }

  /** Keeps the best candidates with a positive score, and returns the score to beat. */
  private static double keep(PriorityQueue<Candidate> best, Candidate candidate, int max) {
    if (candidate.score() > 0) {
      best.add(candidate);
    }
    if (best.size() > max) {
      best.remove();
    }
    return best.size() < max ? 0 : best.element().score();
  }

  private void fillTable(List<Envelope> envelopes) {
    byId.clear();
    byTarget.clear();
    for (int index = 0; index < demands.size(); index++) {
      ElementEnvelope envelope = (ElementEnvelope) envelopes.get(index);
      Map<String, Row> rows = demands.get(index).utility() instanceof Modular ? byId : byTarget;
      int[] seen = demands.get(index).slots();
      for (int element = 0; element < envelope.names().size(); element++) {
        Row row = rows.computeIfAbsent(envelope.names().get(element), name -> new Row(slots));
        double price = envelope.price(element);
        for (int slot : seen) {
          row.prices[slot] += price;
        }
      }
    }
  }

  private void score(Item item, long position, double[] scores) {
    Arrays.fill(scores, 0);
    if (!byId.isEmpty()) {
      add(byId.get(item.id()), position, scores);
    }
    for (String target : item.covers()) {
      add(byTarget.get(target), position, scores);
    }
  }

  private static void add(@Nullable Row row, long position, double[] scores) {
    if (row != null && row.countedFor != position) {
      row.countedFor = position;
      for (int slot = 0; slot < scores.length; slot++) {
        scores[slot] += row.prices[slot];
      }
    }
  }
}
