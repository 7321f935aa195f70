package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.StepClock;
import dev.setlist.spi.NamedGroups;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups of the items that start in each hour of each day, by the run's own clock.
 *
 * @param by the heading of the groups, or null if the items have none
 * @param groups the groups that rules give times to, and then those that play most
 * @param days empty if the run has no start date
 * @param more whether the run has more days than these
 */
public record WeekGrid(
    @Nullable String by, List<String> headings, List<String> groups, List<Day> days, boolean more) {
  private static final int MAX_GROUPS = 8;
  private static final int MAX_DAYS = 35;

  /** A date, and those of its hours in which an item starts. */
  public record Day(String date, List<Hour> hours) {}

  /**
   * One hour of the wall clock. An hour that a clock change repeats holds both.
   *
   * @param step the step of its first pick
   * @param steps the lengths of its picks, summed for each of the groups and then for all others
   */
  public record Hour(int hour, long step, long[] steps) {}

  public static WeekGrid of(RunSnapshot run, @Nullable String askedBy) {
    run.requireSteps();
    Map<Item, Long> steps = GroupTimeline.stepsByItem(run);
    List<NamedGroups> named = GroupTimeline.groupsWithTimes(run.scenario());
    Headings headings =
        Headings.of(steps.keySet()).withFirst(named.stream().map(NamedGroups::heading).toList());
    String by = headings.choose(askedBy);
    List<String> groups =
        by == null
            ? List.of()
            : Stream.concat(
                    GroupTimeline.namedUnder(by, named),
                    GroupTimeline.mainGroups(steps, by, named).stream())
                .distinct()
                .limit(MAX_GROUPS)
                .toList();
    Map<String, Map<Integer, Hour>> days = new LinkedHashMap<>();
    StepClock clock = run.scenario().clock().filter(each -> each.start().isPresent()).orElse(null);
    boolean isCut = false;
    for (Pick pick : clock == null ? List.<Pick>of() : run.placed()) {
      String time = requireNonNull(clock).timeOf(pick.step());
      int hourAt = time.indexOf('T') + 1;
      String date = time.substring(0, hourAt - 1);
      if (days.size() == MAX_DAYS && !days.containsKey(date)) {
        isCut = true;
        break;
      }
      Item item = RunSnapshot.itemOf(pick);
      List<String> own = by == null ? List.of() : item.groupsUnder(by);
      int group = (int) groups.stream().takeWhile(each -> !own.contains(each)).count();
      Hour hour =
          days.computeIfAbsent(date, key -> new LinkedHashMap<>())
              .computeIfAbsent(
                  Integer.parseInt(time.substring(hourAt, hourAt + 2)),
                  key -> new Hour(key, pick.step(), new long[groups.size() + 1]));
      hour.steps[group] += item.duration();
    }
    return new WeekGrid(
        by,
        headings.useful(),
        groups,
        days.entrySet().stream()
            .map(day -> new Day(day.getKey(), List.copyOf(day.getValue().values())))
            .toList(),
        isCut);
  }
}
