package dev.setlist.load;

import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * What became of the arrivals that fell due, at one moment.
 *
 * @param latencyMicros from the planned time, of those accepted and of those given up on
 * @param seconds from the start to the plan's end, or to the last acknowledgement if that was later
 */
record Totals(
    long accepted,
    long rejected,
    long failed,
    long unsent,
    Histogram latencyMicros,
    double seconds) {

  static Totals sum(List<Totals> parts) {
    Histogram all = new Histogram(ArrivalCounts.DIGITS);
    parts.forEach(part -> all.add(part.latencyMicros()));
    return new Totals(
        parts.stream().mapToLong(Totals::accepted).sum(),
        parts.stream().mapToLong(Totals::rejected).sum(),
        parts.stream().mapToLong(Totals::failed).sum(),
        parts.stream().mapToLong(Totals::unsent).sum(),
        all,
        parts.stream().mapToDouble(Totals::seconds).max().orElse(0));
  }

  long planned() {
    return accepted + rejected + failed + unsent;
  }

  double errorShare() {
    return (double) (planned() - accepted) / (double) Math.max(1, planned());
  }

  double acceptedPerSecond() {
    return seconds > 0 ? (double) accepted / seconds : 0;
  }

  /** NaN if there is no sample. */
  double millisAt(double percentile) {
    return millisAt(latencyMicros, percentile);
  }

  double meanMillis() {
    return latencyMicros.getTotalCount() == 0 ? Double.NaN : latencyMicros.getMean() / 1000;
  }

  static double millisAt(Histogram micros, double percentile) {
    return micros.getTotalCount() == 0
        ? Double.NaN
        : (double) micros.getValueAtPercentile(percentile) / 1000;
  }
}
