package dev.setlist.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A quota or a cooldown. */
public sealed interface Constraint extends AnyConstraint {
  /** The group headings that the quotas in the list use. */
  static List<String> headings(List<Constraint> constraints) {
    return constraints.stream()
        .flatMap(rule -> rule instanceof Quota quota ? Stream.of(quota.by()) : Stream.empty())
        .distinct()
        .toList();
  }

  /**
   * At most so many items of each group. An item with no group under the heading is free.
   *
   * @param by the heading of the groups, such as {@code genre}
   * @param max the limit of a group that {@code limits} does not name
   * @param window how many steps in a row the limit spans when functions arrive; 0 when items do,
   *     for the whole sequence
   */
  record Quota(String by, int max, Map<String, Integer> limits, int window) implements Constraint {
    public Quota {
      limits = Map.copyOf(limits);
      Limits.check("max", max, 0, Limits.STEPS);
      Limits.check("window", window, 0, Limits.STEPS);
      limits.values().forEach(limit -> Limits.check("a limit", limit, 0, Limits.STEPS));
    }

    public @Nullable String groupOf(Item item) {
      return item.groups().get(by);
    }

    public int limitOf(String group) {
      return limits.getOrDefault(group, max);
    }
  }

  /** At least {@code steps} other steps lie between two placements of an item. */
  record Cooldown(int steps) implements Constraint {
    public Cooldown {
      Limits.check("steps", steps, 0, Limits.STEPS);
    }
  }
}
