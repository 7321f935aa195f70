package dev.setlist.engine;

import dev.setlist.engine.core.StepListener;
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

/** Builds a {@link Result} from the events of a run, and passes them on to its observer. */
final class ResultCollector implements StepListener {
  private final RunObserver observer;
  private final List<@Nullable Item> sequence = new ArrayList<>();
  private @Nullable Standing standing;
  private Pool.Counts pool = Pool.Counts.NONE;
  private double utility;
  private boolean hidesTastes;
  private Turnout turnout = Turnout.NONE;
  private TimeSpent timeSpent = TimeSpent.NONE;

  ResultCollector(RunObserver observer) {
    this.observer = observer;
  }

  void ranked(Standing latest) {
    standing = latest;
    observer.ranked(latest);
  }

  @Override
  public void picked(Pick pick) {
    Limits.check("the number of steps", pick.step() + 1, 0, Limits.STEPS);
    sequence.add(pick.item());
    utility += pick.gain();
    observer.picked(pick);
  }

  @Override
  public void left(Outcome outcome) {
    turnout = turnout.plus(outcome);
    hidesTastes |= outcome.demand().told().isPresent();
    timeSpent = timeSpent.plus(outcome);
    observer.left(outcome);
  }

  @Override
  public void pooled(Pool.Report report) {
    pool = report.counts();
  }

  Result result(Scenario scenario, boolean cutShort, Duration solveTime) {
    return new Result(
        scenario.policy(),
        cutShort && standing != null
            ? "none: the run was cut short"
            : Policies.guarantee(
                hidesTastes ? scenario.hidingTastes() : scenario, timeSpent.impatient()),
        utility,
        Collections.unmodifiableList(sequence),
        turnout,
        scenario.pool().isPresent() ? pool.standing(utility) : standing,
        solveTime);
  }
}
