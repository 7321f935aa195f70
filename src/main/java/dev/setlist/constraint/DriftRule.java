package dev.setlist.constraint;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Rule;

/** Follows how far a player is behind the schedule, for {@link TrueLengths}. It bars nothing. */
public final class DriftRule implements Rule {
  private final Catalog catalog;
  private final StepClock clock;
  private final long marginMillis;
  private long driftMillis;

  DriftRule(TrueLengths rule, Scenario scenario) {
    catalog = scenario.catalog();
    clock = scenario.clock().orElse(StepClock.of(1));
    marginMillis = Math.round(1000 * clock.seconds(rule.margin()));
  }

  public long marginMillis() {
    return marginMillis;
  }

  public long driftMillis() {
    return driftMillis;
  }

  /** What a play of the item adds to the drift. */
  public long excessMillis(int item) {
    return clock.excessMillis(catalog.get(item));
  }

  /** Whether the item leaves the drift in the middle half of the margin, or no further from it. */
  public boolean keepsTime(int item) {
    return distance(driftMillis + excessMillis(item)) <= distance(driftMillis);
  }

  private long distance(long drift) {
    return Math.max(0, Math.abs(drift - marginMillis / 2) - marginMillis / 4);
  }

  @Override
  public boolean allows(int item, long step) {
    return true;
  }

  @Override
  public void advance(int item, long step) {
    driftMillis += item == NONE ? 0 : excessMillis(item);
  }

  @Override
  public void pinned(int item) {
    driftMillis += excessMillis(item);
  }

  @Override
  public double[] save() {
    return new double[] {(double) driftMillis};
  }

  @Override
  public void restore(double[] saved) {
    driftMillis = (long) saved[0];
  }
}
