package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.spi.Feature;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the demands that left with nothing.
 *
 * @param demands how many have left in all
 * @param by the heading of the groups, or null if the items have none
 * @param headings the headings worth choosing from
 * @param byGroup the groups in which most are left out. A demand's group is the one that has most
 *     of what it wants.
 * @param mostWanted what most of those who are left out wanted
 */
public record LeftOut(
    long demands,
    long leftOut,
    List<Stay> byStay,
    @Nullable String by,
    List<String> headings,
    List<Group> byGroup,
    List<Wanted> mostWanted) {
  private static final int MAX_GROUPS = 8;
  private static final int MAX_WANTED = 7;

  /**
   * The demands that stayed for a range of steps.
   *
   * @param maxStay null for the last range
   */
  public record Stay(
      String label, long minStay, @Nullable Long maxStay, long demands, long leftOut) {}

  /** The demands of one group. */
  public record Group(String group, long demands, long leftOut) {
    private Group plus(Group other) {
      return new Group(group, demands + other.demands, leftOut + other.leftOut);
    }
  }

  /**
   * An item, a target or a group.
   *
   * @param key selects them in the list of outcomes
   * @param leftOut how many of those who are left out wanted it
   * @param plays how many picks had it
   */
  public record Wanted(String label, String key, long leftOut, long plays) {}

  public static LeftOut of(Outcomes outcomes) {
    return new LeftOut(
        outcomes.all.size(),
        outcomes.all.stream().filter(Outcomes.Grouped::isLeftOut).count(),
        byStay(outcomes),
        outcomes.by,
        outcomes.headings.useful(),
        byGroup(outcomes),
        mostWanted(outcomes));
  }

  private static List<Stay> byStay(Outcomes outcomes) {
    long[] all = outcomes.all.stream().mapToLong(each -> each.outcome().steps()).toArray();
    long[] leftOut =
        outcomes.all.stream()
            .filter(Outcomes.Grouped::isLeftOut)
            .mapToLong(each -> each.outcome().steps())
            .toArray();
    return StepRange.covering(all, outcomes.run.scenario()).stream()
        .map(
            range ->
                new Stay(
                    range.label(),
                    range.from(),
                    range.until() == Long.MAX_VALUE ? null : Long.valueOf(range.until() - 1),
                    LongStream.of(all).filter(range::contains).count(),
                    LongStream.of(leftOut).filter(range::contains).count()))
        .toList();
  }

  private static List<Group> byGroup(Outcomes outcomes) {
    Map<String, Group> groups = new TreeMap<>();
    for (Outcomes.Grouped each : outcomes.all) {
      String group = each.group();
      if (group != null) {
        groups.merge(group, new Group(group, 1, each.isLeftOut() ? 1 : 0), Group::plus);
      }
    }
    return groups.values().stream()
        .sorted(
            Comparator.comparingLong(Group::leftOut).thenComparingLong(Group::demands).reversed())
        .limit(MAX_GROUPS)
        .toList();
  }

  private static List<Wanted> mostWanted(Outcomes outcomes) {
    Map<Feature, Long> counts = new LinkedHashMap<>();
    outcomes.all.stream()
        .filter(Outcomes.Grouped::isLeftOut)
        .forEach(
            each ->
                Wants.of(each.demand()).forEach(feature -> counts.merge(feature, 1L, Long::sum)));
    IdentityHashMap<Item, Long> ofItem = new IdentityHashMap<>();
    for (Pick pick : outcomes.run.placed()) {
      ofItem.merge(requireNonNull(outcomes.run.wholeItemAt(pick.step())), 1L, Long::sum);
    }
    Map<Feature, Long> plays = new HashMap<>();
    ofItem.forEach(
        (item, count) ->
            Feature.of(item).forEach(feature -> plays.merge(feature, count, Long::sum)));
    return counts.entrySet().stream()
        .sorted(Map.Entry.<Feature, Long>comparingByValue().reversed())
        .limit(MAX_WANTED)
        .map(
            entry ->
                new Wanted(
                    outcomes.wants.name(entry.getKey()),
                    Wants.key(entry.getKey()),
                    entry.getValue(),
                    plays.getOrDefault(entry.getKey(), 0L)))
        .toList();
  }
}
