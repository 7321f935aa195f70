package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a comparison's {@link Report} and its tables. {@link ComparisonCharts} builds the charts.
 */
final class ComparisonTables {
  private static final int DIGITS = 5;

  private final ComparisonResults results;
  private final Experiment experiment;
  private final ComparisonCharts charts;

  ComparisonTables(ComparisonResults results) {
    this.results = results;
    this.experiment = results.experiment();
    this.charts = new ComparisonCharts(results);
  }

  Report toReport() {
    List<Long> seeds = experiment.seeds();
    String subtitle =
        (experiment.description().isEmpty() ? "" : experiment.description() + "; ")
            + (seeds.size() == 1
                ? "seed " + seeds.get(0)
                : "seeds " + seeds.get(0) + " to " + seeds.get(seeds.size() - 1));
    List<String> notes = new ArrayList<>(experiment.notes());
    if (results.progress() == null && !results.isComplete()) {
      notes.add(
          "The comparison was stopped early, after "
              + Figures.count(results.seedResults().size(), "audience")
              + " of "
              + experiment.variants().size() * seeds.size()
              + ".");
    }
    if (results.seedResults().isEmpty()) {
      return new Report(
          experiment.name(),
          subtitle,
          results.progress(),
          null,
          notes,
          List.of(),
          List.of(),
          List.of());
    }
    if (!experiment.timed() && seeds.size() > 1) {
      notes.add(
          "± is a 95% confidence interval over the seeds. Differences compare runs on the same"
              + " audience.");
    }
    return new Report(
        experiment.name(),
        subtitle,
        results.progress(),
        PlaylistGains.of(results).flatMap(PlaylistGains::verdict).orElse(null),
        notes,
        List.of(),
        charts.all(),
        experiment.timed() ? List.of(times()) : tables());
  }

  private List<Report.Table> tables() {
    List<Report.Table> tables = new ArrayList<>(List.of(utilities()));
    PlaylistGains.of(results).ifPresent(gains -> tables.add(gains.table()));
    if (results.showsStays()) {
      tables.add(stays());
    }
    if (charts.hasBudgets()) {
      tables.add(byBudget());
    }
    return tables;
  }

  private List<ComparisonResults.Summary> bestFirst(int variant) {
    return results.summaries(variant).stream()
        .sorted(Comparator.comparingDouble(line -> -line.utility().mean()))
        .toList();
  }

  private Report.Table stays() {
    List<String> headings = new ArrayList<>(experiment.fields());
    headings.addAll(List.of("policy", "#time listened", "#lost to impatience"));
    List<List<String>> rows = new ArrayList<>();
    for (int variant = 0; variant < experiment.variants().size(); variant++) {
      for (ComparisonResults.Summary line : bestFirst(variant)) {
        List<String> row = new ArrayList<>(experiment.variants().get(variant).values());
        row.addAll(
            List.of(
                experiment.policies().get(line.policy()),
                listened(line),
                Figures.percent(line.impatientShare())));
        rows.add(row);
      }
    }
    return new Report.Table("Time listened, summed over the demands", headings, rows);
  }

  private static String listened(ComparisonResults.Summary line) {
    Estimate seconds = line.secondsListened();
    if (Double.isNaN(seconds.mean())) {
      return interval(line.stepsListened(), 1e4) + " steps";
    }
    return Phrases.ofSeconds(seconds.mean())
        + (Double.isNaN(seconds.margin()) ? "" : " ± " + Phrases.ofSeconds(seconds.margin()));
  }

  private Report.Table utilities() {
    List<String> headings = new ArrayList<>(experiment.fields());
    headings.addAll(
        List.of("policy", "#utility", "#gap to best", "#share of bound", "#unserved", "#time"));
    List<List<String>> rows = new ArrayList<>();
    for (int variant = 0; variant < experiment.variants().size(); variant++) {
      List<ComparisonResults.Summary> lines = bestFirst(variant);
      for (ComparisonResults.Summary line : lines) {
        List<String> row = new ArrayList<>(experiment.variants().get(variant).values());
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
    return new Report.Table("Utility", headings, rows);
  }

  /** Formats with the decimals that suit {@code scale}, so that a variant's rows line up. */
  private static String interval(Estimate estimate, double scale) {
    String mean = Figures.atScale(estimate.mean(), scale, DIGITS);
    return Double.isNaN(estimate.margin())
        ? mean
        : mean + " ± " + Figures.atScale(estimate.margin(), scale, DIGITS);
  }

  private Report.Table byBudget() {
    Report.Chart chart = charts.byBudget();
    double scale =
        chart.lines().stream()
            .flatMap(line -> line.values().stream())
            .filter(Objects::nonNull)
            .mapToDouble(value -> value)
            .max()
            .orElse(0);
    return new Report.Table(
        chart.title(),
        Stream.concat(Stream.of("policy"), chart.ticks().stream().map(range -> "#" + range))
            .toList(),
        chart.lines().stream()
            .map(
                line ->
                    Stream.concat(
                            Stream.of(line.name()),
                            line.values().stream()
                                .map(
                                    value ->
                                        value == null ? "-" : Figures.atScale(value, scale, 3)))
                        .toList())
            .toList());
  }

  private Report.Table times() {
    Report.Chart chart = charts.times();
    List<String> headings = new ArrayList<>(List.of("policy"));
    experiment
        .variants()
        .forEach(
            variant -> headings.add("#" + (variant.values().isEmpty() ? "time" : variant.label())));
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
    return new Report.Table(
        chart.title() + (experiment.fields().isEmpty() ? "" : ", by " + chart.x()), headings, rows);
  }

  /** Fits time = c * n^k by least squares on the logarithms, and returns "n^k". */
  private static String growth(List<Double> sizes, List<@Nullable Double> times) {
    if (times.stream().anyMatch(Objects::isNull)) {
      return "-";
    }
    double meanLogSize = sizes.stream().mapToDouble(Math::log).average().orElseThrow();
    double covariance = 0;
    double variance = 0;
    for (int i = 0; i < sizes.size(); i++) {
      double offset = Math.log(sizes.get(i)) - meanLogSize;
      covariance += offset * Math.log(requireNonNull(times.get(i)));
      variance += offset * offset;
    }
    return String.format(Locale.ROOT, "n^%.2f", covariance / variance);
  }
}
