package dev.setlist.experiment;

import dev.setlist.experiment.PolicyRun.BudgetRange;
import dev.setlist.scenario.output.PrefixQuality;
import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds the charts of a comparison that has at least one finished audience. */
final class ComparisonCharts {
  private final ComparisonResults results;
  private final Experiment experiment;

  /** For the charts that can show only one variant: the last variant with results. */
  private final List<PolicySummary> shown;

  ComparisonCharts(ComparisonResults results) {
    this.results = results;
    this.experiment = results.experiment();
    shown =
        results.summaries(results.seedResults().get(results.seedResults().size() - 1).variant());
  }

  List<Report.Chart> all() {
    if (experiment.timed()) {
      return List.of(times());
    }
    List<Report.Chart> charts = new ArrayList<>();
    if (experiment.variants().size() > 1) {
      charts.add(
          byVariant("Utility", "The mean over the seeds.", "Utility", PolicySummary::utility));
      if (experiment.bounded()) {
        charts.add(
            percentByVariant(
                "Share of the bound",
                "No sequence can exceed 100, even one chosen with hindsight.",
                PolicySummary::shareOfBound));
      }
      charts.add(
          percentByVariant(
              "Unserved demands",
              "The share of the demands that left with no utility.",
              policy -> policy.mean(PolicyRun::unservedShare)));
    } else {
      charts.add(bySeed());
    }
    if (hasBudgets()) {
      charts.add(byBudget());
    }
    if (!shown.get(0).runs().get(0).prefixes().isEmpty()) {
      charts.add(
          byPrefix(
              "Relevance",
              "The mean similarity of the first items to the query.",
              PrefixQuality::relevance));
      charts.add(
          byPrefix(
              "Diversity",
              "How close the first items are to the base vectors, on average.",
              PrefixQuality::diversity));
    }
    return charts;
  }

  Report.Chart times() {
    return byVariant(
        "Running time",
        "From the first arrival to the result: the mean over the seeds.",
        "Milliseconds",
        policy -> 1000 * policy.mean(PolicyRun::seconds));
  }

  boolean hasBudgets() {
    return !shown.get(0).byBudget().keySet().equals(Set.of(BudgetRange.NO_BUDGET));
  }

  Report.Chart byBudget() {
    return Report.Chart.categorical(
        "Utility of a demand, by its budget" + variantSuffix(),
        "Demands with small budgets are on the left, and those with large budgets on the right.",
        "Budget",
        "Mean utility",
        shown.get(0).byBudget().keySet().stream().map(BudgetRange::name).toList(),
        lines(policy -> policy.byBudget().values().stream().mapToDouble(BudgetRange::mean)));
  }

  private Report.Chart percentByVariant(
      String title, String hint, ToDoubleFunction<PolicySummary> share) {
    return byVariant(title, hint, "Percent", policy -> 100 * share.applyAsDouble(policy));
  }

  private Report.Chart byVariant(
      String title, String hint, String y, ToDoubleFunction<PolicySummary> measure) {
    List<String> labels = experiment.variants().stream().map(Variant::label).toList();
    List<Report.Line> lines = lines(policy -> overVariants(policy.policy(), measure));
    String x = String.join(", ", experiment.fields());
    List<Double> numbers =
        labels.stream()
            .filter(label -> label.matches("\\d{1,15}(\\.\\d{1,15})?"))
            .map(Double::valueOf)
            .toList();
    boolean rising =
        numbers.size() == labels.size()
            && numbers.size() > 1
            && numbers.get(0) > 0
            && numbers.equals(numbers.stream().sorted().distinct().toList());
    return rising
        ? new Report.Chart(title, hint, x, y, numbers, List.of(), experiment.timed(), lines)
        : Report.Chart.categorical(title, hint, x, y, labels, lines);
  }

  /** NaN for a variant that has no results yet. */
  private DoubleStream overVariants(int policy, ToDoubleFunction<PolicySummary> measure) {
    return IntStream.range(0, experiment.variants().size())
        .mapToObj(results::summaries)
        .mapToDouble(all -> all.isEmpty() ? Double.NaN : measure.applyAsDouble(all.get(policy)));
  }

  private Report.Chart bySeed() {
    return Report.Chart.categorical(
        "Utility by seed",
        "For each seed, all policies get the same audience.",
        "Seed",
        "Utility",
        shown.get(0).seeds().stream().map(seed -> Long.toString(seed.seed())).toList(),
        lines(policy -> policy.runs().stream().mapToDouble(PolicyRun::utility)));
  }

  private Report.Chart byPrefix(
      String title, String hint, ToDoubleFunction<PrefixQuality> measure) {
    int length =
        shown.get(0).runs().stream().mapToInt(run -> run.prefixes().size()).min().orElse(0);
    IntFunction<ToDoubleFunction<PolicyRun>> atSlot =
        slot -> run -> measure.applyAsDouble(run.prefixes().get(slot));
    return Report.Chart.numeric(
        title + " by prefix" + variantSuffix(),
        hint,
        "Length of the prefix",
        title,
        IntStream.rangeClosed(1, length).asDoubleStream().boxed().toList(),
        lines(policy -> IntStream.range(0, length).mapToObj(atSlot).mapToDouble(policy::mean)));
  }

  private List<Report.Line> lines(Function<PolicySummary, DoubleStream> values) {
    return shown.stream()
        .map(policy -> Report.Line.of(policy.name(), values.apply(policy)))
        .toList();
  }

  private String variantSuffix() {
    String fields = String.join(", ", experiment.fields());
    return experiment.fields().isEmpty()
        ? ""
        : " (" + fields + " " + shown.get(0).variant().label() + ")";
  }
}
