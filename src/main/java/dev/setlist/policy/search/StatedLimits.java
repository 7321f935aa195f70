package dev.setlist.policy.search;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks an edit anywhere in a sequence against what the rules state about themselves: their open
 * times and their limits on groups. A rule may bar more, which only a playthrough shows.
 */
final class StatedLimits {
  private static final int NO_GROUP = -1;

  private final Catalog catalog;
  private final List<OpenTimes> openTimes;
  private final List<Window> windows = new ArrayList<>();

  StatedLimits(Scenario scenario) {
    catalog = scenario.catalog();
    openTimes = ConstraintTypes.only(OpenTimes.class, scenario.allConstraints());
    for (GroupLimit limit :
        ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit)) {
      windows.add(new Window(limit, scenario));
    }
    if (!scenario.repeats()) {
      windows.add(new Window(new GroupLimit.EachItemOnce(0), scenario));
    }
  }

  /** Whether the item may start at the step, whatever else plays. */
  boolean isOpen(int index, int step) {
    Item item = catalog.get(index);
    for (int i = 0; i < openTimes.size(); i++) {
      if (!openTimes.get(i).isOpenAt(step) && openTimes.get(i).appliesTo(item)) {
        return false;
      }
    }
    return item.from() <= step && step < item.until();
  }

  /** Applies the edit if it keeps the limits, and returns whether it does. */
  boolean tryToApply(Edit edit) {
    for (int play = 0; play < edit.in.size(); play++) {
      if (!isOpen(edit.in.item(play), edit.in.step(play))) {
        return false;
      }
    }
    for (int i = 0; i < windows.size(); i++) {
      if (!windows.get(i).apply(edit)) {
        windows.subList(0, i + 1).forEach(window -> window.apply(edit.reversed()));
        return false;
      }
    }
    return true;
  }

  void apply(Edit edit) {
    windows.forEach(window -> window.apply(edit));
  }

  int count() {
    return windows.size();
  }

  /** One limit, and the plays that count towards it. */
  private static final class Window {
    private final int length;
    private final int[] groups;
    private final IntArrayList limits = new IntArrayList();
    private final Plays plays;

    Window(GroupLimit limit, Scenario scenario) {
      length = limit.window() == 0 ? Integer.MAX_VALUE : limit.window();
      groups = new int[scenario.catalog().size()];
      Set<String> pinned = scenario.pinnedItems();
      Map<String, Integer> numbers = new HashMap<>();
      for (int index = 0; index < groups.length; index++) {
        Item item = scenario.catalog().get(index);
        String name = pinned.contains(item.id()) ? null : limit.groupOf(item);
        if (name != null && numbers.putIfAbsent(name, limits.size()) == null) {
          limits.add(limit.limitOf(name));
        }
        groups[index] = name == null ? NO_GROUP : numbers.getOrDefault(name, NO_GROUP);
      }
      plays = new Plays(limits.size());
    }

    /** Applies the edit, and returns whether the limit still holds. */
    boolean apply(Edit edit) {
      for (int play = 0; play < edit.out.size(); play++) {
        int group = groups[edit.out.item(play)];
        if (group != NO_GROUP) {
          plays.remove(group, edit.out.step(play));
        }
      }
      boolean holds = true;
      for (int play = 0; play < edit.in.size(); play++) {
        int group = groups[edit.in.item(play)];
        if (group != NO_GROUP) {
          holds &= holdsAround(group, plays.add(group, edit.in.step(play)));
        }
      }
      return holds;
    }

    private boolean holdsAround(int group, int position) {
      int limit = limits.getInt(group);
      int last = Math.min(position, plays.count(group) - 1 - limit);
      for (int first = Math.max(0, position - limit); first <= last; first++) {
        if (plays.at(group, first + limit) - plays.at(group, first) < length) {
          return false;
        }
      }
      return true;
    }
  }
}
