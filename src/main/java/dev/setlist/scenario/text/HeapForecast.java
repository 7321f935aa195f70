package dev.setlist.scenario.text;

import dev.setlist.model.BadInputException;
import dev.setlist.spi.Phrases;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;

/**
 * Tells early that a file will not fit the heap, and what heap it needs. A heap that is nearly full
 * keeps the collector busy for minutes before it fails. Thread-safe.
 */
public final class HeapForecast {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** The heap is looked at each time this much has been read. */
  private static final long CHECK_BYTES = HEAP / 4000;

  /** What has been read is copied once, when the audience is built from it. */
  private static final int PEAK_FACTOR = 2;

  private long position;
  private long unchecked;
  private long nextCollection = HEAP * 2 / 5;
  private long earlierPosition;
  private long earlierLive;

  /** Takes a file's progress, and throws if the rest of it cannot fit. */
  public synchronized void reached(String file, long read, long total) {
    if (read < position) {
      // Another file, or another pass over this one.
      earlierPosition = 0;
      earlierLive = 0;
    }
    unchecked += Math.max(0, read - position);
    position = read;
    if (unchecked < CHECK_BYTES || read >= total) {
      return;
    }
    unchecked = 0;
    if (survivingBytes() < nextCollection) {
      return;
    }
    ManagementFactory.getMemoryMXBean().gc();
    long live = survivingBytes();
    // Ids come to repeat, so the latest growth counts, and not the mean.
    double growth = (double) (live - earlierLive) / (double) Math.max(1, read - earlierPosition);
    double atEnd = (double) live + growth * (double) (total - read);
    boolean isHopeless = earlierPosition > 0 && live > HEAP * 2 / 5 && atEnd > 1.1 * (double) HEAP;
    earlierPosition = read;
    earlierLive = live;
    nextCollection = Math.max(nextCollection, live + HEAP / 10);
    if (isHopeless) {
      throw new BadInputException(file + " does not fit: " + describe(live, read, total))
          .asTooLarge();
    }
  }

  /** Says what heap a file needs, from what its first part takes. */
  public static String describe(long live, long read, long total) {
    double share = (double) Math.max(1, read) / (double) Math.max(read, total);
    long gigabytes = (long) Math.ceil(PEAK_FACTOR * (double) Math.max(live, 1) / share / (1 << 30));
    return Phrases.format(
        "the heap of %,d MB holds %,d MB after %.0f%% of the file. At that rate it needs about %,d"
            + " GB, as with JAVA_OPTS=-Xmx%dg",
        HEAP >> 20, live >> 20, 100 * share, gigabytes, gigabytes);
  }

  /** The heap in use outside the eden space, which fills and empties all the time. */
  public static long survivingBytes() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }
}
