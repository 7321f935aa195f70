package dev.setlist.load;

import dev.setlist.server.report.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The results of one trial.
 *
 * @param generatorCores the average number of cores that the generator used
 * @param progress from 0 to 1, or null once the trial has ended
 * @param unreachable whether no run could be started
 * @param problem the failure that makes the test invalid, whatever it measured
 */
public record TrialReport(
    Plan plan,
    String url,
    List<FeedReport> feeds,
    ViewerPool.Count viewers,
    double generatorCores,
    @Nullable Double progress,
    boolean interrupted,
    boolean unreachable,
    @Nullable String problem) {
  /** If fewer than this share of arrivals are late, the 99th percentile is not affected. */
  private static final double LATE_SHARE_LIMIT = 0.01;

  Totals total() {
    return Totals.sum(feeds.stream().map(FeedReport::totals).toList());
  }

  double offeredPerSecond() {
    return plan.feeds().stream().mapToDouble(Plan.Feed::meanPerSecond).sum();
  }

  List<Threshold.Check> checks() {
    Totals total = total();
    return plan.thresholds().stream().map(threshold -> threshold.check(total)).toList();
  }

  /** The reasons that the trial failed; empty if it passed. */
  List<String> failures() {
    List<String> failures = new ArrayList<>(Stream.ofNullable(problem).toList());
    if (problem == null && interrupted && total().planned() == 0) {
      return List.of("The test was stopped before anything was measured");
    }
    feeds.stream()
        .filter(feed -> !feed.countsAgree())
        .map(FeedReport::counts)
        .forEach(failures::add);
    for (Threshold.Check check : checks()) {
      if (!check.passed() && !unreachable) {
        failures.add("Missed " + check.threshold().text() + " with " + check.formatted());
      }
    }
    return failures;
  }

  /** Whether it has ended, and was not stopped. */
  boolean isWhole() {
    return progress == null && !interrupted;
  }

  boolean passed() {
    return failures().isEmpty();
  }

  boolean generatorWasTheBottleneck() {
    return lateShare(Pacer.Lateness::byGenerator) > LATE_SHARE_LIMIT;
  }

  /** Caveats for reading the figures. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (interrupted && problem == null) {
      notes.add(
          "The test was stopped early; the figures cover the arrivals that were due by then.");
    }
    if (generatorWasTheBottleneck()) {
      notes.add(
          "The generator was a bottleneck: it was over 50 ms late with "
              + Figures.percent(lateShare(Pacer.Lateness::byGenerator))
              + " of the arrivals, and that counts in their latency. Raise the batch size, or run"
              + " the generator on another machine.");
    }
    if (lateShare(Pacer.Lateness::byConnections) > LATE_SHARE_LIMIT) {
      notes.add(
          Figures.percent(lateShare(Pacer.Lateness::byConnections))
              + " of the arrivals waited in the generator, while all "
              + Figures.count(plan.requests().connections(), "connection")
              + " waited for replies.");
    }
    notes.addAll(rateChanges());
    if (viewers.connected() < viewers.planned() && progress == null && !unreachable) {
      notes.add("Only " + viewers.connected() + " of " + viewers.planned() + " viewers connected.");
    }
    return notes;
  }

  /** A sentence for each feed whose rate was changed. */
  List<String> rateChanges() {
    return feeds.stream()
        .filter(feed -> !feed.rateChanges().isEmpty())
        .map(FeedReport::rateChangeNote)
        .toList();
  }

  private double lateShare(ToLongFunction<Pacer.Lateness> late) {
    return (double) feeds.stream().map(FeedReport::lateness).mapToLong(late).sum()
        / (double) Math.max(1, feeds.stream().mapToLong(feed -> feed.totals().planned()).sum());
  }
}
