package dev.setlist.policy.online;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Constraint;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.Pin;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the constraints will allow at coming steps. It knows hours and every {@link GroupLimit} with
 * a window. Other constraints are obeyed at the step being decided, but not planned for.
 */
final class Timetable {
  /** It holds the item and not its index, which a pool may give to another item. */
  private record Play(Item item, long step) {}

  /** A limit, and the steps of the recent plays by group, oldest first. */
  private record Window(GroupLimit limit, Map<String, Deque<Long>> steps) {}

  private final List<Window> windows;
  private final List<Hours> hours;
  private final Set<String> pinned;
  private final int longestWindow;
  private final int stepsBetweenPlays;

  /** The plays that are still in the longest window, oldest first. */
  private final Deque<Play> plays = new ArrayDeque<>();

  Timetable(List<AnyConstraint> constraints) {
    windows =
        constraints.stream()
            .flatMap(rule -> ConstraintTypes.of(rule).groupLimit(rule).stream())
            .filter(limit -> limit.window() > 0)
            .map(limit -> new Window(limit, new HashMap<>()))
            .toList();
    hours = only(Hours.class, constraints).toList();
    pinned = only(Pin.class, constraints).map(Pin::item).collect(Collectors.toSet());
    longestWindow = windows.stream().mapToInt(window -> window.limit.window()).max().orElse(0);
    stepsBetweenPlays =
        1
            + only(Constraint.Cooldown.class, constraints)
                .mapToInt(Constraint.Cooldown::steps)
                .max()
                .orElse(0);
  }

  private static <T> Stream<T> only(Class<T> kind, List<AnyConstraint> constraints) {
    return constraints.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** The least interval at which cooldowns let an item repeat. */
  int stepsBetweenPlays() {
    return stepsBetweenPlays;
  }

  boolean isPinned(Item item) {
    return pinned.contains(item.id());
  }

  void placed(Item item, long step) {
    if (isPinned(item)) {
      return;
    }
    plays.addLast(new Play(item, step));
    for (Window window : windows) {
      String group = window.limit.groupOf(item);
      if (group != null) {
        window.steps.computeIfAbsent(group, name -> new ArrayDeque<>(1)).addLast(step);
      }
    }
    while (!plays.isEmpty() && plays.getFirst().step <= step - longestWindow) {
      Item expired = plays.removeFirst().item;
      for (Window window : windows) {
        window.steps.computeIfPresent(
            window.limit.groupOf(expired),
            (group, steps) -> {
              steps.removeFirst();
              return steps.isEmpty() ? null : steps;
            });
      }
    }
  }

  /**
   * Tells the plan at which turns its items are barred, and which of them share a limit.
   *
   * @param turns in how many steps each turn comes
   */
  void restrict(FractionalPlan plan, Item[] items, long now, int[] turns) {
    for (Hours rule : hours) {
      for (int item = 0; item < items.length; item++) {
        for (int turn = 0; turn < plan.turns() && rule.appliesTo(items[item]); turn++) {
          if (!rule.isOpenAt(now + turns[turn])) {
            plan.bar(item, turn);
          }
        }
      }
    }
    int[] planned = Arrays.copyOf(turns, plan.turns());
    for (Window window : windows) {
      int[] firstTurns = new int[planned.length];
      for (int turn = 0, first = 0; turn < planned.length; turn++) {
        while (planned[turn] - planned[first] >= window.limit.window()) {
          first++;
        }
        firstTurns[turn] = first;
      }
      membersByGroup(window.limit, items)
          .forEach(
              (group, members) ->
                  plan.limit(members.toIntArray(), firstTurns, room(window, group, now, planned)));
    }
  }

  /** By turn: how many plays of the group the past plays leave room for. */
  private static int[] room(Window window, String group, long now, int[] turns) {
    int[] room = new int[turns.length];
    Arrays.fill(room, window.limit.limitOf(group));
    Deque<Long> steps = window.steps.get(group);
    for (long step : steps == null ? List.<Long>of() : steps) {
      long stepsLeft = step + window.limit.window() - now;
      for (int turn = 0; turn < turns.length && turns[turn] < stepsLeft; turn++) {
        room[turn]--;
      }
    }
    return room;
  }

  private static Map<String, IntArrayList> membersByGroup(GroupLimit limit, Item[] items) {
    Map<String, IntArrayList> members = new LinkedHashMap<>();
    for (int item = 0; item < items.length; item++) {
      String group = limit.groupOf(items[item]);
      if (group != null) {
        members.computeIfAbsent(group, name -> new IntArrayList()).add(item);
      }
    }
    return members;
  }

  void save(SavedState saved) {
    saved
        .put("played", plays.stream().map(Play::item))
        .put("playedAt", plays.stream().mapToDouble(play -> (double) play.step).toArray());
  }

  void restore(SavedState saved) {
    double[] steps = saved.numbersOf("playedAt");
    for (int i = 0; i < steps.length; i++) {
      placed(Objects.requireNonNull(saved.itemsOf("played").get(i)), (long) steps[i]);
    }
  }
}
