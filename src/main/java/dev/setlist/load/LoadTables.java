package dev.setlist.load;

import dev.setlist.experiment.report.Figures;
import dev.setlist.experiment.report.Report;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A load test's report for people. */
final class LoadTables {
  private static final String UNKNOWN = "-";
  private static final double MEGABYTE = 1 << 20;
  private static final double[] PERCENTILES = {0, 50, 75, 90, 99, 99.9, 100};

  private final LoadReport report;
  private final TrialReport trial;

  LoadTables(LoadReport report) {
    this.report = report;
    this.trial = report.trial();
  }

  Report sheet() {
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
                ? "one to a request"
                : "up to " + Figures.whole(plan.batch()) + " to a request",
            "seed " + plan.seed());
    List<Report.Grid> tables = new ArrayList<>();
    List<Report.Chart> charts = new ArrayList<>();
    List<TrialReport> search = report.search();
    if (search != null) {
      tables.add(trials(search));
    }
    tables.add(arrivals());
    if (!trial.unreachable()) {
      tables.addAll(List.of(latencies(), server()));
    }
    if (!plan.thresholds().isEmpty() && !trial.unreachable()) {
      tables.add(thresholds());
    }
    trial.feeds().forEach(feed -> charts.addAll(List.of(rates(feed), latencyOverTime(feed))));
    charts.addAll(List.of(distribution(), heap()));
    return new Report(
        plan.name(),
        subtitle,
        phase == null ? null : Objects.requireNonNullElse(trial.progress(), 1.0),
        phase == null ? verdict() : null,
        phase == null ? notes() : List.of(),
        tiles(),
        charts,
        tables);
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(trial.notes());
    if (report.interrupted() && !trial.interrupted()) {
      notes.add("The search was stopped early, so a higher rate may pass.");
    }
    List<TrialReport> search = Objects.requireNonNullElse(report.search(), List.of());
    if (search.stream().anyMatch(each -> !each.passed() && each.generatorWasTheBottleneck())) {
      notes.add(
          "At some rates that missed, the generator was a bottleneck: the server alone may take"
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
          (searched ? "No rate passed. " : "Failed. ") + String.join(". ", trial.faults()) + ".");
    }
    Totals total = trial.total();
    String taken =
        total.errorShare() == 0
            ? "All " + Figures.whole((double) total.accepted()) + " arrivals were accepted."
            : Figures.percent(total.errorShare()) + " of the arrivals were not accepted.";
    if (report.search() != null) {
      return new Report.Verdict(
          true,
          "The highest rate that passed is " + Figures.whole(offeredPerSecond(trial)) + "/s.");
    }
    return trial.plan().thresholds().isEmpty()
        ? new Report.Verdict(total.errorShare() == 0, taken)
        : new Report.Verdict(true, "Passed. " + taken);
  }

  private List<Report.Tile> tiles() {
    Totals total = trial.total();
    return List.of(
        new Report.Tile(
            "Accepted a second",
            Figures.whole(total.acceptedPerSecond()),
            Figures.whole((double) total.accepted()) + " in all"),
        new Report.Tile("Median latency", millis(total.millisAt(50)), "from the planned time"),
        new Report.Tile(
            "99th percentile",
            millis(total.millisAt(99)),
            millis(total.millisAt(100)) + " at most"),
        new Report.Tile(
            "Not accepted",
            Figures.percent(total.errorShare()),
            Figures.whole((double) total.rejected()) + " rejected"));
  }

  private Report.Grid arrivals() {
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
              .mapToObj(value -> or(value, Figures::whole));
        });
  }

  private Report.Grid latencies() {
    return byFeed(
        "Latency, from the planned time to the acknowledgement",
        List.of("#p50", "#p90", "#p99", "#p99.9", "#max"),
        feed ->
            DoubleStream.of(50, 90, 99, 99.9, 100)
                .mapToObj(at -> millis(feed.totals().millisAt(at))));
  }

  private Report.Grid server() {
    return byFeed(
        "The server",
        List.of("#step p50", "#step p99", "#clock behind", "#utility a demand", "#peak heap"),
        feed ->
            Stream.of(
                millis(feed.vital("/stepLatencyMs/p50")),
                millis(feed.vital("/stepLatencyMs/p99")),
                feed.kind() == ArrivalKind.ITEMS ? UNKNOWN : millis(feed.vital("/clockLagMs/max")),
                or(feed.utilityPerDemand(), value -> Figures.digits(value, 3)),
                or(
                    feed.probes().stream()
                        .mapToDouble(FeedReport.Probe::heapBytes)
                        .max()
                        .orElse(Double.NaN),
                    bytes -> Figures.whole(bytes / MEGABYTE) + " MB")));
  }

  private Report.Grid byFeed(
      String title, List<String> headings, Function<FeedReport, Stream<String>> cells) {
    return new Report.Grid(
        title,
        Stream.concat(Stream.of("feed"), headings.stream()).toList(),
        trial.feeds().stream()
            .map(feed -> Stream.concat(Stream.of(feed.kind().id()), cells.apply(feed)).toList())
            .toList());
  }

  private Report.Grid thresholds() {
    return new Report.Grid(
        "Thresholds",
        List.of("threshold", "#measured", "#outcome"),
        trial.checks().stream()
            .map(check -> List.of(check.threshold().text(), check.shown(), outcome(check.passed())))
            .toList());
  }

  private static Report.Grid trials(List<TrialReport> search) {
    return new Report.Grid(
        "Rates tried",
        List.of("#offered/s", "#accepted/s", "#p99", "#not accepted", "#outcome"),
        search.stream()
            .map(
                each -> {
                  Totals total = each.total();
                  return List.of(
                      Figures.whole(offeredPerSecond(each)),
                      Figures.whole(total.acceptedPerSecond()),
                      millis(total.millisAt(99)),
                      Figures.percent(total.errorShare()),
                      outcome(each.passed()));
                })
            .toList());
  }

  private static Report.Chart rates(FeedReport feed) {
    return overTime(
        feed,
        "Offered and achieved: " + feed.kind().id(),
        "While the server keeps up, the first two lines lie on each other.",
        "A second",
        List.of(
            line("accepted", feed, ArrivalCounts.Period::accepted),
            line("offered", feed, ArrivalCounts.Period::offered),
            line("rejected", feed, ArrivalCounts.Period::rejected),
            line("failed or unsent", feed, ArrivalCounts.Period::lost)));
  }

  private static Report.Chart latencyOverTime(FeedReport feed) {
    return overTime(
        feed,
        "Latency over time: " + feed.kind().id(),
        "Of the arrivals that fell due at that time, however late they were sent.",
        "Milliseconds",
        List.of(
            line("p50", feed, ArrivalCounts.Period::p50),
            line("p99", feed, ArrivalCounts.Period::p99),
            line("max", feed, ArrivalCounts.Period::max)));
  }

  private static Report.Chart overTime(
      FeedReport feed, String title, String hint, String y, List<Report.Line> lines) {
    return Report.Chart.over(
        title,
        hint,
        "Second",
        y,
        feed.periods().stream().map(ArrivalCounts.Period::endSeconds).toList(),
        lines);
  }

  private static Report.Line line(
      String name, FeedReport feed, ToDoubleFunction<ArrivalCounts.Period> value) {
    return Report.Line.of(name, feed.periods().stream().mapToDouble(value));
  }

  private Report.Chart distribution() {
    return Report.Chart.across(
        "Latency distribution",
        "So many percent of the arrivals were acknowledged within this time.",
        "Percentile",
        "Milliseconds",
        DoubleStream.of(PERCENTILES)
            .mapToObj(at -> BigDecimal.valueOf(at).stripTrailingZeros().toPlainString())
            .toList(),
        trial.feeds().stream()
            .map(
                feed ->
                    Report.Line.of(
                        feed.kind().id(),
                        DoubleStream.of(PERCENTILES).map(feed.totals()::millisAt)))
            .toList());
  }

  private Report.Chart heap() {
    List<FeedReport.Probe> probes = trial.feeds().get(0).probes();
    return Report.Chart.over(
        "The server's heap",
        "What has survived a collection. It climbs until older garbage is collected too.",
        "Second",
        "Megabytes",
        probes.stream().map(FeedReport.Probe::seconds).toList(),
        List.of(
            Report.Line.of(
                "heap", probes.stream().mapToDouble(probe -> probe.heapBytes() / MEGABYTE))));
  }

  static double offeredPerSecond(TrialReport trial) {
    return trial.plan().feeds().stream().mapToDouble(Plan.Feed::meanPerSecond).sum();
  }

  static String millis(double millis) {
    return or(millis, Figures::millis);
  }

  private static String or(double value, DoubleFunction<String> format) {
    return Double.isNaN(value) ? UNKNOWN : format.apply(value);
  }

  private static String outcome(boolean passed) {
    return passed ? "passed" : "missed";
  }
}
