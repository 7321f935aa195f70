package dev.setlist.policy.pool;

import dev.setlist.model.Item;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The listed and the posted items that have not arrived, by first step and then by number. */
final class ComingItems {
  /** The component names are stored. */
  record Saved(int listedArrived, List<NumberedItem> posted, List<Long> deleted) {}

  private final List<Item> listed;

  /** Positions in {@link #listed}, in order of arrival. */
  private final int[] order;

  private final PriorityQueue<NumberedItem> posted =
      new PriorityQueue<>(
          Comparator.<NumberedItem>comparingLong(each -> each.item().from())
              .thenComparingLong(NumberedItem::number));
  private final Set<Long> deleted = new TreeSet<>();
  private int listedArrived;

  ComingItems(List<Item> listed, Set<String> pinned) {
    this.listed = listed;
    order =
        IntStream.range(0, listed.size())
            .filter(position -> !pinned.contains(listed.get(position).id()))
            .toArray();
    IntArrays.mergeSort(order, (a, b) -> Long.compare(listed.get(a).from(), listed.get(b).from()));
  }

  void add(NumberedItem item) {
    posted.add(item);
  }

  /** Makes an item that has not arrived expire before it does. */
  void delete(long number) {
    deleted.add(number);
  }

  /** The step at which the next item arrives, or {@link Long#MAX_VALUE}. */
  long nextStep() {
    return Math.min(
        nextListedStep(), posted.isEmpty() ? Long.MAX_VALUE : posted.element().item().from());
  }

  private long nextListedStep() {
    return listedArrived < order.length ? listed.get(order[listedArrived]).from() : Long.MAX_VALUE;
  }

  NumberedItem take() {
    NumberedItem next;
    if (nextListedStep() == nextStep()) {
      int position = order[listedArrived++];
      next = new NumberedItem(position, listed.get(position));
    } else {
      next = posted.remove();
    }
    return deleted.remove(next.number())
        ? new NumberedItem(next.number(), next.item().availableUntil(0))
        : next;
  }

  Saved save() {
    return new Saved(listedArrived, List.copyOf(posted), List.copyOf(deleted));
  }

  void restore(Saved saved) {
    listedArrived = saved.listedArrived();
    posted.addAll(saved.posted());
    deleted.addAll(saved.deleted());
  }
}
