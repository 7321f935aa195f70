package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian bound. An {@link Envelope} replaces each demand's utility, and {@link
 * ConstraintPrices} replace the limits, so that a {@link StepMaximizer} can solve the rest exactly.
 * Any prices give a valid bound. Gradient descent looks for low ones, and the lowest bound is kept.
 */
final class PriceBound {
  /** If the envelopes hold more values than this in total, only {@link #atSequence} is used. */
  private static final long MAX_KEPT = 12_000_000;

  /** As shares of a pick's mean worth. The temperature falls from round to round. */
  private static final double FIRST_TEMPERATURE = 0.07;

  private static final double LAST_TEMPERATURE = 0.002;
  private static final double STEP_PER_TEMPERATURE = 0.35;

  /** A scenario that reads more values than this in a round gets fewer rounds. */
  private static final long WORK_PER_ROUND = 12_000_000;

  private static final int MIN_ROUNDS = 30;

  private final List<Demand> demands;
  private final List<@Nullable Item> sequence;
  private final Envelopes envelopes;
  private final ConstraintPrices prices;
  private final StepMaximizer maximizer;
  private final long size;
  private final double meanDuration;
  private List<Envelope> kept = List.of();
  private DoubleConsumer progress = bound -> {};

  /**
   * @param demands each must see at least one step
   * @param sequence a feasible sequence; the first envelopes are exact for what it serves
   */
  PriceBound(
      Scenario scenario, List<Item> items, List<Demand> demands, List<@Nullable Item> sequence) {
    this.demands = demands;
    this.sequence = sequence;
    envelopes = new Envelopes(items);
    size = demands.stream().mapToLong(envelopes::sizeOf).sum();
    meanDuration = items.stream().mapToInt(Item::duration).average().orElse(1);
    long steps = demands.stream().mapToLong(Demand::end).max().orElse(0);
    double stepWork =
        Math.min(
            (double) steps * items.size(),
            demands.stream()
                .mapToDouble(demand -> (double) demand.steps() * envelopes.sizeOf(demand))
                .sum());
    StartTimes starts = new StartTimes(scenario, items);
    prices = new ConstraintPrices(scenario, items, starts, steps);
    maximizer = new StepMaximizer(demands, items.size(), starts, prices, steps, stepWork);
  }

  void onProgress(DoubleConsumer listener) {
    progress = listener;
  }

  boolean fitsInMemory() {
    return size <= MAX_KEPT;
  }

  /**
   * The sequence's utility plus the most that a second sequence could add to it. It holds only the
   * envelopes of the demands that see one step.
   */
  double atSequence() {
    return maximizer.solve(this::exactAtSequence, 0, (envelope, plays) -> {}).bound();
  }

  /**
   * @param maxRounds the max number of rounds; a large scenario gets fewer
   */
  double descend(int maxRounds, BooleanSupplier stopRequested) {
    kept = IntStream.range(0, demands.size()).mapToObj(this::exactAtSequence).toList();
    StepMaximizer.Round first = maximizer.solve(kept::get, 0, (envelope, plays) -> {});
    long rounds =
        Math.max(
            MIN_ROUNDS,
            Math.min(maxRounds, maxRounds * WORK_PER_ROUND / Math.max(1, first.work() + size)));
    double picks = Math.max(1, (double) first.steps() / meanDuration);
    double lowest = first.bound();
    for (int round = 0;
        round < rounds && lowest > 0 && first.steps() > 0 && !stopRequested.getAsBoolean();
        round++) {
      progress.accept(lowest);
      double temperature =
          FIRST_TEMPERATURE
              * StrictMath.pow(
                  LAST_TEMPERATURE / FIRST_TEMPERATURE, (double) round / (double) rounds);
      double pickWorth = lowest / picks;
      GradientStep step = new GradientStep(STEP_PER_TEMPERATURE * temperature);
      StepMaximizer.Round solved =
          maximizer.solve(
              kept::get,
              temperature * pickWorth,
              (envelope, plays) -> envelope.improve(plays, step));
      lowest = Math.min(lowest, solved.bound());
      prices.improve(maximizer.plays(), step, pickWorth, maximizer.byStep());
    }
    return lowest;
  }

  /** The demands' envelopes as {@link #descend} left them. */
  List<Envelope> envelopes() {
    return kept;
  }

  ConstraintPrices prices() {
    return prices;
  }

  private Envelope exactAtSequence(int index) {
    Demand demand = demands.get(index);
    Envelope envelope = envelopes.of(demand);
    envelope.makeExactAt(demand.served(sequence));
    return envelope;
  }
}
