package dev.setlist.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Phrases;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of one feed.
 *
 * @param failures the number of arrivals that were not accepted, by cause
 * @param vitals the latest reply of the run's {@code /vitals} route; a missing node if there is
 *     none
 * @param utilityPerDemand NaN until the run has finished
 * @param serverAccepted the server's final count of arrivals, or null if it gave none
 */
record FeedReport(
    ArrivalKind kind,
    @Nullable String run,
    Totals totals,
    List<ArrivalCounts.Period> periods,
    List<ArrivalCounts.Failure> failures,
    List<RateChange> rateChanges,
    Pacer.Lateness lateness,
    JsonNode vitals,
    List<Probe> probes,
    double utilityPerDemand,
    @Nullable Long serverAccepted) {

  /** From this second on, the feed had this rate in place of its plan. */
  record RateChange(double seconds, double perSecond) {
    String inWords() {
      return Phrases.format("to %s after %.1f s", Units.written(perSecond), seconds);
    }
  }

  /** One sample of the server's state. */
  record Probe(double seconds, double heapBytes, double clockLagMillis) {}

  /** Whether the server's count matches ours. The server may have applied requests that failed. */
  boolean countsAgree() {
    return serverAccepted == null
        || (serverAccepted >= totals.accepted()
            && serverAccepted <= totals.accepted() + totals.failed());
  }

  String counts() {
    String sentence = "The server acknowledged %,d %s, but counts %,d";
    return Phrases.format(sentence, totals.accepted(), kind.id(), serverAccepted);
  }

  String rateChangeNote() {
    List<String> changes = rateChanges.stream().map(RateChange::inWords).toList();
    return "The rate of " + kind.id() + " was changed " + String.join(", ", changes) + ".";
  }

  /** A sentence for each cause of failure. */
  List<String> failureNotes() {
    String noun = kind.id().replaceFirst("s$", "");
    return failures.stream()
        .map(
            each ->
                "Not accepted: %s (%s)."
                    .formatted(Figures.count(each.arrivals(), noun), each.cause()))
        .toList();
  }

  /** The number at this JSON pointer in the vitals, or NaN. */
  double vital(String pointer) {
    return vitals.at(pointer).asDouble(Double.NaN);
  }
}
