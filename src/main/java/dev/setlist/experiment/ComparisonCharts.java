package dev.setlist.experiment;

import dev.setlist.scenario.output.PrefixQuality;
import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Builds the charts of a comparison that has at least one finished audience. */
final class ComparisonCharts {
  private final ComparisonResults results;
  private final Experiment experiment;

  ComparisonCharts(ComparisonResults results) {
    this.results = results;
    this.experiment = results.experiment();
  }

  List<Report.Chart> all() {
    if (experiment.timed()) {
      return List.of(times());
    }
    List<Report.Chart> charts = new ArrayList<>();
    if (experiment.variants().size() > 1) {
      charts.add(
          byVariant(
              "Utility",
              "The mean over the seeds.",
              "Utility",
              summary -> summary.utility().mean(),
              false));
      if (experiment.bounded()) {
        charts.add(
            byVariant(
                "Share of the bound",
                "No sequence can exceed 100, even one chosen with hindsight.",
                "Percent",
                summary -> 100 * summary.shareOfBound(),
                false));
      }
      charts.add(
          byVariant(
              "Unserved demands",
              "The share of the demands that left with no utility.",
              "Percent",
              summary -> 100 * summary.unservedShare(),
              false));
    } else {
      charts.add(bySeed());
    }
    if (hasBudgets()) {
      charts.add(byBudget());
    }
    if (!results.resultsOf(shownVariant()).get(0).runs().get(0).prefixes().isEmpty()) {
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
        summary -> 1000 * summary.seconds(),
        true);
  }

  boolean hasBudgets() {
    return !results
        .ranges(shownVariant(), 0)
        .keySet()
        .equals(Set.of(PolicyRun.BudgetRange.NO_BUDGET));
  }

  Report.Chart byBudget() {
    Set<Integer> ranges = results.ranges(shownVariant(), 0).keySet();
    return Report.Chart.categorical(
        "Utility of a demand, by its budget" + variantSuffix(),
        "Demands with small budgets are on the left, and those with large budgets on the right.",
        "Budget",
        "Mean utility",
        ranges.stream().map(PolicyRun.BudgetRange::name).toList(),
        lines(
            policy ->
                results.ranges(shownVariant(), policy).values().stream()
                    .mapToDouble(PolicyRun.BudgetRange::mean)));
  }

  private Report.Chart byVariant(
      String title,
      String hint,
      String y,
      ToDoubleFunction<ComparisonResults.Summary> measure,
      boolean logarithmic) {
    List<String> labels = experiment.variants().stream().map(Variant::label).toList();
    List<List<ComparisonResults.Summary>> variants =
        IntStream.range(0, labels.size()).mapToObj(results::summaries).toList();
    List<Report.Line> lines =
        lines(
            policy ->
                variants.stream()
                    .mapToDouble(
                        variant ->
                            variant.isEmpty()
                                ? Double.NaN
                                : measure.applyAsDouble(variant.get(policy))));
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
        ? new Report.Chart(title, hint, x, y, numbers, List.of(), logarithmic, lines)
        : Report.Chart.categorical(title, hint, x, y, labels, lines);
  }

  private Report.Chart bySeed() {
    List<SeedResults> seedResults = results.resultsOf(shownVariant());
    return Report.Chart.categorical(
        "Utility by seed",
        "For each seed, all policies get the same audience.",
        "Seed",
        "Utility",
        seedResults.stream().map(seedResult -> Long.toString(seedResult.seed())).toList(),
        lines(
            policy ->
                seedResults.stream()
                    .mapToDouble(seedResult -> seedResult.runs().get(policy).utility())));
  }

  private Report.Chart byPrefix(
      String title, String hint, ToDoubleFunction<PrefixQuality> measure) {
    List<SeedResults> seedResults = results.resultsOf(shownVariant());
    int length =
        seedResults.stream()
            .mapToInt(seedResult -> seedResult.runs().get(0).prefixes().size())
            .min()
            .orElse(0);
    return Report.Chart.numeric(
        title + " by prefix" + variantSuffix(),
        hint,
        "Length of the prefix",
        title,
        IntStream.rangeClosed(1, length).asDoubleStream().boxed().toList(),
        lines(
            policy ->
                IntStream.range(0, length)
                    .mapToDouble(
                        slot ->
                            seedResults.stream()
                                .map(
                                    seedResult ->
                                        seedResult.runs().get(policy).prefixes().get(slot))
                                .mapToDouble(measure)
                                .average()
                                .orElseThrow())));
  }

  private List<Report.Line> lines(IntFunction<DoubleStream> values) {
    return IntStream.range(0, experiment.policies().size())
        .mapToObj(policy -> Report.Line.of(experiment.policies().get(policy), values.apply(policy)))
        .toList();
  }

  /** The variant used by charts that can show only one: the last variant with results. */
  private int shownVariant() {
    return results.seedResults().get(results.seedResults().size() - 1).variant();
  }

  private String variantSuffix() {
    return experiment.fields().isEmpty()
        ? ""
        : " ("
            + String.join(", ", experiment.fields())
            + " "
            + experiment.variants().get(shownVariant()).label()
            + ")";
  }
}
