package dev.setlist.policy.online;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.OrderRule;
import dev.setlist.constraint.RecentPlays;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Pick;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the constraints will allow at coming steps: their {@link OpenTimes}, their order of items,
 * and each {@link GroupLimit} with a window. All else is obeyed at the step being decided, but not
 * planned for.
 */
final class PlanLimits {
  private final List<RecentPlays> windows;
  private final List<OpenTimes> openTimes;
  private final List<OrderRule> orders;
  private final Set<String> pinned;
  private final int stepsBetweenPlays;

  PlanLimits(PolicyView run) {
    List<AnyConstraint> constraints = run.constraints();
    List<GroupLimit> limits = ConstraintTypes.ask(constraints, ConstraintType::groupLimit);
    windows =
        limits.stream()
            .filter(limit -> limit.window() > 0)
            .map(limit -> new RecentPlays(limit, run::item))
            .toList();
    openTimes = ConstraintTypes.only(OpenTimes.class, constraints);
    pinned =
        ConstraintTypes.only(DueTimes.class, constraints).stream()
            .map(DueTimes::item)
            .collect(Collectors.toSet());
    stepsBetweenPlays =
        limits.stream()
            .filter(GroupLimit.EachItemOnce.class::isInstance)
            .mapToInt(GroupLimit::window)
            .reduce(1, Math::max);
    orders = run.rules.orders;
    for (Pick pick : run.played()) {
      Item item = requireNonNull(pick.item());
      if (!pinned.contains(item.id())) {
        windows.forEach(window -> window.playedBefore(item, pick.step()));
      }
    }
  }

  /** The least interval at which an item may repeat. */
  int stepsBetweenPlays() {
    return stepsBetweenPlays;
  }

  boolean isPinned(Item item) {
    return pinned.contains(item.id());
  }

  void placed(int item, PolicyView run) {
    if (!isPinned(run.item(item))) {
      windows.forEach(window -> window.advance(item, run.step()));
    }
  }

  /**
   * Tells the plan at which turns its items are barred, and which of them share a limit.
   *
   * @param turns in how many steps each turn comes
   */
  void restrict(FractionalPlan plan, Item[] items, long now, int[] turns) {
    for (OpenTimes rule : openTimes) {
      for (int turn = 0; turn < plan.turns(); turn++) {
        boolean isOpen = rule.isOpenAt(now + turns[turn]);
        for (int item = 0; item < items.length && !isOpen; item++) {
          if (rule.appliesTo(items[item])) {
            plan.bar(item, turn);
          }
        }
      }
    }
    int[] planned = Arrays.copyOf(turns, plan.turns());
    for (OrderRule order : orders) {
      for (int turn = 1; turn < planned.length; turn++) {
        int position =
            order.positionAfter(
                IntStream.of(planned).limit(turn + 1L).mapToLong(steps -> now + steps).toArray());
        for (int item = 0; item < items.length; item++) {
          if (!order.fits(position, items[item])) {
            plan.bar(item, turn);
          }
        }
      }
    }
    for (RecentPlays window : windows) {
      int[] firstTurns = new int[planned.length];
      for (int turn = 0, first = 0; turn < planned.length; turn++) {
        while (planned[turn] - planned[first] >= window.limit().window()) {
          first++;
        }
        firstTurns[turn] = first;
      }
      membersByGroup(window.limit(), items)
          .forEach(
              (group, members) ->
                  plan.limit(members.toIntArray(), firstTurns, room(window, group, now, planned)));
    }
  }

  /** By turn: how many plays of the group the past plays leave room for. */
  private static int[] room(RecentPlays window, String group, long now, int[] turns) {
    int[] room = new int[turns.length];
    Arrays.fill(room, window.limit().limitOf(group));
    for (long step : window.stepsOf(group)) {
      long stepsLeft = step + window.limit().window() - now;
      for (int turn = 0; turn < turns.length && turns[turn] < stepsLeft; turn++) {
        room[turn]--;
      }
    }
    return room;
  }

  private static Map<String, IntArrayList> membersByGroup(GroupLimit limit, Item[] items) {
    Map<String, IntArrayList> members = new LinkedHashMap<>();
    for (int item = 0; item < items.length; item++) {
      for (String group : limit.groupsOf(items[item])) {
        members.computeIfAbsent(group, name -> new IntArrayList()).add(item);
      }
    }
    return members;
  }

  /** The longest window has the plays of all the others. */
  void save(SavedState saved) {
    Optional<RecentPlays> longest =
        windows.stream().max(Comparator.comparingInt(window -> window.limit().window()));
    saved
        .put("played", longest.stream().flatMap(window -> window.saveItems().stream()))
        .put("playedAt", longest.map(RecentPlays::save).orElse(new double[0]));
  }

  void restore(SavedState saved) {
    for (RecentPlays window : windows) {
      window.restoreItems(saved.itemsOf("played"));
      window.restore(saved.numbersOf("playedAt"));
    }
  }
}
