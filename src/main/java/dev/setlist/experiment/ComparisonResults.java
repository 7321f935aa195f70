package dev.setlist.experiment;

import dev.setlist.policy.bound.Bound;
import dev.setlist.server.report.Report;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The results of a comparison so far.
 *
 * @param seedResults the finished audiences, sorted by variant and then seed
 * @param progress from 0 to 1, or null once the comparison has ended
 */
public record ComparisonResults(
    Experiment experiment, List<SeedResults> seedResults, @Nullable Double progress) {

  /**
   * One policy's results for one variant, averaged over the seeds.
   *
   * @param difference the difference from the policy with the best mean, paired by seed
   * @param shareOfBound NaN if there is no bound
   * @param secondsListened NaN if there is no clock
   */
  record Summary(
      int variant,
      int policy,
      int seeds,
      Estimate utility,
      Estimate difference,
      double shareOfBound,
      double unservedShare,
      double seconds,
      Estimate stepsListened,
      Estimate secondsListened,
      double impatientShare) {}

  public Report toReport() {
    return new ComparisonTables(this).toReport();
  }

  public byte[] json() {
    return ComparisonFiles.json(this);
  }

  public byte[] csv() {
    return ComparisonFiles.csv(this);
  }

  boolean isComplete() {
    return seedResults.size() == experiment.variants().size() * experiment.seeds().size();
  }

  /**
   * Whether any run has a clock or a demand with patience, so that time listened is worth showing.
   */
  boolean showsStays() {
    return seedResults.stream()
        .map(seedResult -> seedResult.runs().get(0).stays())
        .anyMatch(stays -> stays.anyPatience() || !Double.isNaN(stays.stepSeconds()));
  }

  List<SeedResults> resultsOf(int variant) {
    return seedResults.stream().filter(seedResult -> seedResult.variant() == variant).toList();
  }

  /**
   * A summary per policy, in the experiment's order; empty if no seed of the variant has finished.
   */
  List<Summary> summaries(int variant) {
    List<SeedResults> seeds = resultsOf(variant);
    if (seeds.isEmpty()) {
      return List.of();
    }
    List<Integer> policies = IntStream.range(0, experiment.policies().size()).boxed().toList();
    int best =
        Collections.max(
            policies,
            Comparator.comparingDouble(
                policy ->
                    estimate(seeds, seedResult -> seedResult.runs().get(policy).utility()).mean()));
    return policies.stream().map(policy -> summarize(variant, seeds, policy, best)).toList();
  }

  private static Summary summarize(int variant, List<SeedResults> seeds, int policy, int best) {
    Function<SeedResults, PolicyRun> run = seedResult -> seedResult.runs().get(policy);
    return new Summary(
        variant,
        policy,
        seeds.size(),
        estimate(seeds, seedResult -> run.apply(seedResult).utility()),
        estimate(
            seeds,
            seedResult -> run.apply(seedResult).utility() - seedResult.runs().get(best).utility()),
        estimate(
                seeds,
                seedResult -> Bound.share(run.apply(seedResult).utility(), seedResult.bound()))
            .mean(),
        estimate(seeds, seedResult -> run.apply(seedResult).unservedShare()).mean(),
        estimate(seeds, seedResult -> run.apply(seedResult).seconds()).mean(),
        estimate(seeds, seedResult -> (double) run.apply(seedResult).stays().spent().steps()),
        estimate(seeds, seedResult -> run.apply(seedResult).stays().seconds()),
        estimate(seeds, seedResult -> run.apply(seedResult).impatientShare()).mean());
  }

  /** Totals over all seeds, for each budget range that has demands. */
  Map<Integer, PolicyRun.BudgetRange> ranges(int variant, int policy) {
    Map<Integer, PolicyRun.BudgetRange> ranges = new TreeMap<>();
    for (SeedResults seedResult : resultsOf(variant)) {
      List<PolicyRun.BudgetRange> ofRun = seedResult.runs().get(policy).byBudget();
      IntStream.range(0, ofRun.size())
          .filter(range -> ofRun.get(range).demands() > 0)
          .forEach(range -> ranges.merge(range, ofRun.get(range), PolicyRun.BudgetRange::plus));
    }
    return ranges;
  }

  private static Estimate estimate(List<SeedResults> seeds, ToDoubleFunction<SeedResults> measure) {
    return Estimate.of(seeds.stream().mapToDouble(measure).toArray());
  }
}
