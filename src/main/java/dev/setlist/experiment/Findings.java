package dev.setlist.experiment;

import dev.setlist.experiment.report.Report;
import dev.setlist.policy.bound.Bound;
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
 * What a comparison has found so far.
 *
 * @param heats those that are complete, by setup and then seed
 * @param progress from 0 to 1, or null once it is over
 */
public record Findings(Experiment experiment, List<SeedResults> heats, @Nullable Double progress) {

  /**
   * One policy under one setup, over the seeds.
   *
   * @param difference from the policy with the best mean, seed by seed
   * @param shareOfBound NaN if there is no bound
   */
  record Line(
      int setup,
      int policy,
      int seeds,
      Estimate utility,
      Estimate difference,
      double shareOfBound,
      double unservedShare,
      double seconds) {}

  public Report sheet() {
    return new FindingsTables(this).sheet();
  }

  public byte[] json() {
    return FindingsFiles.json(this);
  }

  public byte[] csv() {
    return FindingsFiles.csv(this);
  }

  boolean isWhole() {
    return heats.size() == experiment.setups().size() * experiment.seeds().size();
  }

  List<SeedResults> heatsOf(int setup) {
    return heats.stream().filter(heat -> heat.setup() == setup).toList();
  }

  /** One for each policy, in the experiment's order; none if the setup has had no seed yet. */
  List<Line> lines(int setup) {
    List<SeedResults> seeds = heatsOf(setup);
    if (seeds.isEmpty()) {
      return List.of();
    }
    List<Integer> policies = IntStream.range(0, experiment.policies().size()).boxed().toList();
    int best =
        Collections.max(
            policies,
            Comparator.comparingDouble(
                policy -> over(seeds, heat -> heat.runs().get(policy).utility()).mean()));
    return policies.stream().map(policy -> line(setup, seeds, policy, best)).toList();
  }

  private static Line line(int setup, List<SeedResults> seeds, int policy, int best) {
    Function<SeedResults, PolicyRun> run = heat -> heat.runs().get(policy);
    return new Line(
        setup,
        policy,
        seeds.size(),
        over(seeds, heat -> run.apply(heat).utility()),
        over(seeds, heat -> run.apply(heat).utility() - heat.runs().get(best).utility()),
        over(seeds, heat -> Bound.share(run.apply(heat).utility(), heat.bound())).mean(),
        over(seeds, heat -> run.apply(heat).unservedShare()).mean(),
        over(seeds, heat -> run.apply(heat).seconds()).mean());
  }

  /** The demands of all seeds together, in each band of budgets that has any. */
  Map<Integer, PolicyRun.Band> bands(int setup, int policy) {
    Map<Integer, PolicyRun.Band> bands = new TreeMap<>();
    for (SeedResults heat : heatsOf(setup)) {
      List<PolicyRun.Band> ofRun = heat.runs().get(policy).byBudget();
      IntStream.range(0, ofRun.size())
          .filter(band -> ofRun.get(band).demands() > 0)
          .forEach(band -> bands.merge(band, ofRun.get(band), PolicyRun.Band::plus));
    }
    return bands;
  }

  private static Estimate over(List<SeedResults> seeds, ToDoubleFunction<SeedResults> figure) {
    return Estimate.of(seeds.stream().mapToDouble(figure).toArray());
  }
}
