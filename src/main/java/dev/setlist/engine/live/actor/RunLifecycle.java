package dev.setlist.engine.live.actor;

import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.protocol.Timeline;
import dev.setlist.engine.live.state.DemandRunState;
import dev.setlist.engine.live.state.ItemRunState;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Pick;
import dev.setlist.spi.PluginException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rules of a live run: whether it is paused or over, and what work it does next. */
public final class RunLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(RunLifecycle.class);

  /** For each admitted demand, overdue steps may delay later requests by this long. */
  private static final long CATCH_UP_NANOS_PER_DEMAND = 200_000;

  private static final long MAX_CATCH_UP_NANOS = 500_000_000;

  final StepRequests stepRequests;
  private final RunState run;
  private final JournalBuffer journal;

  private final LongSupplier nanoTime;

  private final List<Caller> finishers = new ArrayList<>();

  private Status.State state = Status.State.RUNNING;
  private Clock clock;
  private StepPacer pacer;
  private Timeline timeline;
  private boolean started;
  private @Nullable RuntimeException resumeFailure;
  private boolean finishing;
  private long startNanos;
  private long endNanos;
  private long catchUpEndNanos;
  private @Nullable String error;

  /**
   * Starts or resumes a run.
   *
   * @param saved the checkpoint to resume from, if any
   * @param nanoTime the source of time, normally {@link System#nanoTime}
   */
  public RunLifecycle(
      RunState run,
      JournalBuffer journal,
      Clock clock,
      Entry.@Nullable Checkpoint saved,
      LongSupplier nanoTime) {

    this.run = run;
    this.stepRequests = new StepRequests(run);
    this.journal = journal;

    this.nanoTime = nanoTime;
    this.clock = clock;
    startNanos = nanoTime.getAsLong();
    catchUpEndNanos = startNanos;
    timeline = Timeline.starting(run.point(), run instanceof ItemRunState);
    if (saved != null) {
      this.clock = saved.clock();
      state = saved.state();
      finishing = saved.finishing();
      error = saved.error();
      timeline = saved.timeline();
      endNanos = startNanos;
      startNanos -= saved.elapsedNanos();
    }
    pacer = new StepPacer(this.clock, nanoTime.getAsLong());
  }

  /** Returns the current status, and adds a point to the timeline if one is due. */
  public Status status() {
    timeline = timeline.with(run.point());
    return new Status(
        state,
        clock,
        run.step(),
        isOver() ? 0 : run.activeDemands(),
        run.bytes(),
        run.arrivals(),
        run.policyStatuses(),
        run.arrivalRate(),
        error,
        timeline);
  }

  public boolean isOver() {
    return state.isOver();
  }

  /** Chooses the run's next own work, or returns null if none is due. */
  @Nullable Work nextWork() {
    if (isOver()) {
      return null;
    }
    if (!started) {
      // Zero steps make the workers report their initial state.
      started = true;
      return new Work.Steps(0, false, false);
    }
    if (journal.isReplaying()) {
      // A failure during replay is not stored, so a server with more memory can still resume.
      run.requireMemory();
      return replayNext();
    }
    if (isExhausted()) {
      return new Work.Conclude();
    }
    run.requireMemory();
    return !run.isStepOpen() && journal.isCheckpointDue(run.records())
        ? new Work.Checkpoint()
        : nextSteps();
  }

  /** Applies the lifecycle's own entries, and leaves the others to the driver. */
  private Work replayNext() {
    Entry entry = journal.nextToReplay();
    if (entry instanceof Entry.Controls controls) {
      setClock(controls.clock());
      setPaused(controls.paused());
    } else if (entry instanceof Entry.Finish) {
      startFinishing();
    } else if (entry != null) {
      return new Work.Replay(entry);
    }
    pacer = new StepPacer(clock, nanoTime.getAsLong());
    return new Work.Publish();
  }

  /** Requested steps go before the clock's steps. */
  private @Nullable Work nextSteps() {
    Work wanted = stepRequests.nextWork(clock);
    if (wanted != null) {
      return wanted instanceof Work.Steps steps ? steps(steps.count(), true, true) : wanted;
    }
    if (finishing) {
      return steps(Long.MAX_VALUE, false, false);
    }
    long due = isTicking() ? pacer.due(nanoTime.getAsLong()) : 0;
    if (isPaced()) {
      run.timings.recordLag(pacer.lagNanos());
    }
    return due == 0 ? null : steps(due, isPaced(), false);
  }

  /** A slice ends at the next timeline point, so that the point is exact. */
  private Work steps(long count, boolean whenIdle, boolean requested) {
    return new Work.Steps(
        Math.min(count, timeline.nextStep() - run.step()), whenIdle && run.mayIdle(), requested);
  }

  /** Credits the steps of a completed slice to the request or the clock that called for them. */
  void stepsTaken(Work.Steps work, long count, List<Pick> picks) {
    if (work.requested()) {
      stepRequests.stepsTaken(count, picks);
    } else {
      pacer.took(count);
    }
  }

  /** Whether the run must start, replay or conclude before it serves any request. */
  boolean hasUrgentWork() {
    return !isOver() && (!started || journal.isReplaying() || isExhausted());
  }

  private boolean isExhausted() {
    return !run.hasWork() && !run.isOpen();
  }

  /** Gives overdue steps priority for a while, because new demands slow the coming steps. */
  void admitted(long demands) {
    catchUpEndNanos =
        nanoTime.getAsLong() + Math.min(MAX_CATCH_UP_NANOS, demands * CATCH_UP_NANOS_PER_DEMAND);
  }

  /**
   * Whether overdue steps go before further requests. Otherwise more demands would slow the steps,
   * demands would stay longer, and the run would grow until it ran out of memory.
   */
  boolean isCatchingUp() {
    long now = nanoTime.getAsLong();
    return now - catchUpEndNanos < 0 && isPaced() && pacer.due(now) > 1;
  }

  /** The time until the clock calls for a step, if the clock has a rate and is ticking. */
  Optional<Duration> untilNextStep() {
    return isPaced() ? Optional.of(pacer.untilNext()) : Optional.empty();
  }

  private boolean isTicking() {
    return state == Status.State.RUNNING
        && !clock.equals(Clock.MANUAL)
        && (run.hasWork() || (run.mayIdle() && !clock.equals(Clock.MAX)));
  }

  private boolean isPaced() {
    return isTicking() && !clock.equals(Clock.MAX);
  }

  /** Removes the completed requests for steps or for the finish, and returns their replies. */
  List<Reply> takeReplies(Status status) {
    List<Reply> replies = new ArrayList<>();
    if (!hasUrgentWork()) {
      Refusal failure = state == Status.State.FAILED ? alreadyOver() : null;
      replies.addAll(stepRequests.takeCompleted(isOver(), clock, failure));
    }
    if (isOver()) {
      finishers.forEach(caller -> replies.add(new Reply.Success(caller, status)));
      finishers.clear();
    }
    return replies;
  }

  void requestSteps(long count, @Nullable Caller caller) {
    requireNotOver();
    stepRequests.add(count, caller);
  }

  /** Changes each setting that is not null. */
  void setPace(@Nullable Clock newClock, @Nullable Double arrivalRate) {
    requireNotOver();
    if (arrivalRate != null) {
      if (!(run instanceof DemandRunState demands && run.scenarios.get(0).drawsDemands())) {
        throw new Refusal(
            Refusal.Kind.CONFLICT,
            "only a generated or table audience that arrives has an arrival rate");
      }
      journal.add(new Entry.Rate(arrivalRate));
      demands.setArrivalRate(arrivalRate);
    }
    if (newClock != null) {
      setClock(newClock);
    }
  }

  void setPaused(boolean paused) {
    requireNotOver();
    if (finishing && paused) {
      throw new Refusal(Refusal.Kind.CONFLICT, "the run is being finished");
    }
    if (paused != (state == Status.State.PAUSED)) {
      state = paused ? Status.State.PAUSED : Status.State.RUNNING;
      setClock(clock);
    }
  }

  private void setClock(Clock newClock) {
    clock = newClock;
    journal.add(new Entry.Controls(clock, state == Status.State.PAUSED));
    pacer = new StepPacer(clock, nanoTime.getAsLong());
  }

  void requestFinish(Caller caller) {
    if (!isOver()) {
      startFinishing();
    }
    finishers.add(caller);
  }

  private void startFinishing() {
    journal.add(new Entry.Finish());
    run.closeArrivals();
    finishing = true;
    state = Status.State.RUNNING;
  }

  /** Ends the run after {@link Work.Conclude}. */
  void finished() {
    end(Status.State.FINISHED);
  }

  void fail(Throwable cause) {
    if (isOver()) {
      return;
    }

    boolean expected =
        cause instanceof Refusal
            || cause instanceof BadInputException
            || cause instanceof PluginException;
    if (!expected) {
      LOG.error("A run failed", cause);
    }
    error = expected ? cause.getMessage() : "a fault in Setlist, which the server's log describes";
    if (journal.isReplaying()) {
      resumeFailure =
          cause instanceof Refusal refusal && refusal.isAboutMemory()
              ? refusal
              : new BadInputException(String.valueOf(error));
    } else if (cause instanceof Refusal refusal && refusal.isAboutMemory()) {
      LOG.warn("A run was stopped: {}", error);
    }
    end(Status.State.FAILED);
  }

  private void end(Status.State last) {
    state = last;
    endNanos = nanoTime.getAsLong();
    run.releaseWorkers();
    run.closeArrivals();
    timeline = timeline.with(run.point());
    if (journal.isStored()) {
      checkpoint(run.saveFinal());
    }
  }

  void checkpoint(RunState.Saved saved) {
    journal.add(
        new Entry.Checkpoint(state, clock, finishing, elapsed().toNanos(), error, timeline, saved));
  }

  private Duration elapsed() {
    return Duration.ofNanos((isOver() ? endNanos : nanoTime.getAsLong()) - startNanos);
  }

  PolicyResult result(int policy) {
    return run.result(policy, state == Status.State.FINISHED, elapsed());
  }

  /** Throws if the run failed while its entries were replayed. */
  void requireResumed() {
    if (resumeFailure != null) {
      throw resumeFailure;
    }
  }

  void requireNotFailed() {
    if (state == Status.State.FAILED) {
      throw alreadyOver();
    }
  }

  void requireNotOver() {
    if (isOver()) {
      throw alreadyOver();
    }
  }

  private Refusal alreadyOver() {
    return new Refusal(
        Refusal.Kind.CONFLICT,
        state == Status.State.FINISHED ? "the run has finished" : "the run has failed: " + error);
  }
}
