package dev.setlist.server.review;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.track.Track;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The headings under which items are grouped, such as {@code genre}.
 *
 * @param useful those worth offering, the one with the fewest groups first
 */
record Headings(Set<String> all, List<String> useful) {
  /** With more groups than this, a heading that gives each item its own group is only a name. */
  private static final int FEW_GROUPS = 12;

  static Headings of(Collection<Item> items) {
    Map<String, Set<String>> groups = new TreeMap<>();
    for (Item item : items) {
      item.allGroups()
          .forEach(
              (heading, own) ->
                  groups.computeIfAbsent(heading, key -> new HashSet<>()).addAll(own));
    }
    int maxGroups = Math.max(FEW_GROUPS, items.size() - 1);
    return new Headings(
        groups.keySet(),
        groups.entrySet().stream()
            .filter(
                entry -> !entry.getKey().equals(Track.FILE) && !entry.getKey().equals(Track.CREDIT))
            .filter(entry -> entry.getValue().size() > 1 && entry.getValue().size() <= maxGroups)
            .sorted(Comparator.comparingInt(entry -> entry.getValue().size()))
            .map(Map.Entry::getKey)
            .toList());
  }

  /** These headings come first, and count as useful even if no item has them. */
  Headings withFirst(List<String> first) {
    Set<String> more = new TreeSet<>(all);
    more.addAll(first);
    return new Headings(more, Stream.concat(first.stream(), useful.stream()).distinct().toList());
  }

  /** The heading that was asked for, or else the first useful one, or else null. */
  @Nullable String choose(@Nullable String asked) {
    if (asked != null && !all.contains(asked)) {
      throw new BadInputException(Spelling.unknown("heading", asked, all)).at("by");
    }
    return asked != null || useful.isEmpty() ? asked : useful.get(0);
  }
}
