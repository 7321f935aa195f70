package dev.setlist.server.runs;

import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.engine.live.memory.MemoryBudget.Purpose;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.scenario.text.HeapForecast;
import dev.setlist.scenario.text.LoadListener;
import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * The budget of a server's runs, and the guard on reading a scenario or a stored run. Thread-safe.
 */
public final class ServerMemory {

  /** A reading measures the heap each time it has read this part of the heap's size. */
  private static final int CHECKS_PER_HEAP = 1000;

  /** Runs that take less than this part of the budget are not what fills a heap. */
  private static final int SIGNIFICANT_PART = 4;

  private final MemoryBudget budget;
  private final double maxHeapShare;
  private final Runnable unloadIdle;
  private final AtomicInteger largeReadings = new AtomicInteger();

  /**
   * @param unloadIdle unloads the finished runs that nothing uses
   */
  ServerMemory(ServerSettings settings, Runnable unloadIdle) {
    this.budget = new MemoryBudget(settings.allRunsBytes(), settings.perRun().bytes(), unloadIdle);
    this.maxHeapShare = settings.maxHeapShare();
    this.unloadIdle = unloadIdle;
  }

  MemoryBudget budget() {
    return budget;
  }

  void unloadIdle() {
    unloadIdle.run();
  }

  /**
   * The run to stop when the heap is nearly full, if runs are the cause. A reading stops itself.
   */
  Optional<HostedRun> runToStop(List<HostedRun> active) {
    ToLongFunction<HostedRun> bytes = run -> run.live().status().bytes();
    return largeReadings.get() == 0
            && active.stream().mapToLong(bytes).sum() >= budget.capacity() / SIGNIFICANT_PART
        ? active.stream().max(Comparator.comparingLong(bytes))
        : Optional.empty();
  }

  /** How much must be free before it is worth loading a run again that has just found no room. */
  long freeBytesForRetry() {
    long capacity = budget.capacity();
    long free = budget.free();
    return Math.min(capacity, free + Math.max(capacity / 100, Math.min(free, capacity / 10)));
  }

  /** Reads a posted scenario or file, and throws a {@link Refusal} if it does not fit. */
  public <T> T readPosted(Function<LoadListener, T> reader) {
    try (Reading reading = new Reading("the scenario", Purpose.ADMIT)) {
      try {

        return reader.apply(reading);
      } catch (OutOfMemoryError full) {
        throw reading.outOfMemory();
      }
    }
  }

  Reading startLoading() {
    return new Reading("it", Purpose.LOAD);
  }

  /**
   * One reading, on one thread at a time. It reserves the sizes that are known in advance. What a
   * file or a stored row becomes is not known, so the reading also measures the heap as it goes.
   */
  final class Reading implements LoadListener, AutoCloseable {
    private final long heap = Runtime.getRuntime().maxMemory();
    private final MemoryBudget.Account account;
    private final Purpose purpose;
    private long reserved;
    private long position;
    private String file = "";
    private long fileBytes;
    private long unchecked;
    private boolean large;
    private volatile boolean closed;

    private Reading(String owner, Purpose purpose) {
      this.account = budget.open(owner);
      this.purpose = purpose;
    }

    @Override
    public void willHold(long bytes) {
      if (bytes > reserved) {
        account.require(bytes, purpose);
        reserved = bytes;
      }
    }

    @Override
    public void progress(String file, long bytesRead, long bytesInAll) {
      this.file = file;
      fileBytes = bytesInAll;
      reached(bytesRead);
    }

    /**
     * @param next the position in the current file or row, which starts again from 0 with each
     */
    void reached(long next) {
      // A stream of items goes on reporting during the run.
      if (closed) {
        return;
      }
      unchecked += next >= position ? next - position : next;
      position = next;
      if (unchecked > heap / CHECKS_PER_HEAP) {
        unchecked = 0;
        if (!large) {
          large = true;
          largeReadings.incrementAndGet();
        }
        requireHeap();
      }
    }

    /** A high figure includes garbage, so it counts only after a collection. */
    private void requireHeap() {
      if (usedShare() > (2 * maxHeapShare + 1) / 3) {
        unloadIdle();
        ManagementFactory.getMemoryMXBean().gc();
        if (usedShare() > maxHeapShare) {
          throw outOfMemory();
        }
      }
    }

    private double usedShare() {
      Runtime runtime = Runtime.getRuntime();
      return (double) (runtime.totalMemory() - runtime.freeMemory()) / (double) heap;
    }

    Refusal outOfMemory() {
      String need = "filled the heap as it was read";
      if (position > 0 && position < fileBytes) {
        long full = (long) (maxHeapShare * (double) heap);
        need +=
            " ("
                + file
                + " does not fit: "
                + HeapForecast.describe(full, position, fileBytes)
                + ")";
      }
      return account.refusal(need, true);
    }

    @Override
    public void close() {
      if (large && !closed) {
        largeReadings.decrementAndGet();
      }
      closed = true;
      account.close();
    }
  }
}
