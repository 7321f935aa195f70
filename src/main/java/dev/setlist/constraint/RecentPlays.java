package dev.setlist.constraint;

import dev.setlist.model.Item;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The plays in a limit's window, by group. Unlike a {@link WindowRule} it keeps nothing for other
 * items, and no index, so it suits a run with a pool.
 */
public final class RecentPlays implements Rule {
  private record Placement(long step, Item item) {}

  private final GroupLimit limit;
  private final IntFunction<Item> items;
  private final Deque<Placement> recent = new ArrayDeque<>();
  private final Map<String, Deque<Long>> stepsByGroup = new HashMap<>();
  private List<Item> restoredItems = List.of();

  public RecentPlays(GroupLimit limit, IntFunction<Item> items) {
    this.limit = limit;
    this.items = items;
  }

  public GroupLimit limit() {
    return limit;
  }

  /** The steps of the group's plays, oldest first. */
  public Collection<Long> stepsOf(@Nullable String group) {
    Deque<Long> steps = stepsByGroup.get(group);
    return steps == null ? List.of() : steps;
  }

  @Override
  public boolean allows(int item, long step) {
    return fullGroup(item) == null;
  }

  private @Nullable String fullGroup(int item) {
    for (String group : limit.groupsOf(items.apply(item))) {
      if (stepsOf(group).size() >= limit.limitOf(group)) {
        return group;
      }
    }
    return null;
  }

  @Override
  public void playedBefore(Item item, long step) {
    if (step + limit.window() > 0) {
      add(new Placement(step, item));
    }
  }

  @Override
  public Optional<String> reason(int item, long step, Phrases phrases) {
    Optional<Long> oldest = stepsOf(fullGroup(item)).stream().findFirst();
    long free = oldest.map(played -> played + limit.window()).orElse(Long.MAX_VALUE);
    return Optional.of(phrases.barredUntil(free));
  }

  /** Steps at which nothing starts may be left out, if {@link #allows} is not used. */
  @Override
  public void advance(int item, long step) {
    if (item != NONE) {
      add(new Placement(step, items.apply(item)));
    }
    while (!recent.isEmpty() && recent.element().step() + limit.window() <= step + 1) {
      for (String name : limit.groupsOf(recent.remove().item())) {
        stepsByGroup.computeIfPresent(
            name,
            (group, steps) -> {
              steps.removeFirst();
              return steps.isEmpty() ? null : steps;
            });
      }
    }
  }

  private void add(Placement placement) {
    recent.add(placement);
    for (String group : limit.groupsOf(placement.item())) {
      stepsByGroup.computeIfAbsent(group, name -> new ArrayDeque<>(1)).add(placement.step());
    }
  }

  @Override
  public List<Item> saveItems() {
    return recent.stream().map(Placement::item).toList();
  }

  @Override
  public double[] save() {
    return recent.stream().mapToDouble(placement -> (double) placement.step()).toArray();
  }

  @Override
  public void restoreItems(List<Item> saved) {
    restoredItems = saved;
  }

  @Override
  public void restore(double[] steps) {
    recent.clear();
    stepsByGroup.clear();
    for (int i = 0; i < steps.length; i++) {
      add(new Placement((long) steps[i], restoredItems.get(i)));
    }
    restoredItems = List.of();
  }
}
