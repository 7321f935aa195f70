package dev.setlist.load;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/** How much processor time the generator's own threads take. One thread measures; any may read. */
final class ProcessorUse {
  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final String prefix;
  private final Map<Long, Long> nanosByThread = new HashMap<>();
  private long firstNanos;
  private long usedNanos;
  private volatile double cores;

  /**
   * @param prefix what the names of its threads start with
   */
  ProcessorUse(String prefix) {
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

  /** The processors that it has kept busy, on average. */
  double cores() {
    return cores;
  }
}
