package dev.setlist.policy.pool;

import java.util.List;
import java.util.TreeMap;

/** The net change of a pool's items. An item that came and went again leaves no trace. */
public final class PoolChanges {
  /** The component names are stored. Both lists are in the order of the items' numbers. */
  public record Net(List<NumberedItem> added, List<NumberedItem> dropped) {
    public static final Net NONE = new Net(List.of(), List.of());
  }

  private final TreeMap<Long, NumberedItem> added = new TreeMap<>();
  private final TreeMap<Long, NumberedItem> dropped = new TreeMap<>();

  void add(NumberedItem item) {
    added.put(item.number(), item);
  }

  void drop(NumberedItem item) {
    if (added.remove(item.number()) == null) {
      dropped.put(item.number(), item);
    }
  }

  /** Appends later changes. */
  public void addAll(Net later) {
    later.dropped().forEach(this::drop);
    later.added().forEach(this::add);
  }

  public boolean isEmpty() {
    return added.isEmpty() && dropped.isEmpty();
  }

  public Net peek() {
    return isEmpty()
        ? Net.NONE
        : new Net(List.copyOf(added.values()), List.copyOf(dropped.values()));
  }

  /** Returns the changes so far, and starts again. */
  public Net take() {
    Net net = peek();
    added.clear();
    dropped.clear();
    return net;
  }
}
