package dev.setlist.server.runs;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import akka.Done;
import akka.actor.Cancellable;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.AskPattern;
import akka.japi.function.Function;
import akka.pattern.StatusReply;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.cluster.RunHost;
import dev.setlist.store.StartKeys;
import dev.setlist.store.Store;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives the routes and the cluster method calls for the {@link RunManager} actor. Thread-safe. */
public final class RunService implements RunHost, AutoCloseable {
  /** Akka requires a timeout, but a replay has no time limit and the manager always replies. */
  private static final Duration ASK_TIMEOUT = Duration.ofDays(1);

  private static final long MIN_ID = Long.parseLong("a0000000", Character.MAX_RADIX);
  private static final long MAX_ID = Long.parseLong("zzzzzzzz", Character.MAX_RADIX);

  private static final Pattern ID = Pattern.compile("[a-z0-9]{1,32}");
  private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(1);

  /** A run may be unloaded again before the request that loaded it has acquired it. */
  private static final int MAX_LOADS = 5;

  private final ActorSystem<?> system;
  private final ServerSettings settings;
  private final @Nullable Store store;
  private final RunFactory factory;
  private final StartKeys startKeys;
  private final ActorRef<RunCommand> manager;
  private final FinishedRuns finished;
  private final ServerMemory memory;
  private final Cancellable sweeps;
  private volatile CompletableFuture<?> sweep = completedFuture(null);
  private final SecureRandom random = new SecureRandom();
  private volatile RunFactory.Owner owner;
  private volatile RunDirectory directory = RunDirectory.EMPTY;

  /**
   * Starts the manager.
   *
   * @param store null to keep runs in memory only
   * @param stepListener receives the nanoseconds that each step took
   */
  public RunService(
      RunLauncher launcher,
      ServerSettings settings,
      @Nullable Store store,
      @Nullable Path dataFolder,
      LongConsumer stepListener) {
    this.system = launcher.system();
    this.settings = settings;
    this.store = store;
    boolean standalone = !Membership.isNode(system);
    owner = new RunFactory.Owner("", () -> standalone);
    startKeys =
        store == null ? new MemoryStartKeys(id -> directory.contains(id)) : store.startKeys();
    finished =
        new FinishedRuns(
            store == null ? null : store.summaries(),
            settings.retention(),
            this::directory,
            this::forgetUnloaded);
    memory = new ServerMemory(settings, () -> finished.unloadIdle(0));
    factory =
        new RunFactory(
            launcher,
            settings,
            store,
            dataFolder,
            stepListener,
            memory,
            finished::watch,
            () -> owner);
    HeapWatch heap = new HeapWatch(settings.maxHeapShare());
    manager =
        system.systemActorOf(
            RunManager.create(factory, settings, heap, memory, latest -> directory = latest),
            "manager-" + newId(),
            Props.empty());
    sweeps =
        system
            .scheduler()
            .scheduleWithFixedDelay(
                SWEEP_INTERVAL, SWEEP_INTERVAL, this::sweepUnlessBusy, system.executionContext());
  }

  private void forgetUnloaded(String id) {
    manager.tell(new RunCommand.Unloaded(id));
  }

  private void sweepUnlessBusy() {
    if (sweep.isDone()) {
      sweep = sweep();
    }
  }

  /** Repeats until no run is left to delete. */
  private CompletableFuture<Boolean> sweep() {
    return finished
        .sweep()
        .thenCompose(
            expired ->
                expired.isEmpty()
                    ? completedFuture(true)
                    : Futures.allOf(expired.stream().map(this::delete))
                        .thenCompose(deleted -> sweep()));
  }

  /** Whether a run could have this id. The store is never asked about other text. */
  public static boolean isId(String text) {
    return ID.matcher(text).matches();
  }

  /**
   * Finds a run, and loads it from the store if it is not in memory. The caller must release its
   * {@link HostedRun#usage}. The future fails with a {@link Refusal} if the run is unknown or
   * unavailable.
   */
  public CompletableFuture<HostedRun> acquire(String id) {
    return acquire(id, MAX_LOADS);
  }

  private CompletableFuture<HostedRun> acquire(String id, int loadsLeft) {
    RunDirectory now = directory;
    HostedRun run = now.runs().get(id);
    if (run != null && run.usage().acquire()) {
      return completedFuture(run);
    }
    Refusal unavailable = now.unavailable().get(id);
    if (unavailable != null) {
      return failedFuture(unavailable);
    }
    if (store == null || !isId(id)) {
      return failedFuture(Refusal.noRun(id));
    }
    if (loadsLeft == 0) {
      return failedFuture(RunManager.resuming());
    }
    return resume(id)
        .thenCompose(
            exists -> exists ? acquire(id, loadsLeft - 1) : failedFuture(Refusal.noRun(id)));
  }

  /** The latest directory. Reading it sends no message. */
  public RunDirectory directory() {
    return directory;
  }

  /** Gives a cluster node its URL. Until this call, the node claims no run. */
  public void joinAs(String url, BooleanSupplier isMember) {
    owner = new RunFactory.Owner(url, isMember);
  }

  public ServerMemory memory() {
    return memory;
  }

  public StartKeys startKeys() {
    return startKeys;
  }

  /** Stores a new run and starts it on this server. */
  public CompletableFuture<HostedRun> start(PreparedRun run) {
    return ask(system, manager, replyTo -> new RunCommand.Start(newId(), run, replyTo));
  }

  /** Stops and deletes a run that could not be started. It works while the store is down, too. */
  public CompletableFuture<Done> discard(String id) {
    CompletableFuture<?> tried = store == null ? completedFuture(null) : store.discard(id);
    return tried.thenCompose(ignored -> forget(id));
  }

  private CompletableFuture<Done> forget(String id) {
    return ask(system, manager, replyTo -> new RunCommand.Delete(id, replyTo));
  }

  /** Starts a run that is not stored, even if all slots are taken. */
  public CompletableFuture<HostedRun> startUnstored(String id, PreparedRun prepared) {
    HostedRun run = factory.create(id, prepared, null, List.of());
    return RunService.<Done>ask(system, manager, replyTo -> new RunCommand.Add(run, replyTo))
        .thenApply(added -> run);
  }

  /** Stores a new run for any node to start, and returns its id. */
  public CompletableFuture<String> storeForCluster(PreparedRun run) {
    directory.requireRoomForRun(settings);
    String id = newId();
    return factory.storeNew(id, run).thenApply(journal -> id);
  }

  /**
   * Deletes a run from the store, and stops it if it is on this server. The result says whether it
   * existed.
   */
  public CompletableFuture<Boolean> delete(String id) {
    boolean isHere = directory.contains(id);
    CompletableFuture<Boolean> deleted =
        store == null || !isId(id) ? completedFuture(false) : store.delete(id);
    return deleted.thenCompose(wasStored -> forget(id).thenApply(stopped -> wasStored || isHere));
  }

  /** The stored runs that have no summary. */
  public CompletableFuture<List<Store.Listing>> unfinished() {
    return store == null ? completedFuture(List.of()) : store.listUnfinished();
  }

  /**
   * Blocks until each unfinished run has resumed or failed to. Loads a few at a time, to save
   * memory.
   */
  public void resumeAll() {
    Deque<CompletableFuture<?>> loading = new ArrayDeque<>();
    for (Store.Listing run : unfinished().join()) {
      loading.add(resume(run.id()).exceptionally(retriedLater -> true));
      if (loading.size() > Runtime.getRuntime().availableProcessors()) {
        loading.remove().join();
      }
    }
    loading.forEach(CompletableFuture::join);
    // A run may have found no room only because another was loading at the same time.
    for (Map.Entry<String, Refusal> run : directory.unavailable().entrySet()) {
      if (run.getValue().kind() == Refusal.Kind.FULL) {
        resume(run.getKey()).exceptionally(retriedLater -> true).join();
      }
    }
  }

  @Override
  public CompletableFuture<Boolean> resume(String id) {
    // Every forwarded request comes through here, so a run that is present skips the manager.
    HostedRun run = directory.runs().get(id);
    if (run != null && run.usage().acquire()) {
      // This counts as a use, which keeps a finished run here for the request that follows.
      run.usage().release();
      return completedFuture(true);
    }
    return ask(system, manager, replyTo -> new RunCommand.Resume(id, replyTo));
  }

  @Override
  public void release(String id) {
    manager.tell(new RunCommand.Release(id));
  }

  @Override
  public String url() {
    return owner.url();
  }

  /** Stops all runs. If the actor system has ended, the runs have ended with it. */
  @Override
  public void close() {
    sweeps.cancel();
    if (!system.getWhenTerminated().toCompletableFuture().isDone()) {
      ask(system, manager, RunCommand.Stop::new).exceptionally(systemEnded -> Done.done()).join();
    }
  }

  private String newId() {
    return Long.toString(random.nextLong(MIN_ID, MAX_ID), Character.MAX_RADIX);
  }

  static <T> CompletableFuture<T> ask(
      ActorSystem<?> system,
      ActorRef<RunCommand> manager,
      Function<ActorRef<StatusReply<T>>, RunCommand> message) {
    return Futures.direct(
        AskPattern.askWithStatus(manager, message, ASK_TIMEOUT, system.scheduler()));
  }

  /**
   * What a run was started from. A stored run need not be loaded, or on this node, for that. It
   * blocks.
   */
  public RunOrigin origin(String id) {
    Store open = store;
    Optional<RunOrigin> stored =
        open == null || !isId(id)
            ? Optional.empty()
            : memory.readPosted(
                guard -> open.input(id, read -> guard.progress(id, read, -1)).map(RunOrigin::of));
    return stored.orElseGet(() -> directory.get(id).origin());
  }
}
