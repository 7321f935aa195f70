package dev.setlist.engine.live.history;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import java.time.Duration;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** One policy's running totals. */
public final class PolicyTotals {
  private final long[] satisfaction = new long[Satisfaction.BINS];
  private Turnout turnout = Turnout.NONE;

  /** Null if store format 1 did not keep it, and it cannot be counted again. */
  private @Nullable TimeSpent timeSpent = TimeSpent.NONE;

  private double utility;
  private long lastSlotEnd;
  private boolean hidesTastes;
  private long outsidePicks;

  public void noteOutsidePick() {
    outsidePicks++;
  }

  public void noteHiddenTastes() {
    hidesTastes = true;
  }

  public void add(Pick pick) {
    utility += pick.gain();
  }

  public void set(Standing standing) {
    utility = standing.utility();
  }

  public void add(Outcome outcome) {
    turnout = turnout.plus(outcome);
    timeSpent = timeSpent == null ? null : timeSpent.plus(outcome);
    satisfaction[Satisfaction.bin(outcome)]++;
    lastSlotEnd = Math.max(lastSlotEnd, outcome.demand().end());
  }

  public double utility() {
    return utility;
  }

  public Status.PolicyStatus status(Scenario scenario) {
    return new Status.PolicyStatus(
        scenario.policy(),
        utility,
        turnout,
        timeSpent,
        hidesTastes || scenario.hidesTastes(),
        outsidePicks);
  }

  public List<Long> satisfaction() {
    return Arrays.stream(satisfaction).boxed().toList();
  }

  /** One past the last slot of any demand that has left. */
  public long lastSlotEnd() {
    return lastSlotEnd;
  }

  /** The totals in a checkpoint. */
  public record Saved(
      double utility,
      Turnout turnout,
      long[] satisfaction,
      long lastSlotEnd,
      @Nullable TimeSpent timeSpent,
      boolean hidesTastes,
      long outsidePicks) {}

  public Saved save() {
    return new Saved(
        utility, turnout, satisfaction.clone(), lastSlotEnd, timeSpent, hidesTastes, outsidePicks);
  }

  public void restore(Saved saved) {
    utility = saved.utility();
    turnout = saved.turnout();
    System.arraycopy(saved.satisfaction(), 0, satisfaction, 0, satisfaction.length);
    lastSlotEnd = saved.lastSlotEnd();
    hidesTastes = saved.hidesTastes();
    outsidePicks = saved.outsidePicks();
    timeSpent = turnout.demands() == 0 ? TimeSpent.NONE : saved.timeSpent();
  }

  /** Counts the time spent from the demands that have left, if they are all still known. */
  public void recountIfUnknown(Supplier<Optional<? extends Iterable<Demand>>> departed) {
    if (timeSpent == null) {
      timeSpent = departed.get().map(PolicyTotals::timeSpentBy).orElse(null);
    }
  }

  private static TimeSpent timeSpentBy(Iterable<Demand> demands) {
    return new TimeSpent(
        StreamSupport.stream(demands.spliterator(), false).mapToLong(Demand::steps).sum(), 0);
  }

  public PolicyResult result(
      Scenario scenario,
      List<Pick> picks,
      List<PickDetail> details,
      long from,
      @Nullable Standing standing,
      Duration time) {

    List<@Nullable Item> sequence =
        new AbstractList<>() {
          @Override
          public @Nullable Item get(int index) {
            return picks.get(index).item();
          }

          @Override
          public int size() {
            return picks.size();
          }
        };
    Status.PolicyStatus status = status(scenario);
    Result result =
        new Result(
            scenario.policy(),
            status.guarantee(scenario),
            status.utility(),
            sequence,
            status.turnout(),
            standing,
            time);
    return new PolicyResult(scenario, result, picks, details, from, status.timeSpent());
  }
}
