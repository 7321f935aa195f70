package dev.setlist.policy.search;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Foresight;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.online.Playthrough;
import dev.setlist.utility.Modular;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The policy {@code fixed}: the best list that it finds before anyone arrives, which is what a file
 * can deliver. It maximizes the {@link ExpectedUtility} of other draws of the audience, so that it
 * fits what they have in common, and not their noise.
 */
public final class Fixed extends ListPolicyType {
  private static final Annealer.Effort EFFORT = new Annealer.Effort(100, 50_000_000, 0.01);

  private static final int PAIRS_FOR_OVERLAP = 200_000;

  /** The powers that are tried of the share of its worth that an item keeps beside others. */
  private static final double[] OVERLAP_POWERS = {0, 0.5, 1};

  public Fixed() {
    this(() -> false);
  }

  private Fixed(BooleanSupplier cancelled) {
    super(
        "fixed",
        "the best list to play with no live knowledge, which is what a file is",
        cancelled);
  }

  @Override
  public OnlinePolicyType cancelledBy(BooleanSupplier cancelled) {
    return new Fixed(cancelled);
  }

  @Override
  public Foresight foresight() {
    return Foresight.OTHER_DRAWS;
  }

  @Override
  public Optional<String> objection(Scenario scenario) {
    if (scenario.pool().isPresent()) {
      return Optional.of("fixed cannot know what a pool will hold; remove pool, or use plan");
    }
    if (scenario.lists().containsKey(name()) || scenario.otherDraws().isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
        scenario.drawsDemands()
            ? "fixed needs other people or days to fit its list on; for a log, give"
                + " audience.holdOut, as in holdOut: 7d, or else use hindsight"
            : "fixed fits its list on other draws of an audience, and listed demands have none;"
                + " use hindsight, or describe an audience");
  }

  /** Leaves out the items to come, when items expire, and when a player will ask for one. */
  @Override
  Scenario knownOf(Scenario scenario) {
    Set<String> locked = scenario.lockedItems();
    return scenario
        .withItems(
            scenario.catalog().items().stream()
                .filter(
                    item -> (item.from() == 0 && item.until() > 0) || locked.contains(item.id()))
                .map(item -> item.availableUntil(Long.MAX_VALUE))
                .toList(),
            ArrivalOrder.DEFAULT)
        .withConstraints(
            scenario.allConstraints().stream()
                .filter(rule -> ConstraintTypes.of(rule).startSteps(rule).isEmpty())
                .toList());
  }

  @Override
  Playthrough search(Scenario known) {
    Draws draws = new Draws(known, known.otherDraws().orElseThrow(), this::throwIfCancelled);
    Presence presence = new Presence(draws, draws.offers.stream().mapToInt(Offer::end).toArray());
    Popularity popularity = new Popularity(known, draws);
    if (!draws.offers.stream().allMatch(offer -> offer.demand().utility() instanceof Modular)) {
      popularity = lessOverlap(popularity, known, draws, presence);
    }
    ExpectedUtility expected = new ExpectedUtility(known, popularity, presence);
    if (draws.offers.stream().anyMatch(offer -> offer.demand().patience().isPresent())) {
      // How long the impatient stay depends on the list, but little on its details.
      int[] ends = VisitUtility.endsUnder(expected.firstList(), draws.offers, known.catalog());
      expected = new ExpectedUtility(known, popularity, new Presence(draws, ends));
    }
    return new Annealer(known, expected.firstList(), expected, popularity::order)
        .search(EFFORT, this::throwIfCancelled);
  }

  /** Short stays see only a part of the overlap, so the draws decide how much of it counts. */
  private Popularity lessOverlap(Popularity alone, Scenario known, Draws draws, Presence presence) {
    List<Offer> sample = draws.sample(PAIRS_FOR_OVERLAP);
    double[] kept = Overlap.sharesKept(sample, known.catalog());
    Popularity best = alone;
    double most = 0;
    for (double power : OVERLAP_POWERS) {
      throwIfCancelled();
      Popularity tried = alone.times(item -> StrictMath.pow(kept[item], power));
      Playthrough list = new ExpectedUtility(known, tried, presence).firstList();
      double utility =
          TrueUtility.of(sample, known.catalog(), draws.steps).apply(Edit.playing(list));
      if (utility > most) {
        most = utility;
        best = tried;
      }
    }
    return best;
  }
}
