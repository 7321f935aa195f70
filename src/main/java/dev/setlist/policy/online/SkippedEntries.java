package dev.setlist.policy.online;

import dev.setlist.constraint.MinimumRule;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Counts the entries that the policy {@code playlist} passes over, by playing the list again. */
public final class SkippedEntries {
  private SkippedEntries() {}

  /**
   * The count for each rule's sentence, largest first. An entry counts for the first rule that bars
   * it, in each round. A pinned entry is not counted, since its pin plays it. It is empty under any
   * other policy, and with a pool, whose contents depend on the audience.
   */
  public static Map<String, Long> of(Scenario scenario, long steps) {
    Map<String, Long> counts = new TreeMap<>();
    if (!scenario.policy().equals(new Playlist.Type().name()) || scenario.pool().isPresent()) {
      return counts;
    }
    Set<String> pinned = scenario.pinnedItems();
    Scheduler scheduler =
        new Scheduler(
            scenario,
            new Playlist.Type(
                (run, id) -> {
                  int item = scenario.catalog().indexOf(id);
                  if (item >= 0 && !pinned.contains(id)) {
                    counts.merge(ruleAgainst(item, run.rules), 1L, Long::sum);
                  }
                }));
    for (long step = 0; step < steps; step++) {
      scheduler.updateCatalog();
      scheduler.commit(scheduler.choose());
    }
    Map<String, Long> sorted = new LinkedHashMap<>();
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(count -> sorted.put(count.getKey(), count.getValue()));
    return sorted;
  }

  private static String ruleAgainst(int index, Rules rules) {
    Item item = rules.catalog().get(index);
    if (rules.step() < item.from() || rules.step() >= item.until()) {
      return Breaches.AVAILABLE;
    }
    if (!rules.test(index)) {
      return rules.barringRule(index).sentence();
    }
    // An allowed entry is skipped only to leave time for the minimum that must be met first.
    return rules.sentence(
        rules.minimums.stream()
            .flatMap(minimum -> minimum.needs(rules.step()).stream())
            .min(Comparator.comparingLong(MinimumRule.Need::last))
            .orElseThrow()
            .rule());
  }
}
