package dev.setlist.engine.live.protocol;

import dev.setlist.model.Scenario;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OutsidePolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The status of a run between two steps.
 *
 * @param step the next step to decide; when items arrive, the number of items seen
 * @param bytes an estimate of the run's heap use
 * @param arrivals the demands or items accepted so far
 * @param racers the totals of each policy, the run's own policy first
 * @param arrivalRate the rate that replaces the scenario's arrival times, if one was set
 * @param error why the run failed, or null
 */
public record Status(
    State state,
    Clock clock,
    long step,
    int activeDemands,
    long bytes,
    long arrivals,
    List<PolicyStatus> racers,
    @Nullable Double arrivalRate,
    @Nullable String error,
    Timeline timeline) {
  /** The phase of a run. A run with a manual clock is running. */
  public enum State {
    RUNNING,
    PAUSED,
    FINISHED,
    FAILED;

    public boolean isOver() {
      return this == FINISHED || this == FAILED;
    }
  }

  /**
   * One policy's utility, and its counts of the demands that have left.
   *
   * @param timeSpent null for a run of store format 1 that had outgrown its history
   * @param hidesTastes whether the policy was told other tastes than the true ones of any demand
   * @param outsidePicks how many picks a caller made in its place
   */
  public record PolicyStatus(
      String policy,
      double utility,
      Turnout turnout,
      @Nullable TimeSpent timeSpent,
      boolean hidesTastes,
      long outsidePicks) {
    /** The policy's guarantee in its scenario, in words. */
    public String guarantee(Scenario scenario) {
      if (outsidePicks > 0 || OutsidePolicy.isOne(policy)) {
        return "none: a program outside the server makes picks";
      }
      return Policies.guarantee(hidesTastes ? scenario.hidingTastes() : scenario, impatient());
    }

    public long impatient() {
      return timeSpent == null ? 0 : timeSpent.impatient();
    }
  }

  public double utility() {
    return racers.get(0).utility();
  }
}
