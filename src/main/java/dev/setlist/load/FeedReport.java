package dev.setlist.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one feed has fared.
 *
 * @param causes why arrivals were not accepted, and how many for each reason
 * @param vitals the server's latest word on the run; a missing node if there is none
 * @param utilityPerDemand NaN until the run has finished
 * @param serverAccepted the server's own count at the end, if it gave one
 */
record FeedReport(
    ArrivalKind kind,
    @Nullable String run,
    Totals totals,
    List<ArrivalCounts.Period> periods,
    Map<String, Long> causes,
    Pacer.Lateness lateness,
    JsonNode vitals,
    List<Probe> probes,
    double utilityPerDemand,
    @Nullable Long serverAccepted) {

  /** The server's state at one time. */
  record Probe(double seconds, double heapBytes, double clockLagMillis) {}

  /** A request that got no answer may have been applied all the same. */
  boolean countsAgree() {
    return serverAccepted == null
        || (serverAccepted >= totals.accepted()
            && serverAccepted <= totals.accepted() + totals.failed());
  }

  /** A figure of the vitals, or NaN. */
  double vital(String pointer) {
    return vitals.at(pointer).asDouble(Double.NaN);
  }
}
