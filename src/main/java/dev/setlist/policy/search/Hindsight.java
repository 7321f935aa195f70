package dev.setlist.policy.search;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Foresight;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.online.Playthrough;
import dev.setlist.spi.ConstraintType;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The policy {@code hindsight}, a yardstick that knows who comes, when each leaves and what each
 * truly wants. It starts from the sequence of {@code plan}, told the truth, and the {@link
 * Annealer} improves that.
 */
public final class Hindsight extends ListPolicyType {
  private static final int MAX_STEPS = 5_000_000;

  /** Pairs of a demand and an item that it gains from. Each takes about 32 bytes. */
  private static final long MAX_PAIRS = 10_000_000;

  private static final Annealer.Effort EFFORT = new Annealer.Effort(1_500, 600_000_000, 0.1);

  public Hindsight() {
    this(() -> false);
  }

  private Hindsight(BooleanSupplier cancelled) {
    super(
        "hindsight",
        "a yardstick, not a policy to use: knows who will come, and all their tastes",
        cancelled);
  }

  @Override
  public OnlinePolicyType cancelledBy(BooleanSupplier cancelled) {
    return new Hindsight(cancelled);
  }

  @Override
  public boolean needsAudience() {
    return true;
  }

  @Override
  public Foresight foresight() {
    return Foresight.TRUTH;
  }

  @Override
  public Optional<String> objection(Scenario scenario) {
    if (scenario.pool().isPresent()) {
      return Optional.of("hindsight cannot choose what a pool holds; remove pool, or use plan");
    }
    if (scenario.isEndless()) {
      return Optional.of("hindsight needs the whole audience; give it a size, or use plan");
    }
    if (!ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::startSteps).isEmpty()) {
      return Optional.of("hindsight cannot know when a player will ask for an item; use plan");
    }
    return Optional.empty();
  }

  @Override
  Playthrough search(Scenario scenario) {
    List<Offer> offers = offersOf(scenario);
    int steps = scenario.length().orElse(offers.stream().mapToInt(Offer::end).max().orElse(0));
    requireAtMost(MAX_STEPS, steps, "steps");
    int[] planned =
        Rehearsal.run(scenario.withPolicy("plan"), offers, steps, this::throwIfCancelled);
    return new Annealer(
            scenario,
            new Playthrough(scenario, steps, (step, allowed) -> planned[step]),
            TrueUtility.of(offers, scenario.catalog(), steps),
            Candidates.of(offers, scenario, steps))
        .search(EFFORT, this::throwIfCancelled);
  }

  private List<Offer> offersOf(Scenario scenario) {
    GainTrackers trackers = new GainTrackers(scenario.catalog());
    List<Offer> offers = new ArrayList<>();
    long pairs = 0;
    for (Iterator<Demand> arrivals = scenario.arrivals(); arrivals.hasNext(); ) {
      throwIfCancelled();
      Demand demand = arrivals.next().withoutTold();
      requireAtMost(MAX_STEPS, demand.end(), "steps");
      if (Offer.isSeen(demand, MAX_STEPS)) {
        Offer offer = Offer.of(demand, MAX_STEPS, trackers);
        pairs += Math.max(1, offer.size());
        requireAtMost(MAX_PAIRS, pairs, "pairs of a demand and an item that it wants");
        offers.add(offer);
      }
    }
    return offers;
  }

  private static void requireAtMost(long most, long count, String what) {
    if (count > most) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "hindsight takes at most %,d %s; use a smaller audience, or plan",
              most,
              what));
    }
  }
}
