package dev.setlist.engine.live.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static Timeline upTo(long last, boolean growing) {
    Timeline timeline = Timeline.starting(new Timeline.Point(0, 0, List.of()), growing);
    for (long step = 1; step <= last; step++) {
      timeline = timeline.with(new Timeline.Point(step, 0, List.of()));
    }
    return timeline;
  }

  @Test
  void aFullTimelineDoublesItsSpacing() {
    assertThat(upTo(399, false).points()).hasSize(400);
    Timeline timeline = upTo(1000, false);
    assertThat(timeline.spacing()).isEqualTo(4);
    assertThat(timeline.points())
        .extracting(Timeline.Point::step)
        .isEqualTo(LongStream.rangeClosed(0, 250).map(n -> 4 * n).boxed().toList());
  }

  @Test
  void aGrowingTimelineIsDenseEarlyAndSparseLate() {
    List<Long> steps = upTo(100_000, true).points().stream().map(Timeline.Point::step).toList();
    assertThat(steps).startsWith(0L, 1L, 2L, 3L);
    assertThat(steps.stream().filter(step -> step > 50_000)).hasSizeBetween(11, 12);
  }
}
