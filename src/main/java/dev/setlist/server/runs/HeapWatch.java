package dev.setlist.server.runs;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** Tells how much of the heap is in real use. Thread-safe. */
final class HeapWatch {
  private static final long NANOS_BETWEEN_COLLECTIONS = 2_000_000_000L;

  private final double limit;
  private final DoubleSupplier survivingShare;
  private final Runnable collect;
  private final LongSupplier nanoTime;
  private long lastCollectionNanos;
  private double share;

  HeapWatch(double limit) {
    this(
        limit,
        () -> (double) survivingBytes() / (double) Runtime.getRuntime().maxMemory(),
        ManagementFactory.getMemoryMXBean()::gc,
        System::nanoTime);
  }

  HeapWatch(double limit, DoubleSupplier survivingShare, Runnable collect, LongSupplier nanoTime) {
    this.limit = limit;
    this.survivingShare = survivingShare;
    this.collect = collect;
    this.nanoTime = nanoTime;
    lastCollectionNanos = nanoTime.getAsLong() - NANOS_BETWEEN_COLLECTIONS;
  }

  /** Garbage can look like use, so a high reading is believed only after a collection. */
  void measure() {
    double reading = survivingShare.getAsDouble();
    if (reading <= limit) {
      share = reading;
    } else if (nanoTime.getAsLong() - lastCollectionNanos >= NANOS_BETWEEN_COLLECTIONS) {
      collect.run();
      lastCollectionNanos = nanoTime.getAsLong();
      share = survivingShare.getAsDouble();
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

  /** Leaves out the space for new objects, which fills and empties all the time. */
  static long survivingBytes() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }
}
