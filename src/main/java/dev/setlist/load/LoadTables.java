package dev.setlist.load;

import dev.setlist.server.report.Columns;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds the tables of a load test's report. */
record LoadTables(TrialReport trial) {
  private static final String UNKNOWN = "-";
  static final double MEGABYTE = 1 << 20;

  List<Report.Table> all(@Nullable List<TrialReport> search) {
    List<Report.Table> tables = new ArrayList<>();
    if (search != null) {
      tables.add(trials(search));
    }
    tables.add(arrivals());
    if (trial.feeds().stream().anyMatch(feed -> !feed.failures().isEmpty())) {
      tables.add(failures());
    }
    if (!trial.unreachable()) {
      tables.addAll(List.of(latencies(), server()));
    }
    if (!trial.plan().thresholds().isEmpty() && !trial.unreachable()) {
      tables.add(thresholds());
    }
    return tables;
  }

  private Report.Table arrivals() {
    Columns<FeedReport> columns =
        byFeed()
            .number("planned", feed -> Figures.whole((double) feed.totals().planned()))
            .number("accepted", feed -> Figures.whole((double) feed.totals().accepted()))
            .number("rejected", feed -> Figures.whole((double) feed.totals().rejected()))
            .number("failed", feed -> Figures.whole((double) feed.totals().failed()))
            .number("unsent", feed -> Figures.whole((double) feed.totals().unsent()));
    if (trial.progress() != null) {
      columns.number("waiting", feed -> Figures.whole((double) feed.totals().waiting()));
    }
    return columns
        .number("accepted/s", feed -> Figures.whole(feed.totals().acceptedPerSecond()))
        .number(
            "server's count",
            feed -> Optional.ofNullable(feed.serverAccepted()).map(Figures::whole).orElse(UNKNOWN))
        .table("Arrivals");
  }

  private Report.Table failures() {
    List<List<String>> rows = new ArrayList<>();
    for (FeedReport feed : trial.feeds()) {
      for (ArrivalCounts.Failure failure : feed.failures()) {
        double arrivals = (double) failure.arrivals();
        String share = Figures.percent(arrivals / (double) Math.max(1, feed.totals().planned()));
        String count = Figures.whole(arrivals);
        rows.add(List.of(feed.kind().id(), failure.outcome(), count, share, failure.cause()));
      }
    }
    return new Report.Table(
        "Failures by cause", List.of("feed", "outcome", "#arrivals", "#share", "cause"), rows);
  }

  /** Why a rate failed: the most frequent cause of failures, or else the missed thresholds. */
  private static String cause(TrialReport trial) {
    return trial.passed()
        ? ""
        : trial.feeds().stream()
            .flatMap(feed -> feed.failures().stream())
            .max(Comparator.comparingLong(ArrivalCounts.Failure::arrivals))
            .map(ArrivalCounts.Failure::cause)
            .orElseGet(() -> String.join(". ", trial.failures()));
  }

  private Report.Table latencies() {
    Columns<FeedReport> columns = byFeed();
    for (String measure : Totals.PERCENTILES) {
      columns.number(measure, feed -> millis(feed.totals().latencyMillis(measure)));
    }
    return columns.table("Latency, from the planned time to the acknowledgement");
  }

  private Report.Table server() {
    return byFeed()
        .number("step p50", feed -> millis(feed.vital("/stepLatencyMs/p50")))
        .number("step p99", feed -> millis(feed.vital("/stepLatencyMs/p99")))
        .number(
            "clock lag",
            feed ->
                feed.kind() == ArrivalKind.ITEMS ? UNKNOWN : millis(feed.vital("/clockLagMs/max")))
        .number(
            "utility per demand",
            feed -> formatIfKnown(feed.utilityPerDemand(), value -> Figures.digits(value, 3)))
        .number("peak heap", LoadTables::peakHeap)
        .table("The server");
  }

  private static String peakHeap(FeedReport feed) {
    OptionalDouble bytes = feed.probes().stream().mapToDouble(FeedReport.Probe::heapBytes).max();
    return bytes.isEmpty() ? UNKNOWN : Figures.whole(bytes.getAsDouble() / MEGABYTE) + " MB";
  }

  private Columns<FeedReport> byFeed() {
    return Columns.of(trial.feeds()).add("feed", feed -> feed.kind().id());
  }

  private Report.Table thresholds() {
    return Columns.of(trial.checks())
        .add("threshold", check -> check.threshold().text())
        .number("measured", Threshold.Check::formatted)
        .number(
            "outcome",
            check -> check.passed() && !trial.isWhole() ? "met so far" : outcome(check.passed()))
        .table("Thresholds");
  }

  private static Report.Table trials(List<TrialReport> search) {
    return Columns.of(search)
        .number("offered/s", trial -> Figures.whole(trial.offeredPerSecond()))
        .number("accepted/s", trial -> Figures.whole(trial.total().acceptedPerSecond()))
        .number("p99", trial -> millis(trial.total().percentileMillis(99)))
        .number("not accepted", trial -> Figures.percent(trial.total().errorRate()))
        .number("outcome", trial -> outcome(trial.passed()))
        .add("cause", LoadTables::cause)
        .table("Rates tried");
  }

  static String millis(double millis) {
    return formatIfKnown(millis, Figures::millis);
  }

  private static String formatIfKnown(double value, DoubleFunction<String> format) {
    return Double.isNaN(value) ? UNKNOWN : format.apply(value);
  }

  private static String outcome(boolean passed) {
    return passed ? "passed" : "missed";
  }
}
