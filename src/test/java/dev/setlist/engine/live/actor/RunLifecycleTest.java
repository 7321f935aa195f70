package dev.setlist.engine.live.actor;

import static dev.setlist.engine.live.Fixtures.CALLER;
import static dev.setlist.engine.live.Fixtures.LIMITS;
import static dev.setlist.engine.live.Fixtures.abc;
import static dev.setlist.engine.live.Fixtures.likes;
import static dev.setlist.engine.live.Fixtures.setup;
import static dev.setlist.engine.live.Fixtures.unstored;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.core.Progress;
import dev.setlist.engine.core.Slice;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.DemandRunState;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunLifecycleTest {
  private static final long MILLI = 1_000_000;

  private DemandRunState state = new DemandRunState(setup(abc().build(), true, LIMITS));
  private long now;

  private RunLifecycle started(Clock clock) {
    RunLifecycle lifecycle = new RunLifecycle(state, unstored(), clock, null, () -> now);
    assertThat(lifecycle.hasUrgentWork()).isTrue();
    assertThat(lifecycle.nextWork()).isEqualTo(new Work.Steps(0, false, false));
    reach(0);
    return lifecycle;
  }

  private void reach(long step) {
    state.apply(
        0,
        new Progress(step, 0, true, List.of()),
        new Slice(List.of(), List.of(), new int[0], List.of(), new long[0], null));
  }

  /** Takes all steps that are due, as the actor would, and returns the step reached. */
  private long takeDueSteps(RunLifecycle lifecycle) {
    while (lifecycle.nextWork() instanceof Work.Steps steps) {
      reach(state.step() + steps.count());
      lifecycle.stepsTaken(steps, steps.count(), List.of());
      lifecycle.status();
    }
    return state.step();
  }

  @Test
  void stepsFollowTheClock() {
    RunLifecycle lifecycle = started(new Clock(4));
    assertThat(takeDueSteps(lifecycle)).isZero();
    assertThat(lifecycle.untilNextStep()).contains(Duration.ofMillis(250));
    now += 875 * MILLI;
    assertThat(takeDueSteps(lifecycle)).isEqualTo(3);
    assertThat(lifecycle.untilNextStep()).contains(Duration.ofMillis(125));
  }

  @Test
  void timeSpentPausedIsNotMadeUp() {
    RunLifecycle lifecycle = started(new Clock(4));
    lifecycle.setPaused(true);
    now += 1000 * MILLI;
    assertThat(takeDueSteps(lifecycle)).isZero();
    assertThat(lifecycle.untilNextStep()).isEmpty();
    lifecycle.setPaused(false);
    now += 250 * MILLI;
    assertThat(takeDueSteps(lifecycle)).isEqualTo(1);
  }

  @Test
  void anIdleRunAtFullSpeedWaitsForDemands() {
    RunLifecycle lifecycle = started(Clock.MAX);
    assertThat(lifecycle.nextWork()).isNull();
    assertThat(lifecycle.untilNextStep()).isEmpty();
  }

  @Test
  void overdueStepsGoFirstOnlyJustAfterAnAdmission() {
    RunLifecycle lifecycle = started(new Clock(1000));
    now += 10 * MILLI;
    assertThat(lifecycle.isCatchingUp()).isFalse();
    lifecycle.admitted(10);
    assertThat(lifecycle.isCatchingUp()).isTrue();
    now += 2 * MILLI;
    assertThat(lifecycle.isCatchingUp()).isFalse();
  }

  @Test
  void aFinishingRunCannotBePausedAndRepliesOnceItIsOver() {
    RunLifecycle lifecycle = started(Clock.MANUAL);

    lifecycle.requestFinish(CALLER);
    assertThatThrownBy(() -> lifecycle.setPaused(true)).hasMessage("the run is being finished");
    assertThat(lifecycle.takeReplies(lifecycle.status())).isEmpty();
    assertThat(lifecycle.nextWork()).isEqualTo(new Work.Conclude());
    lifecycle.finished();
    Status status = lifecycle.status();
    assertThat(lifecycle.takeReplies(status)).containsExactly(new Reply.Success(CALLER, status));
  }

  @Test
  void aRunThatOutgrowsItsMemoryGetsNoMoreWork() {
    state =
        new DemandRunState(setup(abc().build(), true, new LiveLimits(9, 9, 9, state.bytes(), 9)));
    RunLifecycle lifecycle = started(Clock.MANUAL);
    state.registry.add(likes("x", 1, "a"));
    assertThatThrownBy(lifecycle::nextWork)
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("memory");
  }
}
