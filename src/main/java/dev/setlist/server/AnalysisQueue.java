package dev.setlist.server;

import dev.setlist.engine.live.protocol.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs one kind of long computation on finished runs, once for each run and only while someone
 * waits for it. Each takes a processor and much memory, so runs of one order of magnitude take
 * turns; a small run never waits for a large one. Thread-safe, by its lock.
 */
final class AnalysisQueue<T> {
  private static final int MAX_WAITING = 8;

  /** The computation for one run. */
  final class Job {
    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final List<BooleanSupplier> askersLeft = new ArrayList<>();
    private boolean abandoned;
    private volatile @Nullable T soFar;

    void report(T partial) {
      soFar = partial;
    }

    /** Once true it stays true, and a later request starts the work again. */
    boolean isAbandoned() {
      synchronized (AnalysisQueue.this) {
        askersLeft.removeIf(BooleanSupplier::getAsBoolean);
        abandoned |= askersLeft.isEmpty();
        return abandoned;
      }
    }

    /** Keeps a result that was cut short from being taken for a whole one. */
    void requireWanted() {
      if (isAbandoned()) {
        throw new Refusal(Refusal.Kind.UNAVAILABLE, "the request was given up; try again");
      }
    }
  }

  final String noun;
  private final Map<Object, Job> jobs = new WeakHashMap<>();

  /** By order of magnitude, the end of the latest job. */
  private final Map<Integer, CompletableFuture<?>> latest = new HashMap<>();

  AnalysisQueue(String noun) {
    this.noun = noun;
  }

  /**
   * @param run the result is kept for as long as this object is
   * @param hasLeft whether this asker no longer wants the result
   */
  synchronized CompletableFuture<T> once(
      Object run, long size, BooleanSupplier hasLeft, Function<Job, CompletableFuture<T>> compute) {
    Job known = jobs.get(run);
    if (known != null && !known.abandoned && !known.result.isCompletedExceptionally()) {
      if (!known.result.isDone()) {
        known.askersLeft.add(hasLeft);
      }
      return known.result;
    }
    if (jobs.values().stream().filter(job -> !job.result.isDone() && !job.isAbandoned()).count()
        >= MAX_WAITING) {
      throw new Refusal(
          Refusal.Kind.FULL, MAX_WAITING + " " + noun + "s are being computed already");
    }
    Job job = new Job();
    job.askersLeft.add(hasLeft);
    jobs.put(run, job);
    int magnitude = (int) Math.log10((double) size + 1);
    latest.put(
        magnitude,
        latest
            .getOrDefault(magnitude, CompletableFuture.completedFuture(null))
            .thenRun(job::requireWanted)
            .thenCompose(started -> compute.apply(job))
            .handle((value, failure) -> end(job, value, failure)));
    return job.result;
  }

  private boolean end(Job job, @Nullable T value, @Nullable Throwable failure) {
    boolean ended =
        failure == null ? job.result.complete(value) : job.result.completeExceptionally(failure);
    synchronized (this) {
      // They refer to the run, which would keep it and this job in memory.
      job.askersLeft.clear();
    }
    return ended;
  }

  /** The latest partial result of the run's job. */
  synchronized Optional<T> soFar(Object run) {
    return Optional.ofNullable(jobs.get(run)).map(job -> job.soFar);
  }
}
