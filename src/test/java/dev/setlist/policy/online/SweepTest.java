package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.Engine;
import dev.setlist.engine.core.PlainLoop;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Sweep.Audience;
import dev.setlist.policy.online.Sweep.Setting;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A short version of the suite {@code sweep} of {@code ./bench}, which reports each audience. */
class SweepTest {
  private static final Engine ENGINE = Engine.start();

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  private static double meanLead(Setting setting) {
    return Stream.of(Audience.values())
        .mapToDouble(audience -> Sweep.lead(ENGINE, audience, setting, 200, 1, 1))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = "NO_BUDGETS", mode = EnumSource.Mode.EXCLUDE)
  void planLeadsGreedy(Setting setting) {
    assertThat(meanLead(setting)).isGreaterThan(1.01);
  }

  /** Runs this short hide the small lead. {@code CasesIT} finds it on a longer one. */
  @Test
  void withoutBudgetsPlanPicksOtherwiseAndKeepsUp() {
    assertThat(meanLead(Setting.NO_BUDGETS)).isGreaterThan(0.995).isNotEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "NO_REPEATS", "PATIENCE", "STATION"})
  void restoringPlanAtEveryStepChangesNoPick(Setting setting) {
    Scenario scenario = Sweep.scenario(Audience.CHANCES, setting, 150, 2).withPolicy("plan");
    assertThat(PlainLoop.run(scenario, new Scheduler(scenario, new Restarting())))
        .isEqualTo(PlainLoop.run(scenario));
  }

  /** Moves the planner's saved state into a new planner at each step. */
  private static final class Restarting implements OnlinePolicyType, OnlinePolicy {
    private Planner planner;

    @Override
    public String name() {
      return "restarting";
    }

    @Override
    public String summary() {
      return "plan, restored at every step";
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      planner = new Planner(run);
      return this;
    }

    @Override
    public void noticeStep(PolicyView run) {
      planner.noticeStep(run);
      SavedState saved = SavedState.empty();
      planner.save(saved);
      planner = new Planner(run);
      planner.restore(saved);
    }

    @Override
    public int pick(PolicyView run) {
      return planner.pick(run);
    }

    @Override
    public void noticeRemoval(int item) {
      planner.noticeRemoval(item);
    }

    @Override
    public void noticeArrival(Gains offer, int budget) {
      planner.noticeArrival(offer, budget);
    }

    @Override
    public void noticeDeparture(OpenOffer demand, long step, boolean early) {
      planner.noticeDeparture(demand, step, early);
    }

    @Override
    public void noticePlacement(int item, PolicyView run) {
      planner.noticePlacement(item, run);
    }
  }
}
