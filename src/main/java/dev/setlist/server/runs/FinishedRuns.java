package dev.setlist.server.runs;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.server.json.Json;
import dev.setlist.store.Summaries;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves the runs that are over out of memory, and deletes those that the retention settings no
 * longer keep. Thread-safe: its only state is in the store and in each run's {@link RunUsage}.
 */
record FinishedRuns(
    @Nullable Summaries summaries,
    ServerSettings.Retention retention,
    Supplier<RunDirectory> directory,
    Consumer<String> onUnloaded) {
  /** A client often makes several requests in a row, which should not each load the run. */
  private static final long IDLE_NANOS = Duration.ofSeconds(5).toNanos();

  private static final int MAX_IDLE_RUNS = 4;

  /** Stores the run's summary as soon as the run is over. */
  @SuppressWarnings("FutureReturnValueIgnored") // The next sweep repeats a write that failed.
  void watch(HostedRun run) {
    run.live()
        .ended()
        .thenCompose(
            status -> {
              run.usage().markEnded();
              return summarize(run);
            })
        .thenRun(() -> unloadIdle(MAX_IDLE_RUNS));
  }

  private CompletableFuture<?> summarize(HostedRun run) {
    RunUsage usage = run.usage();
    if (summaries == null || !usage.isStored() || usage.isSummarized()) {
      return completedFuture(null);
    }
    ObjectNode status = RunJson.status(run.id(), run.live(), run.live().status());
    return summaries
        .add(
            run.id(),
            status.get("state").asText(),
            usage.endedMillis(),
            Json.bytes(status),
            Json.bytes(RunJson.listed(run)))
        .thenRun(usage::markSummarized);
  }

  /**
   * Unloads idle runs and stores missing summaries. The result is the ids of some runs to delete.
   */
  CompletableFuture<List<String>> sweep() {
    unloadIdle(MAX_IDLE_RUNS);
    List<HostedRun> ended =
        directory.get().runs().values().stream()
            .filter(run -> run.usage().hasEnded())
            .sorted(Comparator.comparingLong(run -> -run.usage().endedMillis()))
            .toList();
    // A full disk refuses the summaries, and is when deleting old runs matters most.
    return Futures.allOf(ended.stream().map(this::summarize))
        .handle((stored, failure) -> ended)
        .thenCompose(this::expired);
  }

  private CompletableFuture<List<String>> expired(List<HostedRun> latestFirst) {
    if (retention.keepsAll()) {
      return completedFuture(List.of());
    }
    long endedBefore = System.currentTimeMillis() - retention.ageMillis();
    if (summaries != null) {
      return summaries.expired(endedBefore, retention.count());
    }
    long kept =
        latestFirst.stream()
            .limit(retention.count())
            .filter(run -> run.usage().endedMillis() >= endedBefore)
            .count();
    return completedFuture(latestFirst.stream().skip(kept).map(HostedRun::id).toList());
  }

  /**
   * Unloads the summarized runs that nothing uses, except up to {@code kept} that were just used.
   */
  void unloadIdle(int kept) {
    record Idle(HostedRun run, long nanos) {}
    long now = System.nanoTime();
    List<Idle> runs =
        directory.get().runs().values().stream()
            .filter(run -> run.usage().isSummarized() && !run.usage().isUnloaded())
            .map(run -> new Idle(run, now - run.usage().lastUsedNanos()))
            .sorted(Comparator.comparingLong(Idle::nanos))
            .toList();
    for (int i = 0; i < runs.size(); i++) {
      HostedRun run = runs.get(i).run();
      if ((i >= kept || runs.get(i).nanos() > IDLE_NANOS) && run.usage().tryUnload()) {
        run.stop(RunManager.resuming());
        onUnloaded.accept(run.id());
      }
    }
  }
}
