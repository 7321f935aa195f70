package dev.setlist.model;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;

/**
 * Wraps a source of items or demands that may be read more than once, and refuses a reading that
 * differs from an earlier one. It stores no entries: it compares a running hash after 1, 2, 4, …
 * entries and at the end. Thread-safe. A {@link Scenario} wraps its sources in one.
 */
public final class CheckedSource<T> implements Iterable<T> {
  private static final long UNKNOWN = -1;

  private final Iterable<T> source;
  private final String entries;
  private final ToLongFunction<T> hasher;
  private final AtomicBoolean opened = new AtomicBoolean();

  /** The running hash by the number of entries read. */
  private final Map<Long, Long> hashes = new ConcurrentHashMap<>();

  /** The most entries that a reading has reported. */
  private final AtomicLong longest = new AtomicLong();

  private volatile long length = UNKNOWN;

  private CheckedSource(Iterable<T> source, String entries, ToLongFunction<T> hasher) {
    this.source = source;
    this.entries = entries;
    this.hasher = hasher;
  }

  public static Iterable<Item> ofItems(Iterable<Item> items) {
    return items instanceof CheckedSource
        ? items
        : new CheckedSource<>(items, "items", CheckedSource::contentHash);
  }

  public static Iterable<Demand> ofDemands(Iterable<Demand> demands) {
    return demands instanceof CheckedSource
        ? demands
        : new CheckedSource<>(demands, "demands", CheckedSource::contentHash);
  }

  /** The source without the check, for a reader that starts in the middle. */
  public Iterable<T> unchecked() {
    return source;
  }

  private static long contentHash(Item item) {
    long hash = mix(item.id().hashCode(), item.covers().hashCode());
    hash = mix(hash, (item.hasSeveralGroups() ? item.allGroups() : item.groups()).hashCode());
    hash = mix(hash, Objects.hashCode(item.vector()));
    return item.isTimed() ? mix(mix(mix(hash, item.duration()), item.from()), item.until()) : hash;
  }

  /** Leaves out the utility's own hash code, which can differ between equal custom functions. */
  private static long contentHash(Demand demand) {
    long named = 0;
    for (String id : demand.utility().namedItems().orElse(List.of())) {
      named += id.hashCode();
    }
    long hash = mix(mix(demand.id().hashCode(), named), Double.hashCode(demand.weight()));
    return mix(mix(mix(hash, demand.arrival()), demand.end()), demand.patience().orElse(-1));
  }

  private static long mix(long hash, long value) {
    return HashCommon.mix(hash) + value;
  }

  @Override
  @SuppressWarnings("unchecked") // T is Item whenever the iterator is an ItemStream.
  public Iterator<T> iterator() {
    Iterator<T> iterator = open();
    return iterator instanceof ItemStream stream
        ? (Iterator<T>) new CheckedStream(stream, (Iterator<Item>) new Reading(iterator))
        : new Reading(iterator);
  }

  private Iterator<T> open() {
    if (!opened.getAndSet(true)) {
      return source.iterator();
    }
    try {
      return source.iterator();
    } catch (IllegalStateException used) {
      // A java.util.stream.Stream throws this when it is asked for a second iterator.
      BadInputException refusal = refusal();
      refusal.addSuppressed(used);
      throw refusal;
    }
  }

  private BadInputException refusal() {
    return new BadInputException(
        "the "
            + entries
            + " were read a second time and were not the same; give a source that can be read"
            + " again, such as a list or a file");
  }

  private final class Reading implements Iterator<T> {
    private final Iterator<T> iterator;
    private long count;
    private long hash;

    Reading(Iterator<T> iterator) {
      this.iterator = iterator;
    }

    @Override
    public boolean hasNext() {
      boolean more = iterator.hasNext();
      if (more ? count == length : count < longest.get()) {
        throw refusal();
      }
      if (!more) {
        compare();
        length = count;
      }
      return more;
    }

    @Override
    public T next() {
      T entry = iterator.next();
      hash = mix(hash, hasher.applyAsLong(entry));
      if (Long.bitCount(++count) == 1) {
        compare();
      }
      return entry;
    }

    private void compare() {
      longest.accumulateAndGet(count, Math::max);
      if (hashes.computeIfAbsent(count, first -> hash) != hash) {
        throw refusal();
      }
    }
  }

  private record CheckedStream(ItemStream stream, Iterator<Item> reading) implements ItemStream {
    @Override
    public boolean hasNext() {
      return reading.hasNext();
    }

    @Override
    public Item next() {
      return reading.next();
    }

    @Override
    public boolean isReady() {
      return stream.isReady();
    }

    @Override
    public void close() {
      stream.close();
    }
  }
}
