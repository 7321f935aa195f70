package dev.setlist.constraint;

import dev.setlist.model.Item;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Matroid;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** At most so many items of each group. It remembers only the groups that are in use. */
final class PartitionMatroid implements Matroid {
  private final GroupLimit limit;
  private final Map<String, Integer> counts = new HashMap<>();

  PartitionMatroid(GroupLimit limit) {
    this.limit = limit;
  }

  @Override
  public boolean admits(Item entering) {
    String group = limit.groupOf(entering);
    return group == null || counts.getOrDefault(group, 0) < limit.limitOf(group);
  }

  @Override
  public boolean makesRoom(Item member, Item entering) {
    return Objects.equals(limit.groupOf(member), limit.groupOf(entering));
  }

  @Override
  public void add(Item item) {
    count(item, 1);
  }

  @Override
  public void remove(Item item) {
    count(item, -1);
  }

  private void count(Item item, int change) {
    String group = limit.groupOf(item);
    if (group != null) {
      counts.merge(group, change, (count, more) -> count + more == 0 ? null : count + more);
    }
  }
}
