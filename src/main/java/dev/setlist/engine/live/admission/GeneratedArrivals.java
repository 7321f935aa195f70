package dev.setlist.engine.live.admission;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Demand;
import dev.setlist.scenario.audience.ChunkedSequence;
import dev.setlist.spi.CountingRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Draws a generated audience as it falls due, at its own arrival steps or at a set rate. */
public final class GeneratedArrivals {
  private static final long NEVER = Long.MAX_VALUE;
  private static final int MAX_DRAWN_AT_ONCE = 1024;

  /**
   * What a checkpoint holds of this.
   *
   * @param next the position of the next demand, or null if there is none
   */
  public record Saved(
      ChunkedSequence.@Nullable Bookmark next,
      @Nullable Double rate,
      double nextTime,
      long draws,
      long drawnUpTo) {}

  private final CountingRandom random;
  private final ChunkedSequence.Reader<Demand> source;
  private ChunkedSequence.Bookmark positionOfNext = ChunkedSequence.Bookmark.START;
  private @Nullable Demand next;
  private @Nullable Double rate;
  private double nextTime;
  private long drawnUpTo;

  public GeneratedArrivals(Iterable<Demand> audience, long seed, @Nullable Saved saved) {
    random = new CountingRandom(new SplittableRandom(seed).split().nextLong());
    ChunkedSequence.Bookmark from = saved == null ? ChunkedSequence.Bookmark.START : saved.next();
    source =
        from == null
            ? ChunkedSequence.read(List.of(), ChunkedSequence.Bookmark.START)
            : ChunkedSequence.read(audience, from);
    readNext();
    if (saved != null) {
      drawnUpTo = saved.drawnUpTo();
      rate = saved.rate();
      nextTime = saved.nextTime();
      random.skipTo(saved.draws());
    }
  }

  private void readNext() {
    positionOfNext = source.bookmark();
    next = source.hasNext() ? source.next() : null;
  }

  public Saved save() {
    return new Saved(
        next == null ? null : positionOfNext, rate, nextTime, random.draws(), drawnUpTo);
  }

  public boolean hasMore() {
    return next != null;
  }

  public long nextArrival() {
    return next == null ? NEVER : rate == null ? next.arrival() : (long) nextTime;
  }

  /** Every demand that arrives before this step has been drawn. */
  public long drawnUpTo() {
    return drawnUpTo;
  }

  /**
   * Registers and returns the next demands that arrive before {@code until}. Draws nothing until
   * the run has reached {@link #drawnUpTo}, and never splits the demands of one step.
   */
  public List<Demand> draw(long step, long until, DemandRegistry registry, Runnable requireMemory) {
    List<Demand> drawn = new ArrayList<>();
    if (drawnUpTo > step) {
      return drawn;
    }
    long last = step;
    while (nextArrival() < until && (drawn.size() < MAX_DRAWN_AT_ONCE || nextArrival() == last)) {
      if (registry.isFull()) {
        throw new Refusal(
            Refusal.Kind.TOO_LARGE,
            "more demands came than a run holds at once; lower the arrival rate");
      }
      Demand demand = take();
      last = demand.arrival();
      // A posted demand may have taken a generated one's id.
      if (!registry.knows(demand.id())) {
        registry.add(demand);
        drawn.add(demand);
        requireMemory.run();
      }
    }
    drawnUpTo = Math.min(until, nextArrival());
    return drawn;
  }

  private Demand take() {
    Demand demand = requireNonNull(next);
    long arrival = nextArrival();
    readNext();
    if (rate == null) {
      return demand;
    }
    nextTime += gap(rate);
    Demand moved = demand.arrivingAt(arrival);
    return demand.leaves().isEmpty()
        ? moved
        : moved.leavingAt(demand.leaves().getAsLong() - demand.arrival() + arrival);
  }

  public @Nullable Double rate() {
    return rate;
  }

  /** From {@code step} on, the remaining demands arrive as a Poisson process with this rate. */
  public void setRate(double perStep, long step) {
    rate = perStep;
    nextTime = (double) step + gap(perStep);
  }

  public void close() {

    next = null;
  }

  private double gap(double perStep) {
    return perStep == 0
        ? Double.POSITIVE_INFINITY
        : -StrictMath.log1p(-random.nextDouble()) / perStep;
  }
}
