package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The results of a load test, while it runs or after it ends.
 *
 * @param trial the trial to show: the latest, or the best once a search has ended
 * @param search the finished trials of a search for the highest rate; null if this is not a search
 * @param phase what the test is doing; null once it has ended
 * @param warmUpAccepted arrivals accepted during the warm-up, which no other figure includes
 */
public record LoadReport(
    TrialReport trial,
    @Nullable List<TrialReport> search,
    @Nullable String phase,
    long warmUpAccepted,
    boolean interrupted) {

  /** A test that is under way, or was cut short, has not passed. */
  public boolean passed() {
    return isComplete() && trial.passed();
  }

  boolean isComplete() {
    return phase == null && !interrupted;
  }

  public byte[] json() {
    return (LoadJson.of(this) + "\n").getBytes(UTF_8);
  }

  /** The progress line for a terminal. */
  public String progressLine() {
    Totals total = trial.total();
    double rate =
        trial.feeds().stream()
            .map(FeedReport::periods)
            .mapToDouble(
                periods -> periods.isEmpty() ? 0 : periods.get(periods.size() - 1).accepted())
            .sum();
    return Phrases.format(
        "%s %3.0f%%  %s/s  p99 %s  accepted %,d  not accepted %,d",
        phase,
        100 * Objects.requireNonNullElse(trial.progress(), 1.0),
        Figures.whole(rate),
        LoadTables.millis(total.percentileMillis(99)),
        total.accepted(),
        total.planned() - total.accepted());
  }

  public Report toReport() {
    Plan plan = trial.plan();
    String batches =
        plan.requests().batch() == 1
            ? "one arrival"
            : "up to " + Figures.whole(plan.requests().batch()) + " arrivals";
    String subtitle =
        (phase == null ? "" : phase + ": ")
            + (trial.isWhole() ? "" : secondsDone() + " of ")
            + Figures.digits(Units.seconds(plan.duration()), 2)
            + " s against %s, %s per request, seed %s".formatted(trial.url(), batches, plan.seed());
    return new Report(
        plan.name(),
        subtitle,
        phase == null ? null : Objects.requireNonNullElse(trial.progress(), 1.0),
        phase == null ? verdict() : null,
        null,
        phase == null ? notes() : trial.rateChanges(),
        tiles(),
        new LoadCharts(trial).all(),
        new LoadTables(trial).all(search));
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>(trial.notes());
    if (search != null
        && search.stream().anyMatch(each -> !each.passed() && each.generatorWasTheBottleneck())) {
      notes.add(
          "At some rates that failed, the generator was a bottleneck: the server itself may accept"
              + " more.");
    }
    return notes;
  }

  private Report.Verdict verdict() {
    if (search != null && trial.interrupted() && trial.problem() == null) {
      return new Report.Verdict(false, "The search was stopped before any rate had passed.");
    }
    if (interrupted && trial.problem() == null) {
      return new Report.Verdict(false, howFarItGot());
    }
    if (!passed()) {
      boolean searched = search != null && trial.problem() == null;
      String start = searched ? "No rate passed. " : "Failed. ";
      return new Report.Verdict(false, start + String.join(". ", trial.failures()) + ".");
    }
    if (search != null) {
      String rate = Figures.whole(trial.offeredPerSecond());
      return new Report.Verdict(true, "The highest rate that passed is " + rate + "/s.");
    }
    Totals total = trial.total();
    String acceptance =
        total.errorRate() == 0
            ? "All " + Figures.whole((double) total.accepted()) + " arrivals were accepted."
            : Figures.percent(total.errorRate()) + " of the arrivals were not accepted.";
    String passed = trial.rateChanges().isEmpty() ? "Passed. " : "Passed at a changed rate. ";
    return trial.plan().thresholds().isEmpty()
        ? new Report.Verdict(total.errorRate() == 0, acceptance)
        : new Report.Verdict(true, passed + acceptance);
  }

  private String howFarItGot() {
    if (search != null && trial.passed()) {
      String rate = Figures.whole(trial.offeredPerSecond());
      return "The search was stopped early. " + rate + "/s had passed, and a higher rate may.";
    }
    String planned = Figures.digits(Units.seconds(trial.plan().duration()), 2);
    return Stream.concat(
            Stream.of(
                "Stopped after " + secondsDone() + " of " + planned + " s, so it has not passed"),
            trial.failures().stream())
        .collect(Collectors.joining(". ", "", "."));
  }

  private String secondsDone() {
    return Figures.digits(
        Math.min(trial.total().seconds(), Units.seconds(trial.plan().duration())), 2);
  }

  /** The parts of the arrivals that were not accepted. */
  private static String unaccepted(Totals total) {
    Map<String, Long> parts = new LinkedHashMap<>();
    parts.put("rejected", total.rejected());
    parts.put("failed", total.failed());
    parts.put("unsent", total.unsent());
    parts.put("still waiting", total.waiting());
    parts.values().removeIf(count -> count == 0);
    return parts.isEmpty()
        ? "none of " + Figures.whole((double) total.planned())
        : parts.entrySet().stream()
            .map(part -> Figures.whole((double) part.getValue()) + " " + part.getKey())
            .collect(Collectors.joining(", "));
  }

  private List<Report.Tile> tiles() {
    Totals total = trial.total();
    String rate = Figures.whole(total.acceptedPerSecond());
    String accepted = Figures.whole((double) total.accepted());
    DoubleFunction<String> latency = at -> LoadTables.millis(total.percentileMillis(at));
    return List.of(
        new Report.Tile("Accepted a second", rate, accepted + " in total"),
        new Report.Tile("Median latency", latency.apply(50), "from the planned time"),
        new Report.Tile("99th percentile", latency.apply(99), latency.apply(100) + " at most"),
        new Report.Tile("Not accepted", Figures.percent(total.errorRate()), unaccepted(total)));
  }
}
