package dev.setlist.load;

import dev.setlist.server.report.Report;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Builds the charts of a load test's report. */
final class LoadCharts {
  private static final double[] PERCENTILES = {0, 50, 75, 90, 99, 99.9, 100};

  private final TrialReport trial;

  LoadCharts(TrialReport trial) {
    this.trial = trial;
  }

  List<Report.Chart> all() {
    List<Report.Chart> charts = new ArrayList<>();
    trial.feeds().forEach(feed -> charts.addAll(List.of(rates(feed), latencyOverTime(feed))));
    charts.addAll(List.of(distribution(), heap()));
    return charts;
  }

  private static Report.Chart rates(FeedReport feed) {
    return overTime(
        feed,
        "Offered and achieved: " + feed.kind().id(),
        "While the server keeps up, the first two lines overlap.",
        "Arrivals per second",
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
        "Each arrival counts at its planned time, even if it was sent later.",
        "Milliseconds",
        List.of(
            line("p50", feed, ArrivalCounts.Period::p50),
            line("p99", feed, ArrivalCounts.Period::p99),
            line("max", feed, ArrivalCounts.Period::max)));
  }

  private static Report.Chart overTime(
      FeedReport feed, String title, String hint, String y, List<Report.Line> lines) {
    return Report.Chart.numeric(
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
    return Report.Chart.categorical(
        "Latency distribution",
        "The time within which each percentage of the arrivals was acknowledged.",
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
                        DoubleStream.of(PERCENTILES).map(feed.totals()::percentileMillis)))
            .toList());
  }

  private Report.Chart heap() {
    List<FeedReport.Probe> probes = trial.feeds().get(0).probes();
    return Report.Chart.numeric(
        "The server's heap",
        "The heap in use after garbage collection. It rises until the old generation is collected.",
        "Second",
        "Megabytes",
        probes.stream().map(FeedReport.Probe::seconds).toList(),
        List.of(
            Report.Line.of(
                "heap",
                probes.stream().mapToDouble(probe -> probe.heapBytes() / LoadTables.MEGABYTE))));
  }
}
