package dev.setlist.server.review;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Serves a policy's picks to one demand at a time, as the run did. */
final class Replay {
  /** The most steps that one request may look at, summed over its demands. */
  private static final long MAX_STEPS = 500_000_000;

  /** An index finds a named item in about the time that it takes to look at this many steps. */
  private static final int STEPS_PER_LOOK_UP = 4;

  /** A demand after some of the picks. Its patience is accounted for in {@link #demand}. */
  static final class Served {
    private final Set<Item> items = new HashSet<>();
    private final ServedSet set;
    private Demand demand;
    private int usefulItems;

    private Served(Demand demand) {
      this.set = UtilityTypes.newServedSet(demand.utility());
      this.demand = demand;
      renewPatience(demand.arrival());
    }

    private void add(long step, Item item) {
      if (items.add(item)) {
        double gain = set.gain(item);
        set.add(item);
        usefulItems += gain * demand.weight() > 0 ? 1 : 0;
        if (Demand.renewsPatience(gain)) {
          renewPatience(step + item.duration());
        }
      }
    }

    private void renewPatience(long from) {
      if (demand.patience().isPresent()) {
        demand = demand.impatientAt(from + demand.patience().getAsInt());
      }
    }

    Demand demand() {
      return demand;
    }

    boolean has(Item item) {
      return items.contains(item);
    }

    /** What the item would add now, times the demand's weight. */
    double gain(Item item) {
      return has(item) ? 0 : demand.weight() * set.gain(item);
    }

    Outcome outcome() {
      return new Outcome(demand, demand.weight() * set.value(), usefulItems, null);
    }
  }

  private final RunSnapshot run;

  /** The steps at which each id was placed, counted from the first step that is kept. */
  private @Nullable Map<String, IntArrayList> placements;

  Replay(RunSnapshot run) {
    this.run = run;
  }

  /** Whether serving these demands up to this step is within {@link #MAX_STEPS}. */
  static boolean isFeasible(Iterable<Demand> demands, long until) {
    long steps = 0;
    for (Demand demand : demands) {
      steps += Math.min(stepsSeen(demand, until), lookUpCost(demand));
    }
    return steps <= MAX_STEPS;
  }

  static void requireFeasible(Iterable<Demand> demands, long until) {
    if (!isFeasible(demands, until)) {
      throw new BadInputException(
              String.format(
                  Locale.ROOT,
                  "the demands of this run saw more than %,d steps in all, which is too many to"
                      + " replay",
                  MAX_STEPS))
          .asTooLarge();
    }
  }

  /** The demand after the picks before this step. */
  Served before(Demand demand, long until) {
    Served served = new Served(demand);
    PrimitiveIterator.OfLong steps = stepsToServe(demand, until).iterator();
    while (steps.hasNext()) {
      long step = steps.nextLong();
      if (step >= Math.min(until, served.demand.end())) {
        break;
      }
      Item item = run.wholeItemAt(step);
      if (item != null) {
        served.add(step, item);
      }
    }
    return served;
  }

  private LongStream stepsToServe(Demand demand, long until) {
    if (demand.hasOwnSlots()) {
      return IntStream.of(demand.slots()).asLongStream();
    }
    if (stepsSeen(demand, until) <= lookUpCost(demand)) {
      return LongStream.range(demand.arrival(), until);
    }
    return demand.utility().namedItems().orElseThrow().stream()
        .mapToLong(id -> firstPlacement(id, demand.arrival()))
        .sorted();
  }

  private static long stepsSeen(Demand demand, long until) {
    return Math.max(0, Math.min(demand.steps(), until - demand.arrival()));
  }

  private static long lookUpCost(Demand demand) {
    return demand
        .utility()
        .namedItems()
        .map(ids -> (long) STEPS_PER_LOOK_UP * ids.size())
        .orElse(Long.MAX_VALUE);
  }

  /** The first step from this one on at which the id was placed, or {@link Long#MAX_VALUE}. */
  private long firstPlacement(String id, long from) {
    if (placements == null) {
      placements = new HashMap<>();
      for (Pick pick : run.placed()) {
        placements
            .computeIfAbsent(RunSnapshot.itemOf(pick).id(), key -> new IntArrayList())
            .add((int) (pick.step() - run.from()));
      }
    }
    IntArrayList steps = placements.get(id);
    if (steps == null) {
      return Long.MAX_VALUE;
    }
    int found = Arrays.binarySearch(steps.elements(), 0, steps.size(), (int) (from - run.from()));
    int index = found >= 0 ? found : -found - 1;
    return index < steps.size() ? run.from() + steps.getInt(index) : Long.MAX_VALUE;
  }
}
