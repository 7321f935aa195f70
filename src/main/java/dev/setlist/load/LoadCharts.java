package dev.setlist.load;

import dev.setlist.load.ArrivalCounts.Period;
import dev.setlist.server.report.Report;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Builds the charts of a load test's report. */
record LoadCharts(TrialReport trial) {
  private static final double[] PERCENTILES = {0, 50, 75, 90, 99, 99.9, 100};

  List<Report.Chart> all() {
    List<Report.Chart> charts = new ArrayList<>();
    trial.feeds().forEach(feed -> charts.addAll(List.of(rates(feed), latencyOverTime(feed))));
    charts.addAll(List.of(distribution(), heap()));
    return charts;
  }

  private static Report.Chart rates(FeedReport feed) {
    return overTime(
        feed,
        "Offered and achieved",
        "While the server keeps up, the first two lines overlap.",
        "Arrivals per second",
        line("accepted", feed, Period::accepted),
        line("offered", feed, Period::offered),
        line("rejected", feed, Period::rejected),
        line("failed or unsent", feed, Period::lost));
  }

  private static Report.Chart latencyOverTime(FeedReport feed) {
    return overTime(
        feed,
        "Latency over time",
        "Each arrival counts at its planned time, even if it was sent later.",
        "Milliseconds",
        line("p50", feed, Period::p50),
        line("p99", feed, Period::p99),
        line("max", feed, Period::max));
  }

  private static Report.Chart overTime(
      FeedReport feed, String title, String hint, String y, Report.Line... lines) {
    List<Double> seconds = feed.periods().stream().map(Period::endSeconds).toList();
    return Report.Chart.numeric(
        title + ": " + feed.kind().id(), hint, "Second", y, seconds, List.of(lines));
  }

  private static Report.Line line(
      String name, FeedReport feed, Function<Period, @Nullable Double> value) {
    return new Report.Line(name, feed.periods().stream().<@Nullable Double>map(value).toList());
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
        trial.feeds().stream().map(LoadCharts::percentiles).toList());
  }

  private static Report.Line percentiles(FeedReport feed) {
    return Report.Line.of(
        feed.kind().id(), DoubleStream.of(PERCENTILES).map(feed.totals()::percentileMillis));
  }

  private Report.Chart heap() {
    List<FeedReport.Probe> probes = trial.feeds().get(0).probes();
    DoubleStream megabytes =
        probes.stream().mapToDouble(probe -> probe.heapBytes() / LoadTables.MEGABYTE);
    return Report.Chart.numeric(
        "The server's heap",
        "The heap in use after garbage collection. It rises until the old generation is collected.",
        "Second",
        "Megabytes",
        probes.stream().map(FeedReport.Probe::seconds).toList(),
        List.of(Report.Line.of("heap", megabytes)));
  }
}
