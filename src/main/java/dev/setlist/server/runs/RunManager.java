package dev.setlist.server.runs;

import static dev.setlist.engine.core.Futures.unwrap;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.japi.function.Function;
import akka.pattern.StatusReply;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.runs.RunCommand.Add;
import dev.setlist.server.runs.RunCommand.Attempt;
import dev.setlist.server.runs.RunCommand.CheckHeap;
import dev.setlist.server.runs.RunCommand.CheckStore;
import dev.setlist.server.runs.RunCommand.Delete;
import dev.setlist.server.runs.RunCommand.LoadFailed;
import dev.setlist.server.runs.RunCommand.Loaded;
import dev.setlist.server.runs.RunCommand.Release;
import dev.setlist.server.runs.RunCommand.Resume;
import dev.setlist.server.runs.RunCommand.Start;
import dev.setlist.server.runs.RunCommand.Started;
import dev.setlist.server.runs.RunCommand.Stop;
import dev.setlist.server.runs.RunCommand.StoreChecked;
import dev.setlist.server.runs.RunCommand.WriteFailed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The actor that decides which runs are on this server. It hands out run slots, resumes stored
 * runs, and drops and later resumes a run whose write failed. A {@link RunLoader} does the slow
 * work on other threads.
 */
@SuppressWarnings("StaticAssignmentOfThrowable") // A refusal has no stack trace and never changes.
final class RunManager {

  private static final Duration HEAP_CHECK_INTERVAL = Duration.ofMillis(250);
  private static final Duration STORE_CHECK_INTERVAL = Duration.ofMillis(500);

  private static final String OUT_OF_MEMORY =
      "the server ran short of memory, and this run used the most; give the server more with"
          + " JAVA_OPTS=-Xmx";

  private final ActorContext<RunCommand> context;
  private final RunLoader loader;
  private final ServerSettings settings;
  private final HeapWatch heap;
  private final ServerMemory memory;
  private final Consumer<RunDirectory> publisher;

  /** The latest start or resume attempt of each run on this server. */
  private final Map<String, Attempt> attempts = new HashMap<>();

  /** For each run that is loading, the senders of {@link Resume} that await a reply. */
  private final Map<String, List<ActorRef<StatusReply<Boolean>>>> waiting = new HashMap<>();

  /** The runs to resume once the store works again. */
  private final Set<String> toRetry = new LinkedHashSet<>();

  /** For each run that found no room, how much memory must be free for another try. */
  private final Map<String, Long> awaitingMemory = new HashMap<>();

  private RunDirectory directory = RunDirectory.EMPTY;
  private long attemptCount;
  private boolean checkingStore;
  private boolean stopping;

  private RunManager(
      ActorContext<RunCommand> context,
      RunLoader loader,
      ServerSettings settings,
      HeapWatch heap,
      ServerMemory memory,
      Consumer<RunDirectory> publisher) {
    this.context = context;
    this.loader = loader;
    this.settings = settings;
    this.heap = heap;
    this.memory = memory;
    this.publisher = publisher;
  }

  /**
   * @param publisher receives each new directory, on the actor's thread
   */
  static Behavior<RunCommand> create(
      RunLoader loader,
      ServerSettings settings,
      HeapWatch heap,
      ServerMemory memory,
      Consumer<RunDirectory> publisher) {
    Behavior<RunCommand> manager =
        Behaviors.setup(
            context ->
                Behaviors.withTimers(
                    timers -> {
                      timers.startTimerWithFixedDelay(new CheckHeap(), HEAP_CHECK_INTERVAL);
                      timers.startTimerWithFixedDelay(new CheckStore(), STORE_CHECK_INTERVAL);
                      return new RunManager(context, loader, settings, heap, memory, publisher)
                          .behavior();
                    }));
    // A restart would lose track of runs that are still going, so a failure keeps the state.
    return Behaviors.supervise(manager).onFailure(SupervisorStrategy.resume());
  }

  private Behavior<RunCommand> behavior() {
    return Behaviors.receive(RunCommand.class)
        .onMessage(Start.class, always(this::onStart))
        .onMessage(Started.class, always(this::onStarted))
        .onMessage(Add.class, always(this::onAdd))
        .onMessage(Resume.class, always(this::onResume))
        .onMessage(Loaded.class, always(this::onLoaded))
        .onMessage(LoadFailed.class, always(this::onLoadFailed))
        .onMessage(WriteFailed.class, always(this::onWriteFailed))
        .onMessage(Release.class, always(release -> release(release.id())))
        .onMessage(RunCommand.Unloaded.class, always(unloaded -> forgetIfUnloaded(unloaded.id())))
        .onMessage(Delete.class, always(this::onDelete))
        .onMessage(CheckHeap.class, always(tick -> onCheckHeap()))
        .onMessage(CheckStore.class, always(tick -> onCheckStore()))
        .onMessage(StoreChecked.class, always(this::onStoreChecked))
        .onMessage(Stop.class, always(this::onStop))
        .build();
  }

  private void onStart(Start start) {
    if (stopping) {
      start.replyTo().tell(StatusReply.error(stopping()));
      return;
    }
    try {
      directory.requireRoomForRun(settings);
    } catch (Refusal full) {
      start.replyTo().tell(StatusReply.error(full));
      return;
    }
    publish(directory.plusStarting(1));
    Attempt attempt = newAttempt(start.id());
    context.pipeToSelf(
        loader.start(attempt, start.run(), context.getSelf()),
        (run, failure) ->
            new Started(
                attempt,
                failure == null ? StatusReply.success(run) : StatusReply.error(unwrap(failure)),
                start.replyTo()));
  }

  private void onStarted(Started started) {
    RunDirectory next = directory.plusStarting(-1);
    if (started.result().isError()) {
      attempts.remove(started.attempt().id(), started.attempt());
    } else if (isLatest(started.attempt())) {
      next = next.with(started.result().getValue());
    } else {
      started.result().getValue().stop(resuming());
    }
    publish(next);
    started.replyTo().tell(started.result());
  }

  private void onAdd(Add add) {
    // A request for the id may have begun a search of the store, whose result must not count.
    newAttempt(add.run().id());
    publish(directory.with(add.run()));
    replyToWaiting(add.run().id(), StatusReply.success(true));
    add.replyTo().tell(StatusReply.ack());
  }

  private void onResume(Resume resume) {
    String id = resume.id();
    forgetIfUnloaded(id);
    if (!attempts.containsKey(id) || hasRoomAgain(id)) {
      if (!mayClaim()) {
        resume.replyTo().tell(StatusReply.error(resuming()));
        return;
      }
      load(id);
    }
    List<ActorRef<StatusReply<Boolean>>> senders = waiting.get(id);
    if (senders == null) {
      resume.replyTo().tell(StatusReply.success(true));
      return;
    }
    senders.add(resume.replyTo());
  }

  private void load(String id) {
    if (toRetry.contains(id)) {
      publish(directory.withUnavailable(id, resuming()));
    }
    Attempt attempt = newAttempt(id);
    waiting.put(id, new ArrayList<>());

    context.pipeToSelf(
        loader.resume(attempt, context.getSelf()),
        (run, failure) ->
            failure == null
                ? new Loaded(attempt, run.orElse(null))
                : new LoadFailed(attempt, unwrap(failure)));
  }

  private void onLoaded(Loaded loaded) {
    String id = loaded.attempt().id();
    HostedRun run = loaded.run();
    if (!isLatest(loaded.attempt())) {
      if (run != null) {
        run.stop(resuming());
      }
    } else if (run == null) {
      drop(id, Refusal.noRun(id), directory.without(id));
    } else {
      publish(directory.with(run));
      replyToWaiting(id, StatusReply.success(true));
    }
  }

  private void onLoadFailed(LoadFailed failed) {
    String id = failed.attempt().id();
    if (!isLatest(failed.attempt())) {
      return;
    }
    Refusal reason = LoadFailures.explain(id, failed.cause());
    if (reason.kind() == Refusal.Kind.UNAVAILABLE) {
      dropAndRetry(id, reason);
      return;
    }
    if (reason.kind() == Refusal.Kind.FULL) {
      awaitingMemory.put(id, memory.freeBytesForRetry());
    }
    // The attempt stays, so that requests for the run get the reason and do not load it again.
    context.getLog().warn(reason.getMessage());
    publish(directory.withUnavailable(id, reason));
    replyToWaiting(id, StatusReply.success(true));
  }

  private boolean hasRoomAgain(String id) {
    return memory.budget().free() >= awaitingMemory.getOrDefault(id, Long.MAX_VALUE);
  }

  /** After a failed write the run's memory is ahead of the store, so the run must not go on. */
  private void onWriteFailed(WriteFailed failed) {
    String id = failed.attempt().id();
    if (isLatest(failed.attempt())) {
      if (failed.replaced()) {
        drop(id, failed.reason(), directory.without(id));
      } else if (failed.reason().kind() == Refusal.Kind.CONFLICT) {
        // Another try would fail too, so the attempt stays, as it does after a failed resume.
        context.getLog().warn(failed.reason().getMessage());
        drop(id, failed.reason(), directory.withUnavailable(id, failed.reason()));
        attempts.put(id, failed.attempt());
      } else {
        dropAndRetry(id, failed.reason());
      }
    }
    failed.replyTo().tell(StatusReply.ack());
  }

  private void forgetIfUnloaded(String id) {
    HostedRun run = directory.runs().get(id);
    if (run != null && run.usage().isUnloaded()) {
      release(id);
    }
  }

  private void release(String id) {
    drop(id, resuming(), directory.without(id));
  }

  private void onDelete(Delete delete) {
    Refusal deleted = new Refusal(Refusal.Kind.MISSING, "the run was deleted");
    drop(delete.id(), deleted, directory.without(delete.id()));
    delete.replyTo().tell(StatusReply.ack());
  }

  private void onCheckHeap() {
    if (stopping) {
      return;
    }
    heap.measure();
    publish(directory.withLowOnMemory(heap.isOverLimit()));
    if (heap.isOverLimit()) {
      memory.unloadIdle();
    }
    if (heap.isCritical()) {
      memory.runToStop(directory.active()).ifPresent(run -> run.live().abandon(OUT_OF_MEMORY));
    } else if (waiting.isEmpty() && mayClaim()) {
      awaitingMemory.keySet().stream().filter(this::hasRoomAgain).findAny().ifPresent(this::load);
    }
  }

  private void onCheckStore() {
    if (!checkingStore && !stopping) {
      checkingStore = true;
      context.pipeToSelf(
          loader.checkStore(), (works, failure) -> new StoreChecked(failure == null && works));
    }
  }

  private void onStoreChecked(StoreChecked checked) {
    checkingStore = false;
    if (checked.works() && mayClaim()) {
      List.copyOf(toRetry).forEach(this::load);
    }
  }

  /** The actor keeps running until its system ends, to stop the runs that are still loading. */
  private void onStop(Stop stop) {
    stopping = true;
    Set<String> ids = new LinkedHashSet<>(directory.runs().keySet());
    ids.addAll(attempts.keySet());
    ids.forEach(id -> drop(id, stopping(), directory.withUnavailable(id, stopping())));
    stop.replyTo().tell(StatusReply.ack());
  }

  private void dropAndRetry(String id, Refusal reason) {
    drop(id, reason, directory.withUnavailable(id, reason));
    toRetry.add(id);
  }

  /** Publishes before it stops the run, so that a refused client cannot find the run again. */
  private void drop(String id, Refusal reason, RunDirectory next) {
    HostedRun run = directory.runs().get(id);
    attempts.remove(id);
    toRetry.remove(id);
    awaitingMemory.remove(id);
    publish(next);
    if (run != null) {
      run.stop(reason);
    }
    boolean missing = reason.kind() == Refusal.Kind.MISSING;
    replyToWaiting(id, missing ? StatusReply.success(false) : StatusReply.error(reason));
  }

  private Attempt newAttempt(String id) {
    Attempt attempt = new Attempt(id, ++attemptCount);
    attempts.put(id, attempt);
    toRetry.remove(id);
    awaitingMemory.remove(id);
    return attempt;
  }

  private boolean isLatest(Attempt attempt) {
    return attempt.equals(attempts.get(attempt.id()));
  }

  private boolean mayClaim() {
    return !stopping && loader.mayClaim();
  }

  private void publish(RunDirectory next) {
    directory = next;
    publisher.accept(next);
  }

  private void replyToWaiting(String id, StatusReply<Boolean> reply) {
    waiting.getOrDefault(id, List.of()).forEach(sender -> sender.tell(reply));
    waiting.remove(id);
  }

  /** The manager never changes its behavior. */
  private static <T> Function<T, Behavior<RunCommand>> always(Consumer<T> handler) {
    return message -> {
      handler.accept(message);
      return Behaviors.same();
    };
  }

  static Refusal resuming() {
    return new Refusal(Refusal.Kind.UNAVAILABLE, "the run is being resumed; try again");
  }

  private static Refusal stopping() {
    return new Refusal(Refusal.Kind.UNAVAILABLE, "the server is stopping");
  }
}
