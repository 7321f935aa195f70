package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian bound. Each demand's utility is covered by an {@link Envelope}, which makes the
 * steps independent, so that an {@link StepMaximizer} finds the best of each. Any envelopes give a
 * valid bound; gradient descent looks for low ones, and the least that it meets is kept.
 */
final class PriceBound {
  /** Envelopes that hold more numbers together are not kept, and so not improved. */
  private static final long MAX_KEPT = 12_000_000;

  /** As shares of what a step brings. Soft rounds find the region, and hard ones the place. */
  private static final double FIRST_SOFTNESS = 0.07;

  private static final double LAST_SOFTNESS = 0.002;
  private static final double STRIDE_PER_SOFTNESS = 0.35;

  /** A scenario whose rounds go through more numbers than this gets fewer of them. */
  private static final long WORK_PER_ROUND = 12_000_000;

  private static final int MIN_ROUNDS = 30;

  private final List<Demand> demands;
  private final List<@Nullable Item> sequence;
  private final Envelopes envelopes;
  private final ConstraintPrices tolls;
  private final StepMaximizer auction;

  /**
   * @param demands each of which sees a step
   * @param sequence a good one, whose sets give the first envelopes
   */
  PriceBound(
      Scenario scenario, List<Item> items, List<Demand> demands, List<@Nullable Item> sequence) {
    this.demands = demands;
    this.sequence = sequence;
    envelopes = new Envelopes(items);
    tolls =
        new ConstraintPrices(
            scenario, items, demands.stream().mapToLong(Demand::end).max().orElse(0));
    auction = new StepMaximizer(demands, items.size(), tolls);
  }

  boolean fitsInMemory() {
    return demands.stream().mapToLong(envelopes::sizeOf).sum() <= MAX_KEPT;
  }

  /**
   * The sequence's utility plus each step's largest gain on top of it. It holds only those present.
   */
  double atSequence() {
    return auction.hold(this::touching, 0, (envelope, plays) -> {}).bound();
  }

  /**
   * @param mostRounds fewer are taken of a large scenario
   */
  double descend(int mostRounds, BooleanSupplier hurried) {
    Envelope[] kept =
        IntStream.range(0, demands.size()).mapToObj(this::touching).toArray(Envelope[]::new);
    StepMaximizer.Round first = auction.hold(index -> kept[index], 0, (envelope, plays) -> {});
    long work = first.work() + demands.stream().mapToLong(envelopes::sizeOf).sum();
    long rounds =
        Math.max(MIN_ROUNDS, Math.min(mostRounds, mostRounds * WORK_PER_ROUND / Math.max(1, work)));
    double least = first.bound();
    for (int round = 0;
        round < rounds && least > 0 && first.steps() > 0 && !hurried.getAsBoolean();
        round++) {
      double softness =
          FIRST_SOFTNESS
              * StrictMath.pow(LAST_SOFTNESS / FIRST_SOFTNESS, (double) round / (double) rounds);
      double stepWorth = least / (double) first.steps();
      GradientStep stride = new GradientStep(STRIDE_PER_SOFTNESS * softness);
      least =
          Math.min(
              least,
              auction
                  .hold(
                      index -> kept[index],
                      softness * stepWorth,
                      (envelope, plays) -> envelope.improve(plays, stride))
                  .bound());
      tolls.improve(auction.plays(), stride, stepWorth);
    }
    return least;
  }

  private Envelope touching(int index) {
    Demand demand = demands.get(index);
    Envelope envelope = envelopes.of(demand);
    envelope.touch(demand.served(sequence));
    return envelope;
  }
}
