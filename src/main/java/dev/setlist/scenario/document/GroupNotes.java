package dev.setlist.scenario.document;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds groups that a rule names and no item has. Such a rule would do nothing, unnoticed. */
final class GroupNotes {
  private static final int ITEMS_SEARCHED = 100_000;
  private static final int MAX_NAMED = 3;

  private final Map<String, Set<String>> groupsByHeading = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** False for a long stream, whose later items may have groups that were not seen. */
  private final boolean sawAll;

  private GroupNotes(Scenario scenario) {
    long max = scenario.model() == Model.ITEM_ARRIVING ? ITEMS_SEARCHED : Long.MAX_VALUE;
    Iterator<Item> items = scenario.items().iterator();
    for (long seen = 0; seen < max && items.hasNext(); seen++) {
      items
          .next()
          .allGroups()
          .forEach(
              (heading, groups) ->
                  groupsByHeading
                      .computeIfAbsent(heading, key -> new LinkedHashSet<>())
                      .addAll(groups));
    }
    sawAll = !items.hasNext();
  }

  static List<String> of(Scenario scenario) {
    List<AnyConstraint> constraints = scenario.allConstraints();
    if (ConstraintTypes.ask(constraints, ConstraintType::namedGroups).isEmpty()) {
      return List.of();
    }
    GroupNotes found = new GroupNotes(scenario);
    for (int i = 0; i < constraints.size(); i++) {
      String name = RuleNotes.name(scenario, i);
      ConstraintTypes.of(constraints.get(i))
          .namedGroups(constraints.get(i))
          .ifPresent(named -> found.check(name, named.heading(), named.groups()));
    }
    return List.copyOf(found.notes);
  }

  private void check(String rule, String heading, List<String> named) {
    Set<String> groups = groupsByHeading.get(heading);
    if (groups == null) {
      notes.add(
          rule
              + " limits nothing: "
              + Spelling.unknown("heading of groups", heading, groupsByHeading.keySet()));
      return;
    }
    Map<String, List<String>> spellings =
        groups.stream()
            .collect(
                Collectors.groupingBy(GroupNotes::fold, LinkedHashMap::new, Collectors.toList()));
    List<String> missing = new ArrayList<>();
    for (String group : named) {
      List<String> alike = spellings.get(fold(group));
      if (alike != null && !groups.contains(group)) {
        notes.add(
            rule
                + " names the "
                + heading
                + " "
                + Spelling.quote(group)
                + ", but the items have "
                + Spelling.quote(alike.get(0))
                + "; case matters, so it does not apply to them");
      } else if (alike == null && sawAll) {
        missing.add(group);
      }
    }
    if (!missing.isEmpty()) {
      notes.add(
          rule
              + " names a group that no item has: "
              + Spelling.unknown(heading, missing.get(0), groups)
              + more(missing.size() - 1));
    }
    List<String> clashes =
        spellings.values().stream()
            .filter(alike -> alike.size() > 1)
            .map(alike -> Spelling.quote(alike.get(0)) + " and " + Spelling.quote(alike.get(1)))
            .toList();
    if (!clashes.isEmpty()) {
      notes.add(
          "groups of "
              + heading
              + " that differ only in case count as different groups: "
              + clashes.stream().limit(MAX_NAMED).collect(Collectors.joining("; "))
              + more(clashes.size() - MAX_NAMED));
    }
  }

  private static String more(int count) {
    return count > 0 ? Phrases.format("; and %,d more", count) : "";
  }

  /** Goes through upper case, so that the German sharp s matches "ss". */
  private static String fold(String group) {
    return group.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }
}
