package dev.setlist.experiment;

import static java.util.Objects.requireNonNull;

import dev.setlist.ladder.LadderResult;
import dev.setlist.server.report.Columns;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Builds a comparison's {@link Report} and its tables. {@link ComparisonCharts} builds the charts.
 */
final class ComparisonTables {
  private static final int DIGITS = 5;

  private final ComparisonResults results;
  private final Experiment experiment;

  ComparisonTables(ComparisonResults results) {
    this.results = results;
    this.experiment = results.experiment();
  }

  Report toReport() {
    List<Long> seeds = experiment.seeds();
    String subtitle =
        (experiment.description().isEmpty() ? "" : experiment.description() + "; ")
            + "on "
            + experiment.scenario()
            + "; "
            + (results.hasAllAudiences() ? "" : audiencesDone() + " done, for ")
            + (seeds.isEmpty()
                ? "the ladder alone"
                : seeds.size() == 1
                    ? "seed " + seeds.get(0)
                    : "seeds " + seeds.get(0) + " to " + seeds.get(seeds.size() - 1));
    List<String> notes = new ArrayList<>(experiment.notes());
    List<Report.Chart> charts = List.of();
    List<Report.Table> tables = List.of();
    if (!results.seedResults().isEmpty()) {
      ComparisonCharts drawn = new ComparisonCharts(results);
      charts = drawn.all();
      tables = experiment.timed() ? List.of(times(drawn.times())) : tables(drawn);
      if (!experiment.timed() && seeds.size() > 1) {
        notes.add(
            "± is a 95% confidence interval over the seeds. Differences compare runs on the same"
                + " audience.");
      }
    }
    Report.Verdict verdict = PlaylistGains.of(results).flatMap(PlaylistGains::verdict).orElse(null);
    if (!results.isComplete()) {
      if (verdict != null) {
        notes.add("So far: " + verdict.text());
      }
      verdict = results.progress() == null ? new Report.Verdict(false, howFarItGot()) : null;
    }
    LadderResult ladder = results.ladder();
    return new Report(
        experiment.name(),
        subtitle,
        results.progress(),
        verdict,
        ladder == null ? null : ladder.ladder(),
        notes,
        List.of(),
        charts,
        tables);
  }

  private String howFarItGot() {
    return results.hasAllAudiences()
        ? "The comparison was stopped before its ladder was ready."
        : "The comparison was stopped early, after " + audiencesDone() + ".";
  }

  private String audiencesDone() {
    int planned = experiment.variants().size() * experiment.seeds().size();
    return results.seedResults().size() + " of " + Figures.count(planned, "audience");
  }

  private List<Report.Table> tables(ComparisonCharts charts) {
    List<Report.Table> tables = new ArrayList<>(List.of(utilities()));
    PlaylistGains.of(results).ifPresent(gains -> tables.add(gains.table()));
    if (results.anyPatience() || results.anyClock()) {
      tables.add(stays());
    }
    if (charts.hasBudgets()) {
      tables.add(byBudget(charts.byBudget()));
    }
    return tables;
  }

  private Columns<PolicySummary> byPolicy() {
    return experiment
        .settingColumns(results.bestFirst(), PolicySummary::variant)
        .add("policy", PolicySummary::name);
  }

  private Report.Table stays() {
    return byPolicy()
        .number("time listened", ComparisonTables::listened)
        .number("lost to impatience", line -> Figures.percent(line.mean(PolicyRun::impatientShare)))
        .table("Time listened, summed over the demands");
  }

  private static String listened(PolicySummary line) {
    Estimate seconds = line.estimate(PolicyRun::secondsListened);
    if (Double.isNaN(seconds.mean())) {
      return interval(line.estimate(PolicyRun::stepsListened), 1e4) + " steps";
    }
    return Phrases.ofSeconds(seconds.mean())
        + (seconds.hasMargin() ? " ± " + Phrases.ofSeconds(seconds.margin()) : "");
  }

  private Report.Table utilities() {
    return byPolicy()
        .number("utility", line -> interval(line.estimate(PolicyRun::utility), line.bestUtility()))
        .number(
            "gap to best",
            line -> line.isBest() ? "best" : interval(line.difference(), line.bestUtility()))
        .number("share of bound", line -> percentRoundedDown(line.shareOfBound()))
        .number("unserved", line -> Figures.percent(line.mean(PolicyRun::unservedShare)))
        .number("time", line -> Figures.millis(1000 * line.mean(PolicyRun::seconds)))
        .table("Utility");
  }

  private static String percentRoundedDown(double share) {
    return Double.isNaN(share) ? "-" : Figures.percent(Math.floor(1000 * share) / 1000);
  }

  /** Formats with the decimals that suit {@code scale}, so that a variant's rows line up. */
  private static String interval(Estimate estimate, double scale) {
    String mean = Figures.atScale(estimate.mean(), scale, DIGITS);
    return estimate.hasMargin()
        ? mean + " ± " + Figures.atScale(estimate.margin(), scale, DIGITS)
        : mean;
  }

  private static Report.Table byBudget(Report.Chart chart) {
    double scale =
        chart.lines().stream()
            .flatMap(line -> line.values().stream())
            .filter(Objects::nonNull)
            .mapToDouble(value -> value)
            .max()
            .orElse(0);
    return byLine(chart, chart.ticks(), value -> Figures.atScale(value, scale, 3))
        .table(chart.title());
  }

  /** A row for each line of the chart, and a column for each of its positions. */
  private static Columns<Report.Line> byLine(
      Report.Chart chart, List<String> headings, DoubleFunction<String> format) {
    Columns<Report.Line> columns = Columns.of(chart.lines()).add("policy", Report.Line::name);
    for (int i = 0; i < headings.size(); i++) {
      int position = i;
      columns.number(
          headings.get(i),
          line -> Optional.ofNullable(line.values().get(position)).map(format::apply).orElse("-"));
    }
    return columns;
  }

  private Report.Table times(Report.Chart chart) {
    List<String> headings =
        experiment.fields().isEmpty()
            ? List.of("time")
            : experiment.variants().stream().map(Variant::label).toList();
    Columns<Report.Line> columns = byLine(chart, headings, Figures::millis);
    if (chart.logarithmic()) {
      columns.number("grows as", line -> growth(chart.positions(), line.values()));
    }
    return columns.table(
        chart.title() + (experiment.fields().isEmpty() ? "" : ", by " + chart.x()));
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
