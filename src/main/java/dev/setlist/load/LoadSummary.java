package dev.setlist.load;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Builds a load test's {@link Report}: writes its summary, and adds the charts and tables. */
final class LoadSummary {
  private final LoadReport report;
  private final TrialReport trial;

  LoadSummary(LoadReport report) {
    this.report = report;
    this.trial = report.trial();
  }

  Report toReport() {
    Plan plan = trial.plan();
    String phase = report.phase();
    String subtitle =
        String.join(
            ", ",
            (phase == null ? "" : phase + ": ")
                + Figures.digits(Units.seconds(plan.duration()), 2)
                + " s against "
                + trial.url(),
            plan.batch() == 1
                ? "one arrival per request"
                : "up to " + Figures.whole(plan.batch()) + " arrivals per request",
            "seed " + plan.seed());
    return new Report(
        plan.name(),
        subtitle,
        phase == null ? null : Objects.requireNonNullElse(trial.progress(), 1.0),
        phase == null ? verdict() : null,
        phase == null ? notes() : trial.rateChanges(),
        tiles(),
        new LoadCharts(trial).all(),
        new LoadTables(report).all());
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(trial.notes());
    if (report.interrupted() && !trial.interrupted()) {
      notes.add("The search was stopped early, so a higher rate may pass.");
    }
    List<TrialReport> search = Objects.requireNonNullElse(report.search(), List.of());
    if (search.stream().anyMatch(each -> !each.passed() && each.generatorWasTheBottleneck())) {
      notes.add(
          "At some rates that failed, the generator was a bottleneck: the server itself may accept"
              + " more.");
    }
    return notes;
  }

  private Report.Verdict verdict() {
    if (report.search() != null && trial.interrupted() && trial.problem() == null) {
      return new Report.Verdict(false, "The search was stopped before any rate had passed.");
    }
    if (!report.passed()) {
      boolean searched = report.search() != null && trial.problem() == null;
      return new Report.Verdict(
          false,
          (searched ? "No rate passed. " : "Failed. ") + String.join(". ", trial.failures()) + ".");
    }
    Totals total = trial.total();
    String acceptance =
        total.errorRate() == 0
            ? "All " + Figures.whole((double) total.accepted()) + " arrivals were accepted."
            : Figures.percent(total.errorRate()) + " of the arrivals were not accepted.";
    if (report.search() != null) {
      return new Report.Verdict(
          true,
          "The highest rate that passed is " + Figures.whole(trial.offeredPerSecond()) + "/s.");
    }
    return trial.plan().thresholds().isEmpty()
        ? new Report.Verdict(total.errorRate() == 0, acceptance)
        : new Report.Verdict(
            true,
            (trial.rateChanges().isEmpty() ? "Passed. " : "Passed at a changed rate. ")
                + acceptance);
  }

  private List<Report.Tile> tiles() {
    Totals total = trial.total();
    return List.of(
        new Report.Tile(
            "Accepted a second",
            Figures.whole(total.acceptedPerSecond()),
            Figures.whole((double) total.accepted()) + " in total"),
        new Report.Tile(
            "Median latency",
            LoadTables.millis(total.percentileMillis(50)),
            "from the planned time"),
        new Report.Tile(
            "99th percentile",
            LoadTables.millis(total.percentileMillis(99)),
            LoadTables.millis(total.percentileMillis(100)) + " at most"),
        new Report.Tile(
            "Not accepted",
            Figures.percent(total.errorRate()),
            Figures.whole((double) total.rejected()) + " rejected"));
  }
}
