package dev.setlist.policy.online;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.Locks;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** The picks that a {@link Refill} tries to keep at their steps: the locks, and what fits them. */
final class KeptPicks {
  private record Group(GroupLimit limit, String name) {}

  /** The item that should start at each step. */
  final NavigableMap<Long, Integer> starts;

  private final Catalog catalog;
  private final Set<String> pinned;
  private final NavigableMap<Long, String> locks;
  private final List<GroupLimit> limits;
  private final Map<Group, NavigableSet<Long>> stepsByGroup = new HashMap<>();

  KeptPicks(Scenario scenario) {
    catalog = scenario.catalog();
    pinned = scenario.pinnedItems();
    locks = Locks.of(scenario);
    limits =
        new ArrayList<>(ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit));
    if (!scenario.repeats()) {
      limits.add(new GroupLimit.EachItemOnce(Integer.MAX_VALUE));
    }
    starts =
        EditedPolicy.startsOf(requireNonNull(scenario.lists().get(EditedPolicy.KEPT)), catalog);
    starts.entrySet().removeIf(start -> overlapsLock(start.getKey(), start.getValue()));
    locks.forEach((step, id) -> starts.put(step, catalog.indexOf(id)));
    starts.forEach((step, item) -> groupsOf(item).forEach(group -> stepsOf(group).add(step)));
    locks.forEach(
        (step, id) -> groupsOf(catalog.indexOf(id)).forEach(group -> makeRoom(group, step)));
  }

  boolean isLocked(long step) {
    return locks.containsKey(step);
  }

  private boolean overlapsLock(long step, int item) {
    Map.Entry<Long, String> lock = locks.lowerEntry(step + catalog.get(item).duration());
    return lock != null
        && lock.getKey() + catalog.get(catalog.indexOf(lock.getValue())).duration() > step;
  }

  /** No rule can bar a lock, so the picks before it that fill its group's limit must go. */
  private void makeRoom(Group group, long lock) {
    NavigableSet<Long> before = before(group, lock);
    for (long step : List.copyOf(before.descendingSet())) {
      if (before.size() >= group.limit.limitOf(group.name) && !locks.containsKey(step)) {
        groupsOf(requireNonNull(starts.remove(step))).forEach(own -> stepsOf(own).remove(step));
      }
    }
  }

  /**
   * Whether a new start leaves room, in every limit, for the later locks or for all later picks.
   */
  boolean leavesRoom(int item, long step, boolean onlyForLocks) {
    long end = step + catalog.get(item).duration();
    for (Group group : groupsOf(item)) {
      for (long later : stepsOf(group).subSet(step, false, step + group.limit.window(), false)) {
        if (later >= end
            && (!onlyForLocks || locks.containsKey(later))
            && before(group, later).stream().filter(other -> other < step || other >= end).count()
                    + 1
                >= group.limit.limitOf(group.name)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The group's steps that share a window with this one, and come before it. */
  private NavigableSet<Long> before(Group group, long step) {
    return stepsOf(group).subSet(step - group.limit.window(), false, step, false);
  }

  private NavigableSet<Long> stepsOf(Group group) {
    return stepsByGroup.computeIfAbsent(group, key -> new TreeSet<>());
  }

  private List<Group> groupsOf(int index) {
    Item item = catalog.get(index);
    return pinned.contains(item.id())
        ? List.of()
        : limits.stream()
            .flatMap(limit -> limit.groupsOf(item).stream().map(name -> new Group(limit, name)))
            .toList();
  }
}
