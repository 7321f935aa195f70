package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.experiment.report.Figures;
import dev.setlist.experiment.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A comparison's findings for people: the tables. {@link FindingsCharts} has the rest. */
final class FindingsTables {
  private static final int DIGITS = 5;

  private final Findings findings;
  private final Experiment experiment;
  private final FindingsCharts charts;

  FindingsTables(Findings findings) {
    this.findings = findings;
    this.experiment = findings.experiment();
    this.charts = new FindingsCharts(findings);
  }

  Report sheet() {
    List<Long> seeds = experiment.seeds();
    String subtitle =
        (experiment.description().isEmpty() ? "" : experiment.description() + "; ")
            + (seeds.size() == 1
                ? "seed " + seeds.get(0)
                : "seeds " + seeds.get(0) + " to " + seeds.get(seeds.size() - 1));
    List<String> notes = new ArrayList<>(experiment.notes());
    if (findings.progress() == null && !findings.isWhole()) {
      notes.add(
          "It was stopped early, after "
              + Figures.count(findings.heats().size(), "audience")
              + " of "
              + experiment.setups().size() * seeds.size()
              + ".");
    }
    if (findings.heats().isEmpty()) {
      return new Report(
          experiment.name(),
          subtitle,
          findings.progress(),
          null,
          notes,
          List.of(),
          List.of(),
          List.of());
    }
    if (!experiment.timed() && seeds.size() > 1) {
      notes.add(
          "± is a 95% interval over the seeds. Differences are taken seed by seed, on the same"
              + " audience.");
    }
    return new Report(
        experiment.name(),
        subtitle,
        findings.progress(),
        null,
        notes,
        List.of(),
        charts.all(),
        experiment.timed() ? List.of(times()) : List.of(utilities(), byBudget()));
  }

  private Report.Grid utilities() {
    List<String> headings = new ArrayList<>(experiment.fields());
    headings.addAll(
        List.of(
            "policy", "#utility", "#against the best", "#of the bound", "#got nothing", "#time"));
    List<List<String>> rows = new ArrayList<>();
    for (int setup = 0; setup < experiment.setups().size(); setup++) {
      List<Findings.Line> lines = new ArrayList<>(findings.lines(setup));
      lines.sort(Comparator.comparingDouble(line -> -line.utility().mean()));
      for (Findings.Line line : lines) {
        List<String> row = new ArrayList<>(experiment.setups().get(setup).values());
        double scale = lines.get(0).utility().mean();
        row.addAll(
            List.of(
                experiment.policies().get(line.policy()),
                interval(line.utility(), scale),
                line.equals(lines.get(0)) ? "best" : interval(line.difference(), scale),
                Double.isNaN(line.shareOfBound())
                    ? "-"
                    : Figures.percent(Math.floor(1000 * line.shareOfBound()) / 1000),
                Figures.percent(line.unservedShare()),
                Figures.millis(1000 * line.seconds())));
        rows.add(row);
      }
    }
    return new Report.Grid("Utility", headings, rows);
  }

  /** All figures of a setup have the same decimals: those that suit its largest. */
  private static String interval(Estimate estimate, double scale) {
    String mean = Figures.like(estimate.mean(), scale, DIGITS);
    return Double.isNaN(estimate.margin())
        ? mean
        : mean + " ± " + Figures.like(estimate.margin(), scale, DIGITS);
  }

  private Report.Grid byBudget() {
    Report.Chart chart = charts.byBudget();
    double scale =
        chart.lines().stream()
            .flatMap(line -> line.values().stream())
            .filter(Objects::nonNull)
            .mapToDouble(value -> value)
            .max()
            .orElse(0);
    return new Report.Grid(
        chart.title(),
        Stream.concat(Stream.of("policy"), chart.ticks().stream().map(band -> "#" + band)).toList(),
        chart.lines().stream()
            .map(
                line ->
                    Stream.concat(
                            Stream.of(line.name()),
                            line.values().stream()
                                .map(value -> value == null ? "-" : Figures.like(value, scale, 3)))
                        .toList())
            .toList());
  }

  private Report.Grid times() {
    Report.Chart chart = charts.times();
    List<String> headings = new ArrayList<>(List.of("policy"));
    experiment
        .setups()
        .forEach(setup -> headings.add("#" + (setup.values().isEmpty() ? "time" : setup.label())));
    if (chart.logarithmic()) {
      headings.add("#grows as");
    }
    List<List<String>> rows = new ArrayList<>();
    for (Report.Line line : chart.lines()) {
      List<String> row = new ArrayList<>(List.of(line.name()));
      line.values().forEach(millis -> row.add(millis == null ? "-" : Figures.millis(millis)));
      if (chart.logarithmic()) {
        row.add(growth(chart.positions(), line.values()));
      }
      rows.add(row);
    }
    return new Report.Grid(
        chart.title() + (experiment.fields().isEmpty() ? "" : ", by " + chart.x()), headings, rows);
  }

  /** The power that fits best, by least squares on the logarithms. */
  private static String growth(List<Double> sizes, List<@Nullable Double> times) {
    if (times.stream().anyMatch(Objects::isNull)) {
      return "-";
    }
    double middle = sizes.stream().mapToDouble(Math::log).average().orElseThrow();
    double together = 0;
    double spread = 0;
    for (int i = 0; i < sizes.size(); i++) {
      double offset = Math.log(sizes.get(i)) - middle;
      together += offset * Math.log(requireNonNull(times.get(i)));
      spread += offset * offset;
    }
    return String.format(Locale.ROOT, "n^%.2f", together / spread);
  }
}
