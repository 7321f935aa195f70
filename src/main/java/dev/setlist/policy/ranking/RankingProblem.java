package dev.setlist.policy.ranking;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Matroid;
import dev.setlist.utility.slots.DemandIndex;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The demands and constraints of an item-arriving scenario, prepared for a policy.
 *
 * @param stopRequested once this returns true, a long search should return its best ranking so far
 */
public record RankingProblem(
    DemandIndex demandIndex,
    List<AnyConstraint> constraints,
    long seed,
    BooleanSupplier stopRequested) {
  public static RankingProblem of(Scenario scenario) {
    return of(scenario, () -> false);
  }

  public static RankingProblem of(Scenario scenario, BooleanSupplier stopRequested) {
    return new RankingProblem(
        new DemandIndex(scenario.demands()),
        scenario.allConstraints(),
        scenario.seed(),
        stopRequested);
  }

  public int slots() {
    return demandIndex.slots();
  }

  /** The constraints, each with an empty set. */
  public List<Matroid> newMatroids() {
    return constraints.stream().map(ConstraintTypes::newMatroid).toList();
  }
}
