package dev.setlist.load;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Builds the tables of a load test's report. */
final class LoadTables {
  private static final String UNKNOWN = "-";
  static final double MEGABYTE = 1 << 20;

  private final LoadReport report;
  private final TrialReport trial;

  LoadTables(LoadReport report) {
    this.report = report;
    this.trial = report.trial();
  }

  List<Report.Table> all() {
    List<Report.Table> tables = new ArrayList<>();
    List<TrialReport> search = report.search();
    if (search != null) {
      tables.add(trials(search));
    }
    tables.add(arrivals());
    if (trial.total().errorRate() > 0) {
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
    return byFeed(
        "Arrivals",
        List.of(
            "#planned",
            "#accepted",
            "#rejected",
            "#failed",
            "#unsent",
            "#accepted/s",
            "#server's count"),
        feed -> {
          Totals totals = feed.totals();
          Long counted = feed.serverAccepted();
          return DoubleStream.of(
                  (double) totals.planned(),
                  (double) totals.accepted(),
                  (double) totals.rejected(),
                  (double) totals.failed(),
                  (double) totals.unsent(),
                  totals.acceptedPerSecond(),
                  counted == null ? Double.NaN : counted.doubleValue())
              .mapToObj(value -> formatIfKnown(value, Figures::whole));
        });
  }

  private Report.Table failures() {
    List<List<String>> rows = new ArrayList<>();
    for (FeedReport feed : trial.feeds()) {
      for (ArrivalCounts.Failure failure : feed.failures()) {
        rows.add(
            List.of(
                feed.kind().id(),
                failure.outcome(),
                Figures.whole((double) failure.arrivals()),
                Figures.percent(
                    (double) failure.arrivals() / (double) Math.max(1, feed.totals().planned())),
                failure.cause()));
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
    return byFeed(
        "Latency, from the planned time to the acknowledgement",
        List.of("#p50", "#p90", "#p99", "#p99.9", "#max"),
        feed ->
            DoubleStream.of(50, 90, 99, 99.9, 100)
                .mapToObj(at -> millis(feed.totals().percentileMillis(at))));
  }

  private Report.Table server() {
    return byFeed(
        "The server",
        List.of("#step p50", "#step p99", "#clock lag", "#utility per demand", "#peak heap"),
        feed ->
            Stream.of(
                millis(feed.vital("/stepLatencyMs/p50")),
                millis(feed.vital("/stepLatencyMs/p99")),
                feed.kind() == ArrivalKind.ITEMS ? UNKNOWN : millis(feed.vital("/clockLagMs/max")),
                formatIfKnown(feed.utilityPerDemand(), value -> Figures.digits(value, 3)),
                formatIfKnown(
                    feed.probes().stream()
                        .mapToDouble(FeedReport.Probe::heapBytes)
                        .max()
                        .orElse(Double.NaN),
                    bytes -> Figures.whole(bytes / MEGABYTE) + " MB")));
  }

  private Report.Table byFeed(
      String title, List<String> headings, Function<FeedReport, Stream<String>> cells) {
    return new Report.Table(
        title,
        Stream.concat(Stream.of("feed"), headings.stream()).toList(),
        trial.feeds().stream()
            .map(feed -> Stream.concat(Stream.of(feed.kind().id()), cells.apply(feed)).toList())
            .toList());
  }

  private Report.Table thresholds() {
    return new Report.Table(
        "Thresholds",
        List.of("threshold", "#measured", "#outcome"),
        trial.checks().stream()
            .map(
                check ->
                    List.of(check.threshold().text(), check.formatted(), outcome(check.passed())))
            .toList());
  }

  private static Report.Table trials(List<TrialReport> search) {
    return new Report.Table(
        "Rates tried",
        List.of("#offered/s", "#accepted/s", "#p99", "#not accepted", "#outcome", "cause"),
        search.stream()
            .map(
                each -> {
                  Totals total = each.total();
                  return List.of(
                      Figures.whole(each.offeredPerSecond()),
                      Figures.whole(total.acceptedPerSecond()),
                      millis(total.percentileMillis(99)),
                      Figures.percent(total.errorRate()),
                      outcome(each.passed()),
                      cause(each));
                })
            .toList());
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
