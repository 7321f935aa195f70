package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Some of the items that have come to a policy's pool, the latest first.
 *
 * @param total how many match
 */
public record PoolList(long total, long offset, List<Row> rows) {
  /** Which items to list. */
  public enum Which {
    ALL,
    HELD,
    /** Those that were never played, and that the pool does not hold. */
    DROPPED,
    PLAYED;

    private boolean has(Row row) {
      return switch (this) {
        case ALL -> true;
        case HELD -> row.held;
        case DROPPED -> !row.held && row.plays == 0;
        case PLAYED -> row.plays > 0;
      };
    }
  }

  /**
   * One arrival of an item.
   *
   * @param expired whether its own time is over, whatever the pool did with it before
   */
  public record Row(
      String item, String label, long from, long plays, boolean held, boolean expired) {}

  /** An id may come to a pool more than once. */
  private record Arrival(String id, long from) {
    static Arrival of(Item item) {
      return new Arrival(item.id(), item.from());
    }
  }

  public static PoolList of(RunSnapshot run, Which which, String words, long offset, int limit) {
    if (run.scenario().pool().isEmpty()) {
      throw new Refusal(Refusal.Kind.CONFLICT, "this run has no pool");
    }
    Set<Arrival> held = run.held().stream().map(Arrival::of).collect(Collectors.toSet());
    Map<Arrival, Long> plays = new HashMap<>();
    for (Pick pick : run.placed()) {
      plays.merge(Arrival.of(requireNonNull(run.wholeItemAt(pick.step()))), 1L, Long::sum);
    }
    Search search = new Search(words);
    Set<String> pinned = run.scenario().pinnedItems();
    List<Row> rows =
        run.items().stream()
            .filter(item -> item.from() < run.until() || held.contains(Arrival.of(item)))
            .filter(item -> !pinned.contains(item.id()) && search.matches(item))
            .map(
                item ->
                    new Row(
                        item.id(),
                        item.label(),
                        item.from(),
                        plays.getOrDefault(Arrival.of(item), 0L),
                        held.contains(Arrival.of(item)),
                        item.until() <= run.until()))
            .filter(which::has)
            .sorted(Comparator.comparingLong(Row::from).reversed())
            .toList();
    return new PoolList(rows.size(), offset, rows.stream().skip(offset).limit(limit).toList());
  }
}
