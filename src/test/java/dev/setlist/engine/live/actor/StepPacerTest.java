package dev.setlist.engine.live.actor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.live.protocol.Clock;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StepPacerTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void fractionsOfAStepAddUp() {
    StepPacer pacer = new StepPacer(new Clock(2.5), 0);
    assertThat(pacer.due(SECOND)).isEqualTo(2);
    pacer.took(2);
    assertThat(pacer.untilNext()).isEqualTo(Duration.ofMillis(200));
    assertThat(pacer.due(2 * SECOND)).isEqualTo(3);
  }

  @Test
  void theBacklogIsCappedButTheLagCountsDroppedSteps() {
    StepPacer pacer = new StepPacer(new Clock(10), 0);
    assertThat(pacer.due(60 * SECOND)).isEqualTo(11);
    assertThat(Duration.ofNanos(pacer.lagNanos())).isEqualTo(Duration.ofMillis(59_900));
  }
}
