package dev.setlist.engine.live.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StepTimingsTest {
  @Test
  void publishesPercentilesAndKeepsTheLongestLag() {
    List<Long> heard = new ArrayList<>();
    StepTimings timings = new StepTimings(heard::add);
    LongStream.rangeClosed(1, 100).forEach(micros -> timings.recordStep(1000 * micros));
    timings.recordLag(7);
    timings.publish();
    timings.recordLag(3);
    assertThat(heard).hasSize(100);
    assertThat(timings.read())
        .isEqualTo(
            new StepTimings.Reading(
                100,
                Duration.ofNanos(50_000),
                Duration.ofNanos(99_000),
                Duration.ofNanos(100_000),
                Duration.ofNanos(3),
                Duration.ofNanos(7)));
  }
}
