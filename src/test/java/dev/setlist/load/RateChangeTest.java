package dev.setlist.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RateChangeTest {
  private static final long MILLI = Stage.NANOS_PER_MILLI;

  /** The change is made early, on time or after a backlog; the planned times are the same. */
  @Property(tries = 100, seed = "1")
  void aChangedScheduleHasTheOldTimesBeforeTheChangeAndTheNewRateAfterIt(
      @ForAll @IntRange(max = 300) int before,
      @ForAll @IntRange(max = 300) int after,
      @ForAll @IntRange(max = 3999) int atMillis,
      @ForAll @IntRange(max = 1200) int takenFirst) {
    List<Stage> stages = List.of(Stage.constant(before, 1000), Stage.constant(before, 3000));
    long at = atMillis * MILLI;
    Supplier<Schedule> unchanged = () -> new Schedule(stages, 1);
    Schedule.Change change = new Schedule.Change(at, Stage.constant(after, 4000 - atMillis));
    Schedule schedule = unchanged.get();
    List<Long> times = new ArrayList<>();
    while (times.size() < takenFirst && schedule.peek() < at) {
      times.add(schedule.take());
    }

    schedule.change(change);
    times.addAll(rest(schedule));

    assertThat(times).isSorted().allMatch(time -> time < 4000 * MILLI);
    assertThat(times.stream().filter(time -> time < at).toList())
        .isEqualTo(rest(unchanged.get()).stream().filter(time -> time < at).toList());
    assertThat((double) times.stream().filter(time -> time >= at).count())
        .isCloseTo(after * (4000 - atMillis) / 1000.0, within(0.51));
    Schedule skipped = unchanged.get();
    skipped.change(change);
    assertThat((double) skipped.skipRemaining()).isCloseTo(times.size(), within(1.0));
  }

  private static List<Long> rest(Schedule schedule) {
    List<Long> times = new ArrayList<>();
    while (schedule.peek() != Schedule.END) {
      times.add(schedule.take());
    }
    return times;
  }
}
