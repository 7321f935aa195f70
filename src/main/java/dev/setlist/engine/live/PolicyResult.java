package dev.setlist.engine.live;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.policy.Policies;
import java.time.Duration;
import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One policy's result so far.
 *
 * @param picks the picks of the result's sequence
 * @param sequenceFrom the step of the first pick
 */
public record PolicyResult(
    Scenario scenario,
    Result result,
    List<Pick> picks,
    long sequenceFrom,
    @Nullable TimeSpent timeSpent) {
  static PolicyResult of(
      Scenario scenario,
      PolicyTotals totals,
      List<Pick> picks,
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
    Status.PolicyStatus status = totals.status(scenario);
    Result result =
        new Result(
            scenario.policy(),
            Policies.guarantee(scenario, status.impatient()),
            status.utility(),
            sequence,
            status.turnout(),
            standing,
            time);
    return new PolicyResult(scenario, result, picks, from, status.timeSpent());
  }
}
