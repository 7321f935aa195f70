package dev.setlist.experiment;

import dev.setlist.ladder.LadderResult;
import dev.setlist.server.report.Report;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The results of a comparison so far.
 *
 * @param seedResults the finished audiences, sorted by variant and then seed
 * @param ladder null until it has been computed, and where there is none
 * @param progress from 0 to 1, or null once the comparison has ended
 */
public record ComparisonResults(
    Experiment experiment,
    List<SeedResults> seedResults,
    @Nullable LadderResult ladder,
    @Nullable Double progress) {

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
    return hasAllAudiences() && (ladder != null || !experiment.hasLadder());
  }

  boolean hasAllAudiences() {
    return seedResults.size() == experiment.variants().size() * experiment.seeds().size();
  }

  /** Whether any demand has a patience. */
  boolean anyPatience() {
    return seedResults.stream().anyMatch(seed -> seed.runs().get(0).outcomes().anyPatience);
  }

  boolean anyClock() {
    return seedResults.stream().anyMatch(seed -> !Double.isNaN(seed.runs().get(0).stepSeconds()));
  }

  /** A summary per policy, in the experiment's order; none if no seed of the variant has ended. */
  List<PolicySummary> summaries(int variant) {
    List<SeedResults> seeds =
        seedResults.stream().filter(seed -> seed.variant() == variant).toList();
    if (seeds.isEmpty()) {
      return List.of();
    }
    List<String> names = experiment.policies();
    List<Integer> policies = IntStream.range(0, names.size()).boxed().toList();
    ToDoubleFunction<Integer> meanUtility =
        policy -> seeds.stream().mapToDouble(seed -> seed.utility(policy)).average().orElseThrow();
    int best =
        Collections.max(
            policies,
            Comparator.comparing(
                    (Integer policy) -> !experiment.yardsticks().contains(names.get(policy)))
                .thenComparingDouble(meanUtility));
    Variant setting = experiment.variants().get(variant);
    return policies.stream()
        .map(policy -> new PolicySummary(names.get(policy), policy, best, setting, seeds))
        .toList();
  }

  /** All summaries by variant, and within a variant from the best to the worst. */
  List<PolicySummary> bestFirst() {
    Comparator<PolicySummary> order = Comparator.comparingDouble(summary -> -summary.utility());
    return IntStream.range(0, experiment.variants().size())
        .boxed()
        .flatMap(variant -> summaries(variant).stream().sorted(order))
        .toList();
  }
}
