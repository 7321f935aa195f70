package dev.setlist.constraint;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Limits how often each group is placed in a number of consecutive steps. */
final class WindowRule implements Rule {
  /** Starts a saved list of plays. Earlier releases saved one group, or -1, for each step. */
  private static final int PLAYS = -2;

  /**
   * @param time counts from the rule's first step, which a resumed run does not tell it
   */
  private record Play(long time, int group) {}

  private final GroupLimit limit;
  private final Catalog catalog;
  private final boolean isByItem;

  /** Groups are numbered in catalog order as the catalog grows. Stored runs hold those numbers. */
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();

  private final List<int[]> groupsByItem = new ArrayList<>();
  private final IntArrayList limits = new IntArrayList();

  /** The plays that share a window with the next step. */
  private final Deque<Play> recent = new ArrayDeque<>();

  private int[] counts = {};
  private long now;
  private long nextExpiry = Long.MAX_VALUE;

  WindowRule(GroupLimit limit, Catalog catalog) {
    this.limit = limit;
    this.catalog = catalog;
    isByItem = limit instanceof GroupLimit.EachItemOnce;
  }

  private int[] groupsOf(int item) {
    if (isByItem) {
      return new int[] {item};
    }
    while (groupsByItem.size() <= item) {
      List<String> names = limit.groupsOf(catalog.get(groupsByItem.size()));
      int[] groups = new int[names.size()];
      for (int i = 0; i < groups.length; i++) {
        groups[i] = numberOf(names.get(i));
      }
      groupsByItem.add(groups);
    }
    return groupsByItem.get(item);
  }

  private int numberOf(String name) {
    if (!numbers.containsKey(name)) {
      numbers.put(name, limits.size());
      limits.add(limit.limitOf(name));
    }
    return numbers.getInt(name);
  }

  private int room(int group) {
    return (isByItem ? 1 : limits.getInt(group)) - (group < counts.length ? counts[group] : 0);
  }

  @Override
  public boolean allows(int item, long step) {
    if (isByItem) {
      return room(item) > 0;
    }
    for (int group : groupsOf(item)) {
      if (room(group) <= 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Optional<String> reason(int item, long step, Phrases phrases) {
    long free = step;
    for (int group : groupsOf(item)) {
      if (room(group) <= 0) {
        // Locked picks can overfill a window, so more than one play may have to pass.
        Optional<Play> last =
            recent.stream().filter(play -> play.group() == group).skip(-room(group)).findFirst();
        free =
            Math.max(
                free,
                last.map(play -> step - now + play.time() + limit.window()).orElse(Long.MAX_VALUE));
      }
    }
    return Optional.of(phrases.barredUntil(free));
  }

  @Override
  public void playedBefore(Item item, long step) {
    int index = catalog.indexOf(item.id());
    if (index >= 0) {
      IntStream.of(groupsOf(index)).forEach(group -> add(step, group));
    }
  }

  @Override
  public void advance(int item, long step) {
    now++;
    if (item != NONE) {
      for (int group : groupsOf(item)) {
        add(now - 1, group);
      }
    }
    while (nextExpiry <= now) {
      counts[recent.remove().group()]--;
      nextExpiry = recent.isEmpty() ? Long.MAX_VALUE : recent.element().time() + limit.window();
    }
  }

  private void add(long time, int group) {
    if (time + limit.window() > now) {
      recent.add(new Play(time, group));
      nextExpiry = Math.min(nextExpiry, time + limit.window());
      counts = IntArrays.grow(counts, group + 1);
      counts[group]++;
    }
  }

  @Override
  public double[] save() {
    return DoubleStream.concat(
            DoubleStream.of(PLAYS),
            recent.stream()
                .flatMapToDouble(
                    play -> DoubleStream.of((double) (now - play.time()), play.group())))
        .toArray();
  }

  @Override
  public void restore(double[] saved) {
    recent.clear();
    Arrays.fill(counts, 0);
    nextExpiry = Long.MAX_VALUE;
    if (saved.length > 0 && saved[0] == PLAYS) {
      for (int i = 1; i < saved.length; i += 2) {
        add(now - (long) saved[i], (int) saved[i + 1]);
      }
    } else {
      IntStream.range(0, saved.length)
          .filter(i -> saved[i] >= 0)
          .forEach(i -> add(now - saved.length + i, (int) saved[i]));
    }
  }
}
