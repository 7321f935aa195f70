package dev.setlist.policy.search;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.GroupLimit;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Checks an edit anywhere in a sequence against what the rules state about themselves: their open
 * times and their limits on groups and spans. A rule may bar more, which only a playthrough shows.
 */
final class StatedLimits {

  private final Catalog catalog;
  private final List<OpenTimes> openTimes;
  private final List<EditLimit> windows = new ArrayList<>();

  StatedLimits(Scenario scenario, int steps) {
    catalog = scenario.catalog();
    openTimes = ConstraintTypes.only(OpenTimes.class, scenario.allConstraints());
    for (GroupLimit limit :
        ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::groupLimit)) {
      windows.add(new Window(limit, scenario));
    }
    if (!scenario.repeats()) {
      windows.add(new Window(new GroupLimit.EachItemOnce(0), scenario));
    }
    windows.addAll(SpanLimits.of(scenario));
    ConstraintTypes.drift(scenario)
        .ifPresent(rule -> windows.add(new DriftLimit(rule, catalog, steps)));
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
      windows.get(i).apply(edit);
      if (!windows.get(i).holds(edit)) {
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
  private static final class Window implements EditLimit {
    private final int length;
    private final int[][] groups;
    private final IntArrayList limits = new IntArrayList();
    private final Plays plays;
    private boolean holds;

    Window(GroupLimit limit, Scenario scenario) {
      length = limit.window() == 0 ? Integer.MAX_VALUE : limit.window();
      Catalog catalog = scenario.catalog();
      groups = new int[catalog.size()][];
      Set<String> pinned = scenario.pinnedItems();
      Map<String, Integer> numbers = new HashMap<>();
      for (int index = 0; index < groups.length; index++) {
        Item item = catalog.get(index);
        List<String> names = pinned.contains(item.id()) ? List.of() : limit.groupsOf(item);
        for (String name : names) {
          if (numbers.putIfAbsent(name, limits.size()) == null) {
            limits.add(limit.limitOf(name));
          }
        }
        groups[index] = names.stream().mapToInt(name -> numbers.getOrDefault(name, 0)).toArray();
      }
      plays = new Plays(limits.size());
      for (Pick pick : scenario.played()) {
        int index = catalog.indexOf(requireNonNull(pick.item()).id());
        int step = (int) Math.max(-2L * Limits.STEPS, pick.step());
        IntStream.of(index < 0 ? new int[0] : groups[index])
            .forEach(group -> plays.add(group, step));
      }
    }

    @Override
    public void apply(Edit edit) {
      for (int play = 0; play < edit.out.size(); play++) {
        for (int group : groups[edit.out.item(play)]) {
          plays.remove(group, edit.out.step(play));
        }
      }
      holds = true;
      for (int play = 0; play < edit.in.size(); play++) {
        for (int group : groups[edit.in.item(play)]) {
          holds &= holdsAround(group, plays.add(group, edit.in.step(play)));
        }
      }
    }

    @Override
    public boolean holds(Edit edit) {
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
