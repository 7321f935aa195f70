package dev.setlist.server.review;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds which item an id stood for at a step, since an id may come to a pool more than once. */
final class PooledItems {
  private record Arrival(Item item, boolean posted) {}

  private final RunSnapshot run;
  private final List<Item> items;
  private final Map<String, List<Arrival>> arrivals = new LinkedHashMap<>();

  /** Without repeats, the steps at which each id was placed. */
  private final Map<String, TreeSet<Long>> spentAt = new HashMap<>();

  PooledItems(RunSnapshot run) {
    this.run = run;
    int listed = run.scenario().listedItems().size();
    items = run.items();
    int number = 0;
    for (Item item : items) {
      arrivals
          .computeIfAbsent(item.id(), id -> new ArrayList<>(1))
          .add(new Arrival(item, number++ >= listed));
    }
    if (!run.scenario().repeats()) {
      run.placed()
          .forEach(
              pick ->
                  spentAt
                      .computeIfAbsent(RunSnapshot.itemOf(pick).id(), id -> new TreeSet<>())
                      .add(pick.step()));
    }
  }

  Item placedAt(long step) {
    long number = run.detailAt(step).number();
    if (number >= 0 && number < items.size()) {
      return items.get((int) number);
    }
    Item shown = RunSnapshot.itemOf(run.pickAt(step));
    if (run.scenario().pinnedItems().contains(shown.id())) {
      return requireNonNull(run.itemsById().get(shown.id()));
    }
    Predicate<Item> fits =
        item ->
            item.duration() == shown.duration()
                && item.label().equals(shown.label())
                && item.allGroups().equals(shown.allGroups());
    return find(shown.id(), step, fits).orElse(shown);
  }

  /** For each id, its item at the step, or else the one that was last spent. */
  Stream<Item> at(long step) {
    return arrivals.keySet().stream()
        .flatMap(
            id ->
                find(id, step, any -> true)
                    .or(() -> lastSpent(id, step).map(this::placedAt))
                    .stream());
  }

  /** A posted item replaces those before it. A listed one is ignored while its id is held. */
  private Optional<Item> find(String id, long step, Predicate<Item> fits) {
    long spent = lastSpent(id, step).orElse(-1L);
    Item found = null;
    for (Arrival arrival : arrivals.getOrDefault(id, List.of())) {
      Item item = arrival.item();
      boolean isNew = arrival.posted() || found == null || found.until() <= step;
      if (isNew && spent < item.from() && item.from() <= step && fits.test(item)) {
        found = item;
      }
    }
    return Optional.ofNullable(found);
  }

  private Optional<Long> lastSpent(String id, long step) {
    return Optional.ofNullable(spentAt.get(id)).map(steps -> steps.lower(step));
  }
}
