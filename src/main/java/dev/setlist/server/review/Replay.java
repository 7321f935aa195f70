package dev.setlist.server.review;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Visit;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Serves a policy's picks to one demand at a time, as the run did. */
final class Replay {
  /** The most steps that one request may look at, summed over its demands. */
  private static final long MAX_STEPS = 500_000_000;

  /** An index finds a named item in about the time that it takes to look at this many steps. */
  private static final int STEPS_PER_LOOK_UP = 4;

  /** A demand after some of the picks. */
  record Served(Visit visit, ServedSet set) {
    /** The demand, with the end that its patience sets. */
    Demand demand() {
      return outcome().demand();
    }

    boolean has(Item item) {
      return visit.gainedFrom().contains(item);
    }

    /** What the item would add now, times the demand's weight. */
    double gain(Item item) {
      return has(item) ? 0 : visit.demand().weight() * set.gain(item);
    }

    Outcome outcome() {
      return visit.outcome();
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
    return stepsToReplay(demands, until) <= MAX_STEPS;
  }

  private static long stepsToReplay(Iterable<Demand> demands, long until) {
    long steps = 0;
    for (Demand demand : demands) {
      steps += Math.min(stepsSeen(demand, until), lookUpCost(demand));
    }
    return steps;
  }

  static void requireFeasible(Iterable<Demand> demands, long until) {
    requireSteps(stepsToReplay(demands, until));
  }

  static void requireSteps(long steps) {
    if (steps > MAX_STEPS) {
      throw new BadInputException(
              Phrases.format(
                  "the demands of this run saw more than %,d steps in all, which is too many to"
                      + " replay",
                  MAX_STEPS))
          .asTooLarge();
    }
  }

  /** The demand after the picks before this step. */
  Served before(Demand demand, long until) {
    ServedSet set = UtilityTypes.newServedSet(demand.utility());
    Visit visit = new Visit(demand, set::serve);
    return new Served(visit.seeAll(stepsToServe(demand, until), run::wholeItemAt), set);
  }

  private LongStream stepsToServe(Demand demand, long until) {
    if (demand.hasOwnSlots() || stepsSeen(demand, until) <= lookUpCost(demand)) {
      return demand.slotsBefore(until);
    }
    return demand.utility().namedItems().orElseThrow().stream()
        .mapToLong(id -> firstPlacement(id, demand.arrival()))
        .filter(step -> step < until)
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
