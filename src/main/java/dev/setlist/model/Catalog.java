package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The items that a function-arriving run chooses from, numbered in the order that breaks ties.
 *
 * <p>Any number of threads may read it, but not while one changes it.
 */
public final class Catalog {
  /** Stands at an index that holds no item. It never becomes available. */
  private static final Item ABSENT = Item.of("").availableFrom(Long.MAX_VALUE);

  private static final AtomicLong CREATED = new AtomicLong();

  /** Tells catalogs apart. A view has that of the whole. */
  private final long serial;

  private final Object2IntOpenHashMap<String> indexes;
  private final List<Item> items;

  /** In a view of the items that are there from step 0, the whole catalog. Otherwise null. */
  private final @Nullable Catalog whole;

  private final BitSet named = new BitSet();

  /** By index. An entry never changes, so an {@link IdList} can keep the array. */
  private String[] ids = {};

  /** By index, when {@link #put} has made the order of ties differ from that of the indexes. */
  private long[] numbers = {};

  /** In a view, the items from this index on came too late for its start, unless they are named. */
  private int startSize = Integer.MAX_VALUE;

  private boolean hasLaterItems;
  private boolean hasLongItems;

  public Catalog() {
    indexes = new Object2IntOpenHashMap<>(16, 0.5f);
    items = new ArrayList<>();
    whole = null;
    serial = CREATED.incrementAndGet();
  }

  private Catalog(Catalog whole) {
    indexes = whole.indexes;
    items = whole.items;
    this.whole = whole;
    serial = whole.serial;
  }

  /** Appends the item unless its id is already in the catalog. Returns whether it was added. */
  public boolean add(Item item) {
    if (indexes.containsKey(item.id())) {
      return false;
    }
    Limits.check("the number of items", items.size() + 1L, 0, Limits.CATALOG_ITEMS);
    indexes.put(item.id(), items.size());
    ids = ObjectArrays.grow(ids, items.size() + 1);
    ids[items.size()] = item.id();
    hasLaterItems |= item.from() > 0;
    hasLongItems |= item.duration() > 1;
    return items.add(item);
  }

  /** Internal: appends an item that is not listed, but named by a demand. */
  public void addNamed(String id) {
    if (!indexes.containsKey(id)) {
      add(Item.of(id));
      markNamed(items.size() - 1);
    }
  }

  void markNamed(int index) {
    named.set(index);
  }

  /** Internal: whether policies learn of the item only when a demand names it. */
  public boolean isNamed(int index) {
    return named.get(index);
  }

  /** Internal: whether {@link #isNamed} holds for any item. */
  public boolean hasNamedItems() {
    return !named.isEmpty();
  }

  /** Internal: whether any item becomes available after step 0. */
  public boolean hasLaterItems() {
    return hasLaterItems;
  }

  /** Internal: whether any item fills more than one step. */
  public boolean hasLongItems() {
    return hasLongItems;
  }

  /** Internal: makes the item expire at this step, unless it does earlier. */
  public void expire(int index, long step) {
    Item item = items.get(index);
    items.set(index, item.availableUntil(Math.min(step, item.until())));
  }

  /**
   * Internal: puts a pool's item at an index that is free or just past the end.
   *
   * @param number its position among all items of the run, which breaks ties
   */
  public void put(int index, Item item, long number) {
    while (items.size() <= index) {
      items.add(ABSENT);
    }
    items.set(index, item);
    indexes.put(item.id(), index);
    numbers = LongArrays.grow(numbers, index + 1);
    numbers[index] = number;
    hasLongItems |= item.duration() > 1;
  }

  /** Internal: frees the index of an item that a pool has dropped. */
  public void remove(int index) {
    indexes.removeInt(items.set(index, ABSENT).id());
  }

  /** Internal: the item's position in the order that breaks ties. */
  public long numberOf(int index) {
    return index < numbers.length ? numbers[index] : index;
  }

  /** Internal: a view in which the items that become available after step 0 are absent. */
  public Catalog fromStart() {
    return new Catalog(this);
  }

  private boolean hidesLaterItems() {
    return whole != null && (whole.hasLaterItems || size() > startSize);
  }

  /** Internal: makes this view hide the items that are listed from now on, even from step 0. */
  public void closeStart() {
    startSize = Math.min(startSize, size());
  }

  /** Internal: whether this view hides the item. */
  public boolean hides(int index) {
    return hidesLaterItems()
        && (items.get(index).from() > 0
            || (index >= startSize && !requireNonNull(whole).isNamed(index)));
  }

  /** The item's index, or -1 if it is not in the catalog. */
  public int indexOf(String id) {
    int index = indexes.getOrDefault(id, -1);
    return index >= 0 && hides(index) ? -1 : index;
  }

  /** Internal: an immutable list of the ids without repeats, which is quick to look up again. */
  public static List<String> distinctIds(Collection<String> ids) {
    return new IdList(ids);
  }

  /** Internal: the {@link #indexOf} of each id, in a new array. */
  public int[] indexesOf(List<String> wanted) {
    int[] known = wanted instanceof IdList list ? list.indexesIn(serial) : null;
    int[] found = known == null ? lookUp(wanted) : known;
    for (int i = 0; hidesLaterItems() && i < found.length; i++) {
      found[i] = found[i] >= 0 && hides(found[i]) ? -1 : found[i];
    }
    return found;
  }

  /** The first of these ids that no item has. Not for a view, or for the catalog of a pool. */
  @Nullable String firstMissing(List<String> wanted) {
    int[] found = lookUp(wanted);
    for (int i = 0; i < found.length; i++) {
      if (found[i] < 0) {
        return wanted.get(i);
      }
    }
    if (wanted instanceof IdList list) {
      list.foundIn(serial, ids, found);
    }
    return null;
  }

  private int[] lookUp(List<String> wanted) {
    Object[] all = wanted.toArray();
    int[] found = new int[all.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = indexes.getOrDefault(all[i], -1);
    }
    return found;
  }

  public Item get(int index) {
    return hides(index) ? ABSENT : items.get(index);
  }

  public int size() {
    return items.size();
  }

  public List<Item> items() {
    return hidesLaterItems()
        ? IntStream.range(0, size()).mapToObj(this::get).toList()
        : Collections.unmodifiableList(items);
  }
}
