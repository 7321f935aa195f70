package dev.setlist.policy.pool;

import dev.setlist.spi.Feature;

/** What the demands would gain from one feature, now and on average over the latest steps. */
final class FeatureWorth {
  /** About how many steps the average covers. */
  private static final double MEMORY_STEPS = 100;

  /** A feature that no demand has wanted for so long counts as never wanted. */
  private static final long FORGOTTEN_AFTER_STEPS = 300;

  /** The component names are stored. */
  record Saved(Feature feature, double waiting, int demands, double average, long changedAt) {}

  final Feature feature;

  /** How many held items have the feature. */
  int holders;

  private double waiting;
  private int demands;
  private double average;
  private long changedAt;

  FeatureWorth(Feature feature) {
    this.feature = feature;
  }

  FeatureWorth(Saved saved) {
    feature = saved.feature();
    waiting = saved.waiting();
    demands = saved.demands();
    average = saved.average();
    changedAt = saved.changedAt();
  }

  /** Replaces one demand's gain. A gain of 0 stands for a demand that does not want the feature. */
  void change(double before, double after, long step) {
    if (before != after) {
      average = average(step);
      changedAt = step;
      demands += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
      waiting = demands == 0 ? 0 : Math.max(0, waiting - before + after);
    }
  }

  /** The gains of the active demands, summed. */
  double waiting() {
    return waiting;
  }

  double average(long step) {
    return isForgotten(step)
        ? 0
        : waiting
            + (average - waiting) * StrictMath.exp((double) (changedAt - step) / MEMORY_STEPS);
  }

  boolean isForgotten(long step) {
    return demands == 0 && (average == 0 || step - changedAt > FORGOTTEN_AFTER_STEPS);
  }

  Saved save() {
    return new Saved(feature, waiting, demands, average, changedAt);
  }
}
