package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best total score at given prices. With the demands' constants and the constraints'
 * allowance, that total is an upper bound. It also finds how often each item is played, which is
 * the gradient of the bound.
 */
final class StepMaximizer {
  /**
   * Above either limit, consecutive steps with the same demands are solved together. That is faster
   * but looser: it ignores start times, prices only the total of each windowed limit, and gives
   * every item the shortest duration.
   */
  private static final int MAX_SINGLE_STEPS = 5_000_000;

  private static final double MAX_SINGLE_STEP_WORK = 1e9;

  /**
   * A demand starts or stops seeing steps.
   *
   * @param outer whether this is the demand's first start or last stop
   */
  private record Event(long step, boolean start, int demand, boolean outer) {}

  /**
   * The state of a demand, kept from its first step to its last.
   *
   * @param plays empty in a backward sweep, which counts none
   */
  private record Present(Envelope envelope, double[] plays) {}

  /** Handles the steps from {@code from} to {@code to - 1}, which the same demands see. */
  private interface Interval {
    void accept(long from, long to);
  }

  /**
   * @param steps how many steps have an item with a price
   * @param work about how many values the round read, as a measure of its cost
   */
  record Round(double bound, long steps, long work) {}

  private final List<Event> events = new ArrayList<>();
  private final StartTimes starts;
  private final ConstraintPrices prices;
  private final ItemScores scores;
  private final SoftMax choice;
  private final double[] plays;
  private final boolean byStep;
  private final int minDuration;
  private final @Nullable LongestPath path;

  private double total;
  private double constants;
  private long stepsSeen;
  private long work;

  /**
   * @param steps the length of the sequence
   * @param stepWork an upper limit on the number of item scores, summed over all steps
   */
  StepMaximizer(
      List<Demand> demands,
      int items,
      StartTimes starts,
      ConstraintPrices prices,
      long steps,
      double stepWork) {
    this.starts = starts;
    this.prices = prices;
    scores = new ItemScores(items, prices, starts);
    choice = new SoftMax(items);
    plays = new double[items];
    byStep =
        (starts.varies() || prices.hasWindows())
            && steps <= MAX_SINGLE_STEPS
            && stepWork <= MAX_SINGLE_STEP_WORK;
    minDuration = IntStream.range(0, items).map(starts::duration).min().orElse(1);
    path =
        byStep && starts.linksSteps()
            ? new LongestPath((int) steps, scores, starts, prices, plays)
            : null;
    for (int index = 0; index < demands.size(); index++) {
      addEvents(index, demands.get(index));
    }
    events.sort(Comparator.comparingLong(Event::step).thenComparing(Event::start));
  }

  private void addEvents(int index, Demand demand) {
    if (demand.hasOwnSlots()) {
      int[] slots = demand.slots();
      for (int i = 0; i < slots.length; i++) {
        events.add(new Event(slots[i], true, index, i == 0));
        events.add(new Event(slots[i] + 1L, false, index, i == slots.length - 1));
      }
    } else {
      events.add(new Event(demand.arrival(), true, index, true));
      events.add(new Event(demand.end(), false, index, true));
    }
  }

  /** Whether each step is solved by itself. */
  boolean byStep() {
    return byStep;
  }

  /** How often each item was played in the latest round. */
  double[] plays() {
    return plays;
  }

  /**
   * Solves all steps once.
   *
   * @param envelopes gives a demand's envelope when the demand is first met
   * @param temperature how evenly {@link SoftMax} spreads each play over the best items, or 0 to
   *     skip counting plays. The bound does not depend on it.
   * @param done receives each demand's plays, by position in its envelope, after its last step
   */
  Round solve(
      IntFunction<Envelope> envelopes, double temperature, BiConsumer<Envelope, double[]> done) {
    Arrays.fill(plays, 0);
    total = 0;
    work = plays.length + (long) prices.cells();
    if (path == null) {
      sweep(true, envelopes, done, (from, to) -> maximize(from, to, temperature));
    } else {
      solvePath(path, envelopes, temperature, done);
    }
    return new Round(total + constants + prices.allowance(), stepsSeen, work);
  }

  private void solvePath(
      LongestPath longest,
      IntFunction<Envelope> envelopes,
      double temperature,
      BiConsumer<Envelope, double[]> done) {
    sweep(
        false,
        envelopes,
        (envelope, none) -> {},
        (from, to) -> longest.solve((int) from, (int) to));
    total = longest.finishSolving();
    if (temperature > 0) {
      sweep(
          true,
          envelopes,
          done,
          (from, to) -> {
            for (int step = (int) from; step < to; step++) {
              longest.follow(step, temperature);
            }
          });
    }
  }

  /** Visits all intervals in one direction, with the scores of the demands that see each. */
  private void sweep(
      boolean forward,
      IntFunction<Envelope> envelopes,
      BiConsumer<Envelope, double[]> done,
      Interval interval) {
    Int2ObjectOpenHashMap<Present> present = new Int2ObjectOpenHashMap<>();
    constants = 0;
    stepsSeen = 0;
    long step = forward || events.isEmpty() ? 0 : events.get(events.size() - 1).step();
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(forward ? i : events.size() - 1 - i);
      visit(Math.min(step, event.step()), Math.max(step, event.step()), interval);
      step = event.step();
      Present demand = present.get(event.demand());
      if (demand == null) {
        Envelope envelope = envelopes.apply(event.demand());
        demand = new Present(envelope, new double[forward ? envelope.items.length : 0]);
        present.put(event.demand(), demand);
        constants += envelope.constant;
      }
      boolean enters = event.start() == forward;
      count(demand, enters ? 1 : -1);
      if (event.outer() && !enters) {
        present.remove(event.demand());
        done.accept(demand.envelope(), demand.plays());
      }
    }
    if (!forward) {
      visit(0, step, interval);
    }
  }

  private void visit(long from, long to, Interval interval) {
    if (from < to) {
      interval.accept(from, to);
      stepsSeen += scores.size > 0 ? to - from : 0;
      work += byStep ? (to - from) * (scores.size + 1L) : scores.size;
    }
  }

  /**
   * Adds (sign 1) or removes (sign -1) a demand. Its plays are the items' running totals when it
   * leaves minus those when it enters.
   */
  private void count(Present demand, int sign) {
    int[] items = demand.envelope().items;
    for (int position = 0; position < demand.plays().length; position++) {
      demand.plays()[position] -= sign * plays[items[position]];
    }
    scores.add(demand.envelope(), sign);
    work += 2L * items.length;
  }

  private void maximize(long from, long to, double temperature) {
    if (byStep) {
      for (int step = (int) from; step < to && scores.size > 0; step++) {
        maximizeStep(step, temperature);
      }
      return;
    }
    choice.reset(0, temperature);
    choice.addAll(scores.items, scores.scores, scores.size);
    long picks = (to - from - 1) / minDuration + 1;
    total += (double) picks * choice.max();
    choice.share(
        (double) picks,
        (item, share) -> {
          if (item != SoftMax.SILENCE) {
            plays[item] += share;
          }
        });
  }

  private void maximizeStep(int step, double temperature) {
    choice.reset(0, temperature);
    prices.moveTo(step);
    for (int entry = 0; entry < scores.size; entry++) {
      if (scores.scores[entry] > choice.floor() && starts.allows(scores.items[entry], step)) {
        int item = scores.items[entry];
        choice.add(item, scores.scores[entry] - prices.windowCharge(item));
      }
    }
    total += choice.max();
    choice.share(
        1,
        (item, share) -> {
          if (item != SoftMax.SILENCE) {
            plays[item] += share;
            prices.addPlays(item, step, share);
          }
        });
  }
}
