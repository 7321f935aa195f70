package dev.setlist.experiment;

import dev.setlist.experiment.report.Report;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The charts of a comparison that has at least one finished audience. */
final class FindingsCharts {
  private final Findings findings;
  private final Experiment experiment;

  FindingsCharts(Findings findings) {
    this.findings = findings;
    this.experiment = findings.experiment();
  }

  List<Report.Chart> all() {
    if (experiment.timed()) {
      return List.of(times());
    }
    List<Report.Chart> charts = new ArrayList<>();
    if (experiment.setups().size() > 1) {
      charts.add(
          bySetup(
              "Utility",
              "The mean over the seeds.",
              "Utility",
              line -> line.utility().mean(),
              false));
      if (experiment.bounded()) {
        charts.add(
            bySetup(
                "Share of the bound",
                "No sequence, even one chosen with hindsight, could pass 100.",
                "Percent",
                line -> 100 * line.shareOfBound(),
                false));
      }
      charts.add(
          bySetup(
              "Who gets nothing",
              "The share of the demands that left with no utility.",
              "Percent",
              line -> 100 * line.unservedShare(),
              false));
    } else {
      charts.add(bySeed());
    }
    charts.add(byBudget());
    if (!findings.heatsOf(shown()).get(0).runs().get(0).prefixes().isEmpty()) {
      charts.add(
          byPrefix(
              "Relevance",
              "The mean similarity of the first items to the query.",
              PrefixQuality::relevance));
      charts.add(
          byPrefix(
              "Diversity",
              "How near the first items come to the bases, on average.",
              PrefixQuality::diversity));
    }
    return charts;
  }

  Report.Chart times() {
    return bySetup(
        "Running time",
        "From the first arrival to the result: the mean over the seeds.",
        "Milliseconds",
        line -> 1000 * line.seconds(),
        true);
  }

  Report.Chart byBudget() {
    Set<Integer> bands = findings.bands(shown(), 0).keySet();
    return Report.Chart.across(
        "Utility of a demand, by its budget" + whereShown(),
        "Who loses: the hasty are on the left, and the patient on the right.",
        "Budget",
        "Mean utility",
        bands.stream().map(PolicyRun.Band::name).toList(),
        lines(
            policy ->
                findings.bands(shown(), policy).values().stream()
                    .mapToDouble(PolicyRun.Band::mean)));
  }

  private Report.Chart bySetup(
      String title,
      String hint,
      String y,
      ToDoubleFunction<Findings.Line> figure,
      boolean logarithmic) {
    List<String> labels = experiment.setups().stream().map(Variant::label).toList();
    List<List<Findings.Line>> setups =
        IntStream.range(0, labels.size()).mapToObj(findings::lines).toList();
    List<Report.Line> lines =
        lines(
            policy ->
                setups.stream()
                    .mapToDouble(
                        setup ->
                            setup.isEmpty()
                                ? Double.NaN
                                : figure.applyAsDouble(setup.get(policy))));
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
        : Report.Chart.across(title, hint, x, y, labels, lines);
  }

  private Report.Chart bySeed() {
    List<SeedResults> heats = findings.heatsOf(shown());
    return Report.Chart.across(
        "Utility, seed by seed",
        "All policies have the same audience for one seed.",
        "Seed",
        "Utility",
        heats.stream().map(heat -> Long.toString(heat.seed())).toList(),
        lines(policy -> heats.stream().mapToDouble(heat -> heat.runs().get(policy).utility())));
  }

  private Report.Chart byPrefix(String title, String hint, ToDoubleFunction<PrefixQuality> side) {
    List<SeedResults> heats = findings.heatsOf(shown());
    int length =
        heats.stream().mapToInt(heat -> heat.runs().get(0).prefixes().size()).min().orElse(0);
    return Report.Chart.over(
        title + " by prefix" + whereShown(),
        hint,
        "Length of the prefix",
        title,
        IntStream.rangeClosed(1, length).asDoubleStream().boxed().toList(),
        lines(
            policy ->
                IntStream.range(0, length)
                    .mapToDouble(
                        slot ->
                            heats.stream()
                                .map(heat -> heat.runs().get(policy).prefixes().get(slot))
                                .mapToDouble(side)
                                .average()
                                .orElseThrow())));
  }

  private List<Report.Line> lines(IntFunction<DoubleStream> values) {
    return IntStream.range(0, experiment.policies().size())
        .mapToObj(policy -> Report.Line.of(experiment.policies().get(policy), values.apply(policy)))
        .toList();
  }

  /** The setup that is shown where only one can be: the last that has findings. */
  private int shown() {
    return findings.heats().get(findings.heats().size() - 1).setup();
  }

  private String whereShown() {
    return experiment.fields().isEmpty()
        ? ""
        : " ("
            + String.join(", ", experiment.fields())
            + " "
            + experiment.setups().get(shown()).label()
            + ")";
  }
}
