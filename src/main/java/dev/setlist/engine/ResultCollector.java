package dev.setlist.engine;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.policy.Policies;
import dev.setlist.policy.pool.Pool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Result} from the events of a run. */
final class ResultCollector implements RunObserver {
  private final List<@Nullable Item> sequence = new ArrayList<>();
  private @Nullable Standing standing;
  private Pool.Counts pool = Pool.Counts.NONE;
  private double utility;
  private Turnout turnout = Turnout.NONE;
  private TimeSpent timeSpent = TimeSpent.NONE;

  @Override
  public void ranked(Standing latest) {
    standing = latest;
  }

  @Override
  public void picked(Pick pick) {
    Limits.check("the number of steps", pick.step() + 1, 0, Limits.STEPS);
    sequence.add(pick.item());
    utility += pick.gain();
  }

  @Override
  public void left(Outcome outcome) {
    turnout = turnout.plus(outcome);
    timeSpent = timeSpent.plus(outcome);
  }

  void pooled(Pool.Counts counts) {
    pool = counts;
  }

  Result result(Scenario scenario, boolean cutShort, Duration solveTime) {
    return new Result(
        scenario.policy(),
        cutShort && standing != null
            ? "none: the run was cut short"
            : Policies.guarantee(scenario, timeSpent.impatient()),
        utility,
        Collections.unmodifiableList(sequence),
        turnout,
        scenario.pool().isPresent() ? pool.standing(utility) : standing,
        solveTime);
  }
}
