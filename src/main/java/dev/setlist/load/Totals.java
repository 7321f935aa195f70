package dev.setlist.load;

import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * A snapshot of the outcomes of the arrivals that have been due so far.
 *
 * @param waiting those that are due and have no outcome yet; 0 once the test has ended
 * @param latencyMicros measured from the planned time, for accepted, timed-out and dropped arrivals
 * @param seconds from the start to the plan's end, or to the last acknowledgement if that was later
 */
record Totals(
    long accepted,
    long rejected,
    long failed,
    long unsent,
    long waiting,
    Histogram latencyMicros,
    double seconds) {

  static final List<String> PERCENTILES = List.of("p50", "p90", "p99", "p99.9", "max");

  static Totals sum(List<Totals> parts) {
    Histogram all = new Histogram(ArrivalCounts.DIGITS);
    parts.forEach(part -> all.add(part.latencyMicros()));
    return new Totals(
        parts.stream().mapToLong(Totals::accepted).sum(),
        parts.stream().mapToLong(Totals::rejected).sum(),
        parts.stream().mapToLong(Totals::failed).sum(),
        parts.stream().mapToLong(Totals::unsent).sum(),
        parts.stream().mapToLong(Totals::waiting).sum(),
        all,
        parts.stream().mapToDouble(Totals::seconds).max().orElse(0));
  }

  long planned() {
    return accepted + rejected + failed + unsent + waiting;
  }

  double errorRate() {
    return (double) (planned() - accepted) / (double) Math.max(1, planned());
  }

  double acceptedPerSecond() {
    return seconds > 0 ? (double) accepted / seconds : 0;
  }

  /** NaN if there is no sample. */
  double percentileMillis(double percentile) {
    return percentileMillis(latencyMicros, percentile);
  }

  /** The latency called mean, max, or a percentile such as p99.9. NaN if there is no sample. */
  double latencyMillis(String measure) {
    return switch (measure) {
      case "mean" ->
          latencyMicros.getTotalCount() == 0 ? Double.NaN : latencyMicros.getMean() / 1000;
      case "max" -> percentileMillis(100);
      default -> percentileMillis(Double.parseDouble(measure.substring(1)));
    };
  }

  static double percentileMillis(Histogram micros, double percentile) {
    return micros.getTotalCount() == 0
        ? Double.NaN
        : (double) micros.getValueAtPercentile(percentile) / 1000;
  }
}
