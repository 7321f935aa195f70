package dev.setlist.engine.live;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Pick;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rules of a live run: its state, when its clock calls for steps, and when it is over. Like its
 * show, it is asked one thing at a time.
 */
final class RunLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(RunLifecycle.class);

  /** For each arrival let in, the clock's steps may keep later requests waiting this long. */
  private static final long CATCH_UP_NANOS_PER_ARRIVAL = 200_000;

  private static final long LONGEST_CATCH_UP_NANOS = 500_000_000;

  /** A request for steps, which is served in slices so that others are heard meanwhile. */
  private static final class Stepping {
    final List<Pick> picks = new ArrayList<>();
    final CompletableFuture<List<Pick>> answer = new CompletableFuture<>();
    long left;

    Stepping(long count) {
      left = count;
    }
  }

  final RunState show;
  private final long mostBytes;
  private final JournalBuffer diary;
  private final Deque<Stepping> steppings = new ArrayDeque<>();
  private final CompletableFuture<Void> over = new CompletableFuture<>();
  private Status.State state = Status.State.RUNNING;
  private Clock clock;
  private StepPacer pace;
  private Timeline timeline;
  private boolean started;
  private boolean failedToResume;
  private boolean finishing;
  private long startNanos = System.nanoTime();
  private long endNanos;
  private long catchUpEndNanos = startNanos;
  private @Nullable String error;

  RunLifecycle(RunState show, Clock clock, long mostBytes, Entry.@Nullable Checkpoint earlier) {
    this.diary = show.diary;
    this.mostBytes = mostBytes;
    this.show = show;
    this.clock = clock;
    this.pace = new StepPacer(clock, startNanos);
    this.timeline = Timeline.starting(show.point(), show instanceof ItemRunState);
    if (earlier != null) {
      resume(earlier);
    }
  }

  private void resume(Entry.Checkpoint saved) {
    state = saved.state();
    clock = saved.clock();
    finishing = saved.finishing();
    error = saved.error();
    timeline = saved.timeline();
    endNanos = startNanos;
    startNanos -= saved.elapsedNanos();
    if (state.isOver()) {
      show.close();
    }
  }

  private CompletableFuture<?> checkpoint() {
    return show.save(state.isOver())
        .thenAccept(
            saved ->
                diary.note(
                    new Entry.Checkpoint(
                        state, clock, finishing, elapsed().toNanos(), error, timeline, saved)));
  }

  private CompletableFuture<?> replay(@Nullable Entry entry) {
    if (entry instanceof Entry.Controls controls) {
      setClock(controls.clock());
      setPaused(controls.paused());
    } else if (entry instanceof Entry.Finish) {
      startFinishing();
    } else if (entry != null) {
      return show.replay(entry);
    }
    pace = new StepPacer(clock, System.nanoTime());
    return CompletableFuture.completedFuture(null);
  }

  Status status() {
    timeline = timeline.with(show.point());
    return new Status(
        state,
        clock,
        show.step(),
        state.isOver() ? 0 : show.activeDemands(),
        show.bytes(),
        show.arrivals(),
        show.racers(),
        show.arrivalRate(),
        error,
        timeline);
  }

  /** Starts the work that the run owes of itself, if any. */
  @Nullable CompletableFuture<?> nextWork() {
    if (state.isOver()) {
      return null;
    }
    if (!started) {
      started = true;
      return show.advance(0, false, pick -> {});
    }
    if (diary.isReplaying()) {
      // A failure now is not stored, so a server with more memory can still resume the run.
      requireRoom();
      return replay(diary.nextOfPast());
    }
    if (!show.hasWork() && !show.isOpen()) {
      return show.conclude().thenRun(() -> end(Status.State.FINISHED));
    }
    requireRoom();
    if (diary.wantsCheckpoint(show.records())) {
      return checkpoint();
    }
    return nextSteps();
  }

  private void requireRoom() {
    if (show.bytes() > mostBytes) {
      throw new Refusal(
          Refusal.Kind.FULL,
          "it outgrew its share of the server's memory; give the server more with JAVA_OPTS=-Xmx");
    }
  }

  /** Those that were asked for, or else those that the clock calls for. */
  private @Nullable CompletableFuture<?> nextSteps() {
    Stepping stepping = steppings.peek();
    if (stepping != null && !isServed(stepping)) {
      return advance(stepping.left, true, stepping.picks::add, steps -> stepping.left -= steps);
    }
    StepPacer current = pace;
    long due = finishing ? Long.MAX_VALUE : ticks() ? current.due(System.nanoTime()) : 0;
    if (ticks() && !finishing && !clock.equals(Clock.MAX)) {
      show.vitals.lagged(current.lagNanos());
    }
    return due == 0
        ? null
        : advance(due, !finishing && !clock.equals(Clock.MAX), pick -> {}, current::took);
  }

  /** Whether it will not be idle until something comes from outside. */
  boolean mustGoOn() {
    return !state.isOver()
        && (!started || diary.isReplaying() || (!show.hasWork() && !show.isOpen()));
  }

  /** Notes that posted demands were let in, whose cost falls on the steps to come. */
  void admitted(long demands) {
    catchUpEndNanos =
        System.nanoTime() + Math.min(LONGEST_CATCH_UP_NANOS, demands * CATCH_UP_NANOS_PER_ARRIVAL);
  }

  /**
   * Whether the steps that are due go before further requests. Were more demands let in instead,
   * the steps would slow down, demands would stay longer, and the run would swell until it burst.
   */
  boolean catchesUp() {
    long now = System.nanoTime();
    return now - catchUpEndNanos < 0 && ticks() && !clock.equals(Clock.MAX) && pace.due(now) > 1;
  }

  /** The answers to the requests for steps that are done, to be given once the status is. */
  List<Runnable> answers() {
    List<Runnable> answers = new ArrayList<>();
    while (!mustGoOn() && !steppings.isEmpty() && isServed(steppings.element())) {
      Stepping served = steppings.remove();
      List<Pick> picks = show instanceof ItemRunState items ? items.slots() : served.picks;
      Refusal refusal = state == Status.State.FAILED ? overAlready() : null;
      answers.add(
          refusal == null
              ? () -> served.answer.complete(picks)
              : () -> served.answer.completeExceptionally(refusal));
    }
    if (state.isOver()) {
      answers.add(() -> over.complete(null));
    }
    return answers;
  }

  /** How long until the clock calls for a step, if it will. */
  Optional<Duration> untilDue() {
    return ticks() && !clock.equals(Clock.MAX) ? Optional.of(pace.untilNext()) : Optional.empty();
  }

  private boolean ticks() {
    boolean timePasses = show.hasWork() || (show.mayIdle() && !clock.equals(Clock.MAX));
    return state == Status.State.RUNNING && !clock.equals(Clock.MANUAL) && timePasses;
  }

  private boolean isServed(Stepping stepping) {
    return state.isOver() || stepping.left == 0 || !(show.hasWork() || show.mayIdle());
  }

  private CompletableFuture<?> advance(
      long steps, boolean evenIfIdle, Consumer<Pick> picks, LongConsumer taken) {
    long before = show.step();
    return show.advance(
            Math.min(steps, timeline.nextStep() - before), evenIfIdle && show.mayIdle(), picks)
        .thenRun(() -> taken.accept(show.step() - before));
  }

  CompletableFuture<List<Pick>> step(long count) {
    requireGoing();
    Stepping stepping = new Stepping(count);
    steppings.add(stepping);
    return stepping.answer;
  }

  void setPaused(boolean paused) {
    requireGoing();
    if (finishing && paused) {
      throw new Refusal(Refusal.Kind.CONFLICT, "the run is being finished");
    }
    if (paused != (state == Status.State.PAUSED)) {
      state = paused ? Status.State.PAUSED : Status.State.RUNNING;
      setClock(clock);
    }
  }

  void setClock(Clock next) {
    requireGoing();
    clock = next;
    diary.note(new Entry.Controls(clock, state == Status.State.PAUSED));
    pace = new StepPacer(clock, System.nanoTime());
  }

  /** Promises the run's end. */
  CompletableFuture<Void> finish() {
    if (!state.isOver()) {
      startFinishing();
    }
    return over;
  }

  private void startFinishing() {
    diary.note(new Entry.Finish());
    show.finish();
    finishing = true;
    state = Status.State.RUNNING;
  }

  void fail(Throwable cause) {
    if (!state.isOver()) {
      failedToResume = diary.isReplaying();
      boolean expected = cause instanceof Refusal || cause instanceof BadInputException;
      if (!expected) {
        LOG.error("A run failed", cause);
      }
      error =
          expected ? cause.getMessage() : "a fault in Setlist, which the server's log describes";
      end(Status.State.FAILED);
    }
  }

  private void end(Status.State last) {
    state = last;
    endNanos = System.nanoTime();
    show.finish();
    show.close();
    timeline = timeline.with(show.point());
    if (diary.isKept()) {
      checkpoint().join();
    }
  }

  /** Stops its actors and records nothing, since the run may go on elsewhere. */
  void close() {
    if (!state.isOver()) {
      show.close();
    }
  }

  private Duration elapsed() {
    return Duration.ofNanos((state.isOver() ? endNanos : System.nanoTime()) - startNanos);
  }

  PolicyResult report(int racer) {

    return show.report(racer, state == Status.State.FINISHED, elapsed());
  }

  /** Refuses if the run broke while its past was replayed. */
  void requireResumed() {
    if (failedToResume) {
      throw new BadInputException(String.valueOf(error));
    }
  }

  void requireGoing() {
    if (state.isOver()) {
      throw overAlready();
    }
  }

  private Refusal overAlready() {
    return new Refusal(
        Refusal.Kind.CONFLICT,
        state == Status.State.FINISHED ? "the run has finished" : "the run has failed: " + error);
  }
}
