package dev.setlist.engine.live;

import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** One policy's running totals. */
final class PolicyTotals {
  private final long[] satisfaction = new long[Satisfaction.BINS];
  private Turnout turnout = Turnout.NONE;

  /** Null if store format 1 did not keep it, and it cannot be counted again. */
  private @Nullable TimeSpent timeSpent = TimeSpent.NONE;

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
    timeSpent = timeSpent == null ? null : timeSpent.plus(outcome);
    satisfaction[Satisfaction.bin(outcome)]++;
    lastSlotEnd = Math.max(lastSlotEnd, outcome.demand().end());
  }

  double utility() {
    return utility;
  }

  Status.PolicyStatus status(Scenario scenario) {
    return new Status.PolicyStatus(scenario.policy(), utility, turnout, timeSpent);
  }

  List<Long> satisfaction() {
    return Arrays.stream(satisfaction).boxed().toList();
  }

  /** One past the last slot of any demand that has left. */
  long lastSlotEnd() {
    return lastSlotEnd;
  }

  record Saved(
      double utility,
      Turnout turnout,
      long[] satisfaction,
      long lastSlotEnd,
      @Nullable TimeSpent timeSpent) {}

  Saved save() {
    return new Saved(utility, turnout, satisfaction.clone(), lastSlotEnd, timeSpent);
  }

  void restore(Saved saved) {
    utility = saved.utility();
    turnout = saved.turnout();
    System.arraycopy(saved.satisfaction(), 0, satisfaction, 0, satisfaction.length);
    lastSlotEnd = saved.lastSlotEnd();
    timeSpent = turnout.demands() == 0 ? TimeSpent.NONE : saved.timeSpent();
  }

  /** Counts the time spent from the demands that have left, if they are all still known. */
  void recountIfUnknown(Supplier<Optional<? extends Iterable<Demand>>> departed) {
    if (timeSpent == null) {
      timeSpent =
          departed
              .get()
              .map(
                  demands ->
                      new TimeSpent(
                          StreamSupport.stream(demands.spliterator(), false)
                              .mapToLong(Demand::steps)
                              .sum(),
                          0))
              .orElse(null);
    }
  }
}
