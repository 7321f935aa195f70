package dev.setlist.experiment;

import dev.setlist.experiment.PolicyRun.BudgetRange;
import dev.setlist.policy.bound.Bound;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * One policy's results for one variant, over the seeds that have finished.
 *
 * @param policy its position among the experiment's policies
 * @param best the position of the policy with the best mean utility, yardsticks aside
 */
record PolicySummary(String name, int policy, int best, Variant variant, List<SeedResults> seeds) {
  List<PolicyRun> runs() {
    return seeds.stream().map(seed -> seed.runs().get(policy)).toList();
  }

  double mean(ToDoubleFunction<PolicyRun> measure) {
    return runs().stream().mapToDouble(measure).average().orElseThrow();
  }

  Estimate estimate(ToDoubleFunction<PolicyRun> measure) {
    return Estimate.of(samples(policy, measure));
  }

  double utility() {
    return mean(PolicyRun::utility);
  }

  boolean isBest() {
    return policy == best;
  }

  double bestUtility() {
    return overSeeds(seed -> seed.utility(best)).mean();
  }

  /** The difference in utility from the best policy, paired by seed. */
  Estimate difference() {
    return overSeeds(seed -> seed.utility(policy) - seed.utility(best));
  }

  /** NaN if there is no bound. */
  double shareOfBound() {
    return overSeeds(seed -> Bound.share(seed.utility(policy), seed.bound())).mean();
  }

  /** Totals over all seeds, for each budget range that has demands. */
  Map<Integer, BudgetRange> byBudget() {
    Map<Integer, BudgetRange> totals = new TreeMap<>();
    for (PolicyRun run : runs()) {
      run.outcomes().byBudget.forEach((range, sum) -> totals.merge(range, sum, BudgetRange::plus));
    }
    return totals;
  }

  private Estimate overSeeds(ToDoubleFunction<SeedResults> measure) {
    return Estimate.of(seeds.stream().mapToDouble(measure).toArray());
  }

  /** A figure of any policy of the variant, for each seed. */
  double[] samples(int of, ToDoubleFunction<PolicyRun> measure) {
    return seeds.stream().map(seed -> seed.runs().get(of)).mapToDouble(measure).toArray();
  }
}
