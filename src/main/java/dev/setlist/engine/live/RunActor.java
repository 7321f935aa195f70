package dev.setlist.engine.live;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a run's {@link RunLifecycle} one thing to do at a time. Requests and the run's own work
 * take turns, so neither a flat-out clock nor a flood of requests shuts out the other.
 */
final class RunActor extends AbstractBehavior<RunActor.Command> {
  sealed interface Command {}

  /** Work on the director. Its answer is given once the status shows what it did. */
  record Request<T>(Function<RunLifecycle, CompletableFuture<T>> work, CompletableFuture<T> answer)
      implements Command {}

  /** Stops, and says no more. */
  enum Stop implements Command {
    INSTANCE
  }

  private record Done(@Nullable Throwable failure, @Nullable Runnable reply) implements Command {}

  private record Stored(boolean succeeded) implements Command {}

  private enum Tick implements Command {
    STEP,
    COMMIT
  }

  /** Steps that nobody waits for are stored no more often than this. */
  private static final Duration LINGER = Duration.ofMillis(50);

  private final RunLifecycle director;
  private final TimerScheduler<Command> timers;
  private final Consumer<Status> publish;
  private final PendingReplies outbox;
  private final Runnable onStop;
  private final Queue<Request<?>> requests = new ArrayDeque<>();
  private int requestsBeforeOwnWork;
  private long turnStartNanos;
  private boolean busy;
  private boolean stopping;

  private RunActor(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      RunLifecycle director,
      PendingReplies outbox,
      Consumer<Status> publish,
      Runnable onStop) {
    super(context);
    this.outbox = outbox;
    this.director = director;
    this.timers = timers;
    this.publish = publish;
    this.onStop = onStop;
    context.getSelf().tell(Tick.STEP);
  }

  static Behavior<Command> create(
      RunLifecycle director, PendingReplies outbox, Consumer<Status> publish, Runnable onStop) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> new RunActor(context, timers, director, outbox, publish, onStop)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Request.class, this::onRequest)
        .onMessage(Done.class, this::onDone)
        .onMessage(Stored.class, this::onStored)
        .onMessageEquals(Tick.COMMIT, () -> commit(true))
        .onMessageEquals(Tick.STEP, this::proceed)
        .onMessageEquals(Stop.INSTANCE, this::onStopRequested)
        .build();
  }

  private Behavior<Command> onRequest(Request<?> request) {
    requests.add(request);
    return proceed();
  }

  private Behavior<Command> onStopRequested() {
    stopping = true;
    return proceed();
  }

  private Behavior<Command> onDone(Done done) {
    busy = false;
    if (done.failure() != null) {
      director.fail(done.failure());
    }
    Status status = director.status();
    List<Runnable> answers = new ArrayList<>(Stream.ofNullable(done.reply()).toList());
    answers.addAll(director.answers());
    JournalBuffer diary = director.show.diary;
    diary.worked(System.nanoTime() - turnStartNanos);
    if (!stopping) {
      outbox.add(
          diary.takeFresh(),
          () -> {
            publish.accept(status);
            answers.forEach(Runnable::run);
          },
          !answers.isEmpty());
    }
    return commit(false);
  }

  private Behavior<Command> onStored(Stored stored) {
    if (stored.succeeded()) {
      outbox.stored();
    }
    return commit(false);
  }

  private Behavior<Command> commit(boolean atOnce) {
    if (outbox.isReady() && !stopping) {
      if (atOnce || outbox.isUrgent()) {
        getContext().pipeToSelf(outbox.commit(), (value, failure) -> new Stored(failure == null));
      } else if (!timers.isTimerActive(Tick.COMMIT)) {
        timers.startSingleTimer(Tick.COMMIT, LINGER);
      }
    }
    return proceed();
  }

  private Behavior<Command> proceed() {
    if (busy) {
      return this;
    }
    if (stopping) {
      director.close();
      onStop.run();
      return Behaviors.stopped();
    }
    if (outbox.isFull()) {
      return this;
    }
    turnStartNanos = System.nanoTime();
    if (requestsBeforeOwnWork == 0 || director.mustGoOn() || director.catchesUp()) {
      requestsBeforeOwnWork = requests.size();
      if (startOwnWork()) {
        return this;
      }
    }
    if (requests.isEmpty()) {
      director.untilDue().ifPresent(wait -> timers.startSingleTimer(Tick.STEP, wait));
    } else {
      requestsBeforeOwnWork--;
      start(requests.remove());
    }
    return this;
  }

  private boolean startOwnWork() {
    CompletableFuture<?> work;
    try {
      work = director.nextWork();
    } catch (RuntimeException failure) {
      work = CompletableFuture.failedFuture(failure);
    }
    if (work != null) {
      busy = true;
      getContext().pipeToSelf(work, (value, failure) -> new Done(cause(failure), null));
    }
    return busy;
  }

  /**
   * A request that is refused outright has changed nothing. One that breaks later fails the run.
   */
  private <T> void start(Request<T> request) {
    busy = true;
    CompletableFuture<T> answer = request.answer();
    try {
      getContext()
          .pipeToSelf(
              request.work().apply(director),
              (value, failure) ->
                  new Done(
                      cause(failure),
                      failure == null
                          ? () -> answer.complete(value)
                          : () -> answer.completeExceptionally(failure)));
    } catch (RuntimeException refusal) {
      getContext().getSelf().tell(new Done(null, () -> answer.completeExceptionally(refusal)));
    }
  }

  private static @Nullable Throwable cause(@Nullable Throwable failure) {
    return failure instanceof CompletionException ? failure.getCause() : failure;
  }
}
