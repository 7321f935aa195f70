package dev.setlist.policy.offline;

import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.Requirements;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.PolicyType;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * Improves a greedy ranking by exchanges that bring in up to {@code depth} pairs at once.
 *
 * <p>Under p quotas, a ranking that no such exchange improves is within a factor p + 1 + 1/depth
 * (Feldman, Naor, Schwartz and Ward, 2011). Trying them all takes (items x slots) to the power of
 * the depth. The search therefore makes single exchanges and swaps until none improves. It tries
 * deeper exchanges only if an upper bound on the optimum does not already prove the factor, which
 * is rare on real data.
 */
public final class LocalSearch implements Solver {
  private final RankingProblem problem;
  private final int depth;
  private final RankingEvaluator evaluator;
  private final SlotGains singleItemGains;

  public LocalSearch(RankingProblem problem, int depth) {
    this.problem = problem;
    this.depth = depth;
    this.evaluator = new RankingEvaluator(problem.demandIndex());
    this.singleItemGains = problem.demandIndex().newSlotGains();
  }

  private static double factor(int quotas, int depth) {
    return Math.max(1, quotas) + 1 + 1.0 / depth;
  }

  @Override
  public void solve(List<IndexedItem> pool, Assignment assignment) {
    new EdgeGreedy().solve(pool, assignment);
    List<Candidate> candidates =
        Candidate.queue(pool, indexed -> singleItemGains.gainFrom(indexed, 0)).stream()
            .sorted()
            .toList();
    while (!problem.stopRequested().getAsBoolean()) {
      double utility = evaluator.utility(assignment.ranking());
      Neighbourhood moves =
          new Neighbourhood(candidates, assignment, utility, problem.stopRequested());
      boolean improved = moves.exchange(1);
      improved |= moves.swap();
      if (!improved
          && (depth == 1 || isFactorProven(pool, assignment, utility) || !moves.exchange(depth))) {
        return;
      }
    }
  }

  /**
   * Whether an upper bound already proves the factor. The optimum is at most this ranking's utility
   * plus the marginal gains of the optimum's pairs. Those gains are at most the best gain in each
   * slot, and at most the best items that any one quota allows.
   */
  private boolean isFactorProven(List<IndexedItem> pool, Assignment assignment, double utility) {
    double[] gains = new double[problem.slots()];
    double[] bestInSlot = new double[gains.length];
    ToDoubleFunction<IndexedItem> bestGain =
        indexed -> {
          if (!assignment.slotGains().gains(indexed, gains)) {
            return 0;
          }
          Arrays.setAll(bestInSlot, slot -> Math.max(bestInSlot[slot], gains[slot]));
          return Arrays.stream(gains).max().orElse(0);
        };
    List<Candidate> items = Candidate.queue(pool, bestGain).stream().sorted().toList();
    double headroom =
        Math.min(
            Arrays.stream(bestInSlot).sum(), items.stream().mapToDouble(Candidate::bound).sum());
    for (Matroid matroid : problem.newMatroids()) {
      double allowed = 0;
      for (Candidate item : items) {
        if (matroid.admits(item.indexed().item())) {
          matroid.add(item.indexed().item());
          allowed += item.bound();
        }
      }
      headroom = Math.min(headroom, allowed);
    }
    return utility + headroom <= factor(problem.constraints().size(), depth) * utility;
  }

  /** Registers the policy {@code local-search}. */
  public static final class Type extends OfflinePolicyType {
    private final int depth;

    public Type() {
      this(2);
    }

    private Type(int depth) {
      super(
          "local-search",
          "offline; improves on edge-greedy (local-search-D searches to depth D)",
          problem -> new LocalSearch(problem, depth));
      this.depth = depth;
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(LocalSearch.factor(Requirements.matroids(scenario), depth));
    }

    @Override
    public Optional<PolicyType> withName(String name) {
      return name.matches("local-search-[1-9]")
          ? Optional.of(new Type(name.charAt(name.length() - 1) - '0'))
          : super.withName(name);
    }
  }
}
