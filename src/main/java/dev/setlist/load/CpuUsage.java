package dev.setlist.load;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/** Measures the CPU time of the generator's threads. One thread measures; any thread may read. */
final class CpuUsage {
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final String prefix;
  private final Map<Long, Long> nanosByThread = new HashMap<>();
  private long firstNanos;
  private long usedNanos;
  private volatile double cores;

  /**
   * @param prefix the start of the names of the threads to measure
   */
  CpuUsage(String prefix) {
    this.prefix = prefix;
  }

  void measure() {
    boolean first = nanosByThread.isEmpty();
    for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && thread.getThreadName().startsWith(prefix)) {
        long nanos = threads.getThreadCpuTime(thread.getThreadId());
        Long before = nanosByThread.put(thread.getThreadId(), nanos);
        usedNanos += first ? 0 : Math.max(0, nanos - (before == null ? 0 : before));
      }
    }
    if (first) {
      firstNanos = System.nanoTime();
    } else {
      cores = (double) usedNanos / (double) (System.nanoTime() - firstNanos);
    }
  }

  /** The average number of cores in use. */
  double cores() {
    return cores;
  }
}
