package dev.setlist.engine.live;

import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.Turnout;
import java.util.Arrays;
import java.util.List;

/** One policy's running totals. */
final class PolicyTotals {
  private final long[] satisfaction = new long[Satisfaction.BINS];
  private Turnout turnout = Turnout.NONE;
  private double utility;
  private long lastSlotEnd;

  void add(Pick pick) {
    utility += pick.gain();
  }

  void set(Standing standing) {
    utility = standing.utility();
  }

  void add(Outcome outcome) {
    turnout = turnout.plus(outcome);
    satisfaction[Satisfaction.bin(outcome)]++;
    lastSlotEnd = Math.max(lastSlotEnd, outcome.demand().end());
  }

  double utility() {
    return utility;
  }

  Status.Racer status(Scenario scenario) {
    return new Status.Racer(scenario.policy(), utility, turnout);
  }

  List<Long> satisfaction() {
    return Arrays.stream(satisfaction).boxed().toList();
  }

  /** One past the last slot of any demand that has left. */
  long lastSlotEnd() {
    return lastSlotEnd;
  }

  record Saved(double utility, Turnout turnout, long[] satisfaction, long lastSlotEnd) {}

  Saved save() {
    return new Saved(utility, turnout, satisfaction.clone(), lastSlotEnd);
  }

  void restore(Saved saved) {
    utility = saved.utility();
    turnout = saved.turnout();
    System.arraycopy(saved.satisfaction(), 0, satisfaction, 0, satisfaction.length);
    lastSlotEnd = saved.lastSlotEnd();
  }
}
