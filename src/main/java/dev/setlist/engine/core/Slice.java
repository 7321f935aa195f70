package dev.setlist.engine.core;

import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * What a coordinator did since its previous slice.
 *
 * @param picks one for each step, in order
 * @param outcomes one for each demand that left, in order
 * @param stepNanos the duration of each step that placed an item
 */
public record Slice(List<Pick> picks, List<Outcome> outcomes, long[] stepNanos) {

  /** Collects one slice after another. */
  static final class Builder implements StepListener {
    private final LongArrayList stepNanos = new LongArrayList();
    private List<Pick> picks = new ArrayList<>();
    private List<Outcome> outcomes = new ArrayList<>();
    private long stepStartNanos;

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
      Slice slice = new Slice(picks, outcomes, stepNanos.toLongArray());
      picks = new ArrayList<>();
      outcomes = new ArrayList<>();
      stepNanos.clear();
      return slice;
    }
  }
}
