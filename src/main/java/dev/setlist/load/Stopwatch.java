package dev.setlist.load;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The real clock. It reads 0 until it is started. */
final class Stopwatch implements Pacer.Time {
  private volatile long startNanos;
  private volatile boolean started;

  void start() {
    startNanos = System.nanoTime();
    started = true;
  }

  @Override
  public long now() {
    return started ? System.nanoTime() - startNanos : 0;
  }

  @Override
  public void sleep(long nanos) {
    LockSupport.parkNanos(nanos);
  }

  @Override
  public boolean acquire(Semaphore connections, long nanos) {
    try {
      return connections.tryAcquire(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the load test was interrupted");
    }
  }
}
