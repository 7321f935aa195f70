package dev.setlist.engine.core;

import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolChanges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an audience did since its previous slice.
 *
 * @param picks one for each step, in order
 * @param outcomes one for each demand that left, in order
 * @param items pairs of an offset into {@code picks} and the catalog index of the item there
 * @param details one for each pick that has an item
 * @param stepNanos the duration of each step that placed an item
 * @param pool what the pool did, or null if the run has none or it did nothing
 */
public record Slice(
    List<Pick> picks,
    List<Outcome> outcomes,
    int[] items,
    List<PickDetail> details,
    long[] stepNanos,
    Pool.@Nullable Report pool) {

  /** Collects one slice after another. */
  static final class Builder implements StepListener {
    private final LongArrayList stepNanos = new LongArrayList();
    private List<Pick> picks = new ArrayList<>();
    private List<Outcome> outcomes = new ArrayList<>();
    private long stepStartNanos;
    private final IntArrayList items = new IntArrayList();
    private List<PickDetail> details = new ArrayList<>();
    private final PoolChanges poolChanges = new PoolChanges();
    private final List<ArrivalOrder.Late> late = new ArrayList<>();
    private Pool.@Nullable Report lastReport;

    /** Call it before {@link #picked}, for a step that places an item. */
    void placing(int item, PickDetail detail) {
      details.add(detail);
      items.add(picks.size());
      items.add(item);
    }

    @Override
    public void pooled(Pool.Report report) {
      poolChanges.addAll(report.changes());
      late.addAll(report.late());
      lastReport = report;
    }

    void startTiming(long nowNanos) {
      stepStartNanos = nowNanos;
    }

    @Override
    public void picked(Pick pick) {
      picks.add(pick);
      long now = System.nanoTime();
      if (pick.item() != null) {
        stepNanos.add(now - stepStartNanos);
      }
      stepStartNanos = now;
    }

    @Override
    public void left(Outcome outcome) {
      outcomes.add(outcome);
    }

    /** Returns the collected slice and starts an empty one. */
    Slice take() {
      Pool.Report pool =
          lastReport == null
              ? null
              : new Pool.Report(
                  poolChanges.take(),
                  List.copyOf(late),
                  lastReport.nextChange(),
                  lastReport.counts());
      Slice slice =
          new Slice(picks, outcomes, items.toIntArray(), details, stepNanos.toLongArray(), pool);
      items.clear();
      details = new ArrayList<>();
      late.clear();
      lastReport = null;
      picks = new ArrayList<>();
      outcomes = new ArrayList<>();
      stepNanos.clear();
      return slice;
    }
  }
}
