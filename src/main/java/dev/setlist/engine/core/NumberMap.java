package dev.setlist.engine.core;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A map from the numbers of demands. Close numbers share a page, so arrivals find it in the
 * processor's cache, where a plain hash table would wait for memory with each.
 */
final class NumberMap<T> implements Iterable<T> {
  private static final int PAGE_SIZE = 64;

  private static final class Page<T> {
    @SuppressWarnings("unchecked") // The array never leaves this class.
    final @Nullable T[] values = (T[]) new Object[PAGE_SIZE];

    int size;
  }

  private final Long2ObjectOpenHashMap<Page<T>> pages = new Long2ObjectOpenHashMap<>();
  private int size;

  int size() {
    return size;
  }

  @Nullable T get(long number) {
    Page<T> page = pages.get(number / PAGE_SIZE);
    return page == null ? null : page.values[placeOf(number)];
  }

  /** The number must not be in the map. */
  void add(long number, T value) {
    Page<T> page = pages.computeIfAbsent(number / PAGE_SIZE, absent -> new Page<>());
    page.values[placeOf(number)] = value;
    page.size++;
    size++;
  }

  /** Returns whether the number was in the map. */
  boolean remove(long number) {
    Page<T> page = pages.get(number / PAGE_SIZE);
    if (page == null || page.values[placeOf(number)] == null) {
      return false;
    }
    page.values[placeOf(number)] = null;
    size--;
    if (--page.size == 0) {
      pages.remove(number / PAGE_SIZE);
    }
    return true;
  }

  private static int placeOf(long number) {
    return (int) (number % PAGE_SIZE);
  }

  /** The values. It goes across the pages, so the first few are a sample of them all. */
  Stream<T> stream() {
    return IntStream.range(0, PAGE_SIZE)
        .boxed()
        .flatMap(place -> pages.values().stream().map(page -> page.values[place]))
        .filter(Objects::nonNull);
  }

  @Override
  public Iterator<T> iterator() {
    return stream().iterator();
  }
}
