package dev.setlist.engine.live.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.journal.KeyedRequests;
import dev.setlist.engine.live.journal.PendingReplies;
import dev.setlist.engine.live.journal.TurnResult;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunProtocol.Stop;
import dev.setlist.engine.live.protocol.RunProtocol.Stored;
import dev.setlist.engine.live.protocol.RunProtocol.Tick;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerReply;
import dev.setlist.engine.live.protocol.Status;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Owns all state of one live run, and works on it one turn at a time. A turn is a request or a
 * piece of the run's own {@link Work}. The two kinds alternate, so neither a fast clock nor a flood
 * of requests starves the other. A turn's status and replies go out after its entries are stored.
 */
public final class RunActor extends AbstractBehavior<Command> {
  /** Entries that no client waits for are committed at most this often. */
  private static final Duration COMMIT_DELAY = Duration.ofMillis(50);

  private final TimerScheduler<Command> timers;
  private final RunLifecycle lifecycle;
  private final RunDriver driver;
  private final TurnRunner turns;
  private final KeyedRequests keys;
  private final RequestQueue requests = new RequestQueue();
  private final PendingReplies pending = new PendingReplies();
  private final Outputs outputs;
  private boolean stopping;

  /**
   * What the actor writes to, and the dispatcher that it releases when it stops.
   *
   * @param journal null if the run is not stored
   * @param status the latest stored status, which any thread may read
   * @param ended receives the first stored status in which the run is over
   */
  public record Outputs(
      @Nullable Journal journal,
      AtomicReference<Status> status,
      CompletableFuture<Status> ended,
      RunDispatchers.Lease dispatcher) {}

  private RunActor(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      RunLifecycle lifecycle,
      RunDriver driver,
      KeyedRequests keys,
      Outputs outputs) {
    super(context);
    this.timers = timers;
    this.lifecycle = lifecycle;
    this.driver = driver;
    this.keys = keys;
    this.outputs = outputs;
    this.turns = new TurnRunner(lifecycle, driver);
    driver.attach(context);
    context.getSelf().tell(Tick.STEP);
  }

  public static Behavior<Command> create(
      RunLifecycle lifecycle, RunDriver driver, KeyedRequests keys, Outputs outputs) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> new RunActor(context, timers, lifecycle, driver, keys, outputs)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Ask.class, this::onAsk)
        .onMessage(RunProtocol.Rendered.class, this::onRendered)
        .onMessage(WorkerReply.class, this::onWorkerReply)
        .onMessage(Stored.class, this::onStored)
        .onMessageEquals(Tick.STEP, this::proceed)
        .onMessageEquals(Tick.COMMIT, this::onCommitDue)
        .onMessageEquals(Stop.INSTANCE, this::onStop)
        .onSignal(PostStop.class, signal -> onPostStop())
        .build();
  }

  private Behavior<Command> onRendered(RunProtocol.Rendered rendered) {
    store(keys.record(rendered));
    return proceed();
  }

  private Behavior<Command> onAsk(Ask ask) {
    keys.accept(ask).ifPresent(requests::add);
    return proceed();
  }

  private Behavior<Command> onWorkerReply(WorkerReply reply) {
    // Replies can still come after a failure has closed the driver.
    if (driver.isBusy()) {
      turns.accept(reply);
      endTurnIfDone();
    }
    return proceed();
  }

  /** After a failed commit no reply is ever sent. The run's owner sees the failure and stops it. */
  private Behavior<Command> onStored(Stored stored) {
    if (stored.succeeded()) {
      pending.commitSucceeded();
      flush(false);
    }
    return proceed();
  }

  private Behavior<Command> onCommitDue() {
    flush(true);
    return proceed();
  }

  private Behavior<Command> onStop() {
    stopping = true;
    return proceed();
  }

  private Behavior<Command> onPostStop() {
    driver.close();
    outputs.dispatcher().close();
    return this;
  }

  /** Runs turns until one has to wait for a worker or nothing is left to do. */
  private Behavior<Command> proceed() {
    while (!driver.isBusy()) {
      if (stopping) {
        return Behaviors.stopped();
      }
      if (pending.isFull() || keys.isRendering()) {
        break;
      }
      if (!startTurn()) {
        lifecycle.untilNextStep().ifPresent(wait -> timers.startSingleTimer(Tick.STEP, wait));
        break;
      }
      endTurnIfDone();
    }
    return this;
  }

  private boolean startTurn() {
    requests.addFirst(turns.releaseHeldPosts());
    if (requests.isRoundOver() || lifecycle.hasUrgentWork() || lifecycle.isCatchingUp()) {
      requests.startRound();
      if (turns.startOwnWork()) {
        return true;
      }
    }
    if (requests.isEmpty()) {
      return false;
    }
    turns.startRequests(requests.take());
    return true;
  }

  private void endTurnIfDone() {
    if (!driver.isBusy()) {
      store(
          keys.record(turns.end(), lifecycle.stepRequests.partlyServed(), getContext().getSelf()));
    }
  }

  private void store(@Nullable TurnResult turn) {
    if (turn != null) {
      pending.add(turn);
      flush(false);
    }
  }

  /** Sends the replies whose entries are stored, and starts or schedules the next commit. */
  private void flush(boolean commitNow) {
    if (stopping) {
      return;
    }
    for (TurnResult turn = pending.pollStored(); turn != null; turn = pending.pollStored()) {
      // Viewers get a frame for each new status object, so an equal status is not published.
      if (!turn.status().equals(outputs.status().get())) {
        outputs.status().set(turn.status());
      }
      if (turn.status().state().isOver()) {
        outputs.ended().complete(turn.status());
      }
      turn.replies().forEach(Reply::send);
    }
    if (!pending.canCommit()) {
      return;
    }
    if (commitNow || pending.isUrgent()) {
      CompletableFuture<?> commit = requireNonNull(outputs.journal()).append(pending.startCommit());
      getContext().pipeToSelf(commit, (value, failure) -> new Stored(failure == null));
    } else if (!timers.isTimerActive(Tick.COMMIT)) {
      timers.startSingleTimer(Tick.COMMIT, COMMIT_DELAY);
    }
  }
}
