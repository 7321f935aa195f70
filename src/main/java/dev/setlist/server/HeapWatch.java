package dev.setlist.server;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryType;

/** Tells how much of the heap is in real use. Thread-safe. */
final class HeapWatch {
  private static final long NANOS_BETWEEN_COLLECTIONS = 2_000_000_000L;

  private final MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
  private final double limit;
  private long lastCollectionNanos = System.nanoTime() - NANOS_BETWEEN_COLLECTIONS;
  private volatile double share;

  HeapWatch(double limit) {
    this.limit = limit;
  }

  /** Garbage can look like use, so a high reading is believed only after a collection. */
  synchronized void measure() {
    if (survivingShare() <= limit) {
      share = survivingShare();
    } else if (System.nanoTime() - lastCollectionNanos >= NANOS_BETWEEN_COLLECTIONS) {
      memory.gc();
      lastCollectionNanos = System.nanoTime();
      share = survivingShare();
    } else {
      // One reading must not condemn a second run.
      share = Math.min(share, (limit + 1) / 2);
    }
  }

  boolean isTight() {
    return share > limit;
  }

  boolean isCritical() {
    return share > (limit + 1) / 2;
  }

  private static double survivingShare() {
    return (double) survivingBytes() / (double) Runtime.getRuntime().maxMemory();
  }

  /** Leaves out the space for new objects, which fills and empties all the time. */
  static long survivingBytes() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }
}
