package dev.setlist.engine.live;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Demand;
import dev.setlist.scenario.audience.ChunkedSequence;
import dev.setlist.spi.CountingRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Lets in a generated audience as it falls due, on its own schedule or at a rate that is set. */
final class GeneratedArrivals {
  private static final long NEVER = Long.MAX_VALUE;
  private static final int DRAWN_AT_ONCE = 1024;

  /**
   * @param next where the audience goes on; null if it does not
   */
  record Saved(
      ChunkedSequence.@Nullable Bookmark next,
      @Nullable Double rate,
      double nextTime,
      long draws,
      long drawnUpTo) {}

  private final CountingRandom random;
  private final ChunkedSequence.Reader<Demand> source;
  private ChunkedSequence.Bookmark placeOfNext = ChunkedSequence.Bookmark.START;
  private @Nullable Demand next;
  private @Nullable Double rate;
  private double nextTime;
  private long drawnUpTo;

  GeneratedArrivals(Iterable<Demand> audience, long seed, @Nullable Saved earlier) {
    random = new CountingRandom(new SplittableRandom(seed).split().nextLong());
    ChunkedSequence.Bookmark from =
        earlier == null ? ChunkedSequence.Bookmark.START : earlier.next();
    source =
        from == null
            ? ChunkedSequence.read(List.of(), ChunkedSequence.Bookmark.START)
            : ChunkedSequence.read(audience, from);
    drawNext();
    if (earlier != null) {
      drawnUpTo = earlier.drawnUpTo();
      rate = earlier.rate();
      nextTime = earlier.nextTime();
      random.skipTo(earlier.draws());
    }
  }

  private void drawNext() {
    placeOfNext = source.bookmark();
    next = source.hasNext() ? source.next() : null;
  }

  Saved save() {
    return new Saved(next == null ? null : placeOfNext, rate, nextTime, random.draws(), drawnUpTo);
  }

  boolean hasMore() {
    return next != null;
  }

  long nextArrival() {
    return next == null ? NEVER : rate == null ? next.arrival() : (long) nextTime;
  }

  /** Every demand that arrives before this step has been let in. */
  long drawnUpTo() {
    return drawnUpTo;
  }

  /**
   * Once the run has caught up, adds the next demands that come before {@code until} to the roster.
   */
  List<Demand> letIn(long step, long until, DemandRegistry roster) {
    List<Demand> drawn = new ArrayList<>();
    if (drawnUpTo > step) {
      return drawn;
    }
    long last = step;
    while (nextArrival() < until && (drawn.size() < DRAWN_AT_ONCE || nextArrival() == last)) {
      if (roster.isFull()) {
        throw new Refusal(
            Refusal.Kind.FULL,
            "more demands came than a run holds at once; lower the arrival rate");
      }
      Demand demand = take();
      last = demand.arrival();
      // A posted demand may have taken a generated one's id.
      if (!roster.knows(demand.id())) {
        roster.add(demand);
        drawn.add(demand);
      }
    }
    drawnUpTo = Math.min(until, nextArrival());
    return drawn;
  }

  private Demand take() {
    Demand demand = requireNonNull(next);
    long arrival = nextArrival();
    drawNext();
    if (rate == null) {
      return demand;
    }
    nextTime += gap(rate);
    Demand moved = demand.arrivingAt(arrival);
    return demand.leaves().isEmpty()
        ? moved
        : moved.leavingAt(demand.leaves().getAsLong() - demand.arrival() + arrival);
  }

  @Nullable Double rate() {
    return rate;
  }

  /** From this step on, those who remain come as a Poisson process of so many a step. */
  void setRate(double perStep, long step) {
    rate = perStep;
    nextTime = (double) step + gap(perStep);
  }

  void close() {

    next = null;
  }

  private double gap(double perStep) {
    return perStep == 0
        ? Double.POSITIVE_INFINITY
        : -StrictMath.log1p(-random.nextDouble()) / perStep;
  }
}
