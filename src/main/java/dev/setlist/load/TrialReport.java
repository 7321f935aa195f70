package dev.setlist.load;

import dev.setlist.experiment.report.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one pass through a plan has gone.
 *
 * @param generatorCores the processors that the generator itself kept busy
 * @param progress from 0 to 1, or null once it is over
 * @param unreachable whether no run could be started
 * @param problem why the test does not count, whatever its figures
 */
record TrialReport(
    Plan plan,
    String url,
    List<FeedReport> feeds,
    ViewerPool.Count viewers,
    double generatorCores,
    @Nullable Double progress,
    boolean interrupted,
    boolean unreachable,
    @Nullable String problem) {
  /** Below this share of the arrivals, lateness does not reach the 99th percentile. */
  private static final double NOTABLE_SHARE = 0.01;

  Totals total() {
    return Totals.sum(feeds.stream().map(FeedReport::totals).toList());
  }

  List<Threshold.Check> checks() {
    Totals total = total();
    return plan.thresholds().stream().map(threshold -> threshold.check(total)).toList();
  }

  /** Why it did not pass; nothing if it did. */
  List<String> faults() {
    List<String> faults = new ArrayList<>(Stream.ofNullable(problem).toList());
    if (problem == null && interrupted && total().planned() == 0) {
      return List.of("It was stopped before anything was measured");
    }
    feeds.stream()
        .filter(feed -> !feed.countsAgree())
        .forEach(
            feed ->
                faults.add(
                    String.format(
                        Locale.ROOT,
                        "The server acknowledged %,d %s, but counts %,d",
                        feed.totals().accepted(),
                        feed.kind().id(),
                        feed.serverAccepted())));
    checks().stream()
        .filter(check -> !check.passed() && !unreachable)
        .forEach(
            check -> faults.add("Missed " + check.threshold().text() + " with " + check.shown()));
    return faults;
  }

  boolean passed() {
    return faults().isEmpty();
  }

  boolean generatorWasTheBottleneck() {
    return lateShare(Pacer.Lateness::byGenerator) > NOTABLE_SHARE;
  }

  /** What a reader must know to judge the figures. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (interrupted && problem == null) {
      notes.add("The test was stopped early; these are the arrivals that had fallen due.");
    }
    if (generatorWasTheBottleneck()) {
      notes.add(
          "The generator was a bottleneck: it was over 50 ms late with "
              + Figures.percent(lateShare(Pacer.Lateness::byGenerator))
              + " of the arrivals, and that counts in their latency. Raise the batch, or run it on"
              + " another machine.");
    }
    if (lateShare(Pacer.Lateness::byConnections) > NOTABLE_SHARE) {
      notes.add(
          Figures.percent(lateShare(Pacer.Lateness::byConnections))
              + " of the arrivals waited in the generator, while all "
              + Figures.count(plan.connections(), "connection")
              + " awaited answers.");
    }
    for (FeedReport feed : feeds) {
      feed.causes()
          .forEach(
              (cause, count) ->
                  notes.add(
                      "Not accepted: "
                          + Figures.count(count, feed.kind().id().replaceFirst("s$", ""))
                          + " ("
                          + cause
                          + ")."));
    }
    if (viewers.connected() < viewers.planned() && progress == null && !unreachable) {
      notes.add("Only " + viewers.connected() + " of " + viewers.planned() + " viewers got in.");
    }
    return notes;
  }

  private double lateShare(ToLongFunction<Pacer.Lateness> late) {
    return (double) feeds.stream().map(FeedReport::lateness).mapToLong(late).sum()
        / (double) Math.max(1, feeds.stream().mapToLong(feed -> feed.totals().planned()).sum());
  }
}
