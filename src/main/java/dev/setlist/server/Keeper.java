package dev.setlist.server;

import static java.util.Objects.requireNonNull;

import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import dev.setlist.engine.live.Journal;
import dev.setlist.engine.live.Refusal;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.cluster.RunHost;
import dev.setlist.store.RunJournal;
import dev.setlist.store.Store;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts runs in the store, and brings them back from it after any failure. Thread-safe. */
final class Keeper implements RunHost, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Keeper.class);
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);

  private final Runs runs;
  private final @Nullable Store store;
  private final Executor heavyWork;
  private final Cancellable retries;

  /** The runs that are, or are to be, on this server, each with its latest way here. */
  private final Map<String, CompletableFuture<Boolean>> kept = new HashMap<>();

  /** Those that were dropped because the store failed. */
  private final Set<String> missed = new LinkedHashSet<>();

  private CompletableFuture<?> probing = CompletableFuture.completedFuture(null);
  private volatile String address = "";
  private volatile BooleanSupplier mayClaim;

  /**
   * @param store null to keep runs in memory alone
   */
  Keeper(Runs runs, @Nullable Store store, ActorSystem<?> system) {
    this.runs = runs;
    this.store = store;
    boolean alone = !Membership.isNode(system);
    this.mayClaim = () -> alone;
    this.heavyWork = system.dispatchers().lookup(DispatcherSelector.blocking());
    retries =
        system
            .scheduler()
            .scheduleWithFixedDelay(
                RETRY_INTERVAL, RETRY_INTERVAL, this::retry, system.executionContext());
  }

  /**
   * For a node of a cluster: where the others reach it. It claims nothing until it has been told.
   */
  void joinAs(String url, BooleanSupplier isMember) {
    address = url;
    mayClaim = isMember;
  }

  Optional<String> trouble() {
    return store == null ? Optional.empty() : store.trouble();
  }

  /** Stores a new run, and starts it here. */
  CompletableFuture<HostedRun> start(PreparedRun plan) {
    String id = runs.reserve();
    CompletableFuture<HostedRun> started =
        store == null
            ? CompletableFuture.completedFuture(plan)
                .thenApply(same -> runs.add(runs.create(id, plan, null, List.of())))
            : store
                .create(id, plan.origin())
                .thenApplyAsync(journal -> adopt(id, plan, journal), heavyWork);
    return started.whenComplete((run, failure) -> runs.unreserve());
  }

  private HostedRun adopt(String id, PreparedRun plan, RunJournal journal) {
    CompletableFuture<Boolean> way = CompletableFuture.completedFuture(true);
    synchronized (this) {
      kept.put(id, way);
    }
    HostedRun run = runs.create(id, plan, watched(id, journal, way), List.of());
    show(run, way);
    return run;
  }

  /** Stores a new run for any node to start, and gives its id. */
  CompletableFuture<String> deposit(PreparedRun plan) {
    String id = runs.reserve();
    runs.unreserve();
    return requireNonNull(store).create(id, plan.origin()).thenApply(journal -> id);
  }

  CompletableFuture<List<Store.Listing>> stored() {
    return store == null ? CompletableFuture.completedFuture(List.of()) : store.list();
  }

  @Override
  public CompletableFuture<?> pulse() {
    return requireNonNull(store).pulse();
  }

  @Override
  public CompletableFuture<Boolean> hasPulse() {
    return requireNonNull(store).hasPulse();
  }

  @Override
  public String url() {
    return address;
  }

  @Override
  public CompletableFuture<List<String>> storedIds() {
    return stored().thenApply(all -> all.stream().map(Store.Listing::id).toList());
  }

  /**
   * Returns when every stored run goes on, or is known not to. A few at a time bounds the memory.
   */
  void resumeAll() {
    Deque<CompletableFuture<?>> underWay = new ArrayDeque<>();
    for (String id : storedIds().join()) {
      underWay.add(resume(id).exceptionally(retriedLater -> true));
      if (underWay.size() > Runtime.getRuntime().availableProcessors()) {
        underWay.remove().join();
      }
    }
    underWay.forEach(CompletableFuture::join);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The way tells how it went.
  public synchronized CompletableFuture<Boolean> resume(String id) {
    CompletableFuture<Boolean> known = kept.get(id);
    if (known != null) {
      return known;
    }
    if (!mayClaim.getAsBoolean()) {
      return CompletableFuture.failedFuture(moving());
    }
    CompletableFuture<Boolean> way = new CompletableFuture<>();
    kept.put(id, way);
    runs.withhold(id, moving());
    requireNonNull(store)
        .claim(id, address)
        .thenComposeAsync(
            claim ->
                claim.isEmpty()
                    ? CompletableFuture.completedFuture(false)
                    : replay(id, claim.get(), way),
            heavyWork)
        .whenComplete((exists, failure) -> arrived(id, way, exists, failure));
    return way;
  }

  private CompletableFuture<Boolean> replay(
      String id, Store.Claim claim, CompletableFuture<Boolean> way) {
    HostedRun run =
        runs.create(
            id,
            PreparedRun.readAgain(claim.origin(), runs.dataFolder()),
            watched(id, claim.journal(), way),
            claim.past());
    return run.live()
        .resumed()
        .whenComplete(
            (status, failure) -> {
              if (failure == null) {
                show(run, way);
              } else {
                run.stop(moving());
              }
            })
        .thenApply(status -> true);
  }

  private synchronized void show(HostedRun run, CompletableFuture<Boolean> way) {
    if (kept.get(run.id()) == way) {
      runs.add(run);
    } else {
      run.stop(moving());
    }
  }

  private synchronized void arrived(
      String id, CompletableFuture<Boolean> way, Boolean exists, @Nullable Throwable thrown) {
    Throwable failure = thrown instanceof CompletionException ? thrown.getCause() : thrown;
    if (failure instanceof Refusal refusal) {
      lost(id, way, refusal, false);
      way.completeExceptionally(refusal);
      return;
    }
    if (failure != null) {
      String cause =
          "the run "
              + id
              + " is stored, but cannot be resumed: "
              + (failure instanceof OutOfMemoryError
                  ? "give the server more memory with JAVA_OPTS=-Xmx"
                  : HttpProblem.of(failure).detail());
      LOG.warn(cause);
      runs.withhold(id, new Refusal(Refusal.Kind.CONFLICT, cause));
    } else if (!exists && kept.get(id) == way) {
      release(id);
    }
    way.complete(failure != null || exists);
  }

  /** What a run holds in memory after a failed write is ahead of the store, so it is dropped. */
  private Journal watched(String id, RunJournal journal, CompletableFuture<Boolean> way) {
    return entries ->
        journal
            .append(entries)
            .whenComplete(
                (stored, failure) -> {
                  if (failure != null) {
                    lost(
                        id,
                        way,
                        new Refusal(Refusal.Kind.UNAVAILABLE, HttpProblem.of(failure).detail()),
                        journal.wasReplaced());
                  }
                });
  }

  private synchronized void lost(
      String id, CompletableFuture<Boolean> way, Refusal why, boolean forGood) {
    if (kept.remove(id, way)) {
      runs.withhold(id, why);
      if (forGood) {
        runs.forget(id, why);
      } else {
        missed.add(id);
      }
    }
  }

  private synchronized void retry() {
    if (store != null && probing.isDone()) {
      probing = store.probe().thenRun(this::resumeMissed);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // One that fails is missed again.
  private synchronized void resumeMissed() {
    if (trouble().isEmpty() && mayClaim.getAsBoolean()) {
      List<String> ids = List.copyOf(missed);
      missed.clear();
      ids.forEach(this::resume);
    }
  }

  @Override
  public void release(String id) {
    drop(id, moving());
  }

  CompletableFuture<?> delete(String id) {
    if (!runs.knows(id)) {
      throw Refusal.noRun(id);
    }
    return withdraw(id);
  }

  /** Deletes a run, wherever it is. */
  CompletableFuture<?> withdraw(String id) {
    CompletableFuture<?> deleted =
        store == null ? CompletableFuture.completedFuture(null) : store.delete(id);
    return deleted.thenRun(
        () -> drop(id, new Refusal(Refusal.Kind.MISSING, "the run was deleted")));
  }

  private synchronized void drop(String id, Refusal why) {
    kept.remove(id);
    missed.remove(id);
    runs.forget(id, why);
  }

  @Override
  public synchronized void close() {
    retries.cancel();
    mayClaim = () -> false;
    kept.clear();
  }

  private static Refusal moving() {
    return new Refusal(Refusal.Kind.UNAVAILABLE, "the run is being resumed; try again");
  }
}
