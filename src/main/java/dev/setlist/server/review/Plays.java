package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * How often a policy played each item.
 *
 * @param picks how many picks placed an item
 * @param items how many different items they placed
 * @param top the items that were placed most, and among equals those that gained most
 * @param ages the picks by how long their item had been available; empty if all were from step 0
 */
public record Plays(long picks, int items, List<Count> top, List<Age> ages) {
  /**
   * One item's plays.
   *
   * @param served how many demands gained from the item, summed over its plays
   */
  public record Count(String item, String label, long plays, long served, double gain) {
    private Count plus(Count other) {
      return new Count(item, label, plays + other.plays, served + other.served, gain + other.gain);
    }
  }

  /** The picks whose item had been available for a length of time in one range. */
  public record Age(String label, long picks) {}

  public static Plays of(RunSnapshot run, int limit) {
    Map<String, Count> counts = new LinkedHashMap<>();
    LongStream.Builder ages = LongStream.builder();
    long picks = 0;
    boolean hasTimes = run.scenario().pool().isEmpty() || run.hasHistory();
    for (Pick pick : run.placed()) {
      Item item = requireNonNull(hasTimes ? run.wholeItemAt(pick.step()) : pick.item());
      counts.merge(
          item.id(),
          new Count(item.id(), item.label(), 1, pick.served(), pick.gain()),
          Count::plus);
      picks++;
      if (item.from() > 0) {
        ages.add(pick.step() - item.from());
      }
    }
    List<Count> top =
        counts.values().stream()
            .sorted(
                Comparator.comparingLong(Count::plays).thenComparingDouble(Count::gain).reversed())
            .limit(limit)
            .toList();
    return new Plays(picks, counts.size(), top, ages(ages.build().toArray(), run.scenario()));
  }

  private static List<Age> ages(long[] ages, Scenario scenario) {
    return StepRange.covering(ages, scenario).stream()
        .map(range -> new Age(range.label(), LongStream.of(ages).filter(range::contains).count()))
        .toList();
  }
}
