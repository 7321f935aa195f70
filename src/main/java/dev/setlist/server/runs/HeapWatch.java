package dev.setlist.server.runs;

import dev.setlist.scenario.text.HeapForecast;
import java.lang.management.ManagementFactory;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** Measures the share of the heap that live objects use. Only {@link RunManager} measures. */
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
        () -> (double) HeapForecast.survivingBytes() / (double) Runtime.getRuntime().maxMemory(),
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

  /** A reading includes garbage, so a high reading counts only after a garbage collection. */
  void measure() {
    double reading = survivingShare.getAsDouble();
    if (reading <= limit) {
      share = reading;
    } else if (nanoTime.getAsLong() - lastCollectionNanos >= NANOS_BETWEEN_COLLECTIONS) {
      collect.run();
      lastCollectionNanos = nanoTime.getAsLong();
      share = survivingShare.getAsDouble();
    } else {
      // Stay below the critical level until the next collection, so one reading fails one run.
      share = Math.min(share, (limit + 1) / 2);
    }
  }

  boolean isOverLimit() {
    return share > limit;
  }

  boolean isCritical() {
    return share > (limit + 1) / 2;
  }
}
