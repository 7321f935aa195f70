package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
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

  public boolean passed() {
    return trial.passed() && (search == null || !trial.interrupted());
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
    if (interrupted && !trial.interrupted()) {
      notes.add("The search was stopped early, so a higher rate may pass.");
    }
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

  private List<Report.Tile> tiles() {
    Totals total = trial.total();
    String rate = Figures.whole(total.acceptedPerSecond());
    String accepted = Figures.whole((double) total.accepted());
    String rejected = Figures.whole((double) total.rejected());
    DoubleFunction<String> latency = at -> LoadTables.millis(total.percentileMillis(at));
    return List.of(
        new Report.Tile("Accepted a second", rate, accepted + " in total"),
        new Report.Tile("Median latency", latency.apply(50), "from the planned time"),
        new Report.Tile("99th percentile", latency.apply(99), latency.apply(100) + " at most"),
        new Report.Tile(
            "Not accepted", Figures.percent(total.errorRate()), rejected + " rejected"));
  }
}
