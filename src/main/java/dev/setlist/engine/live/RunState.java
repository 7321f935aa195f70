package dev.setlist.engine.live;

import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One or more policies going through a scenario in step. Its {@link RunActor} asks one thing at a
 * time and waits for the answer, so nothing here needs a lock.
 */
abstract sealed class RunState permits DemandRunState, ItemRunState {
  /** Of the last two, the one of its model is given. The names here and below are stored. */
  record Saved(
      boolean open,
      boolean finishing,
      List<PolicyTotals.Saved> scores,
      DemandRunState.@Nullable Saved audience,
      ItemRunState.@Nullable Saved ranking) {}

  final List<Scenario> scenarios;
  final JournalBuffer diary;
  final List<PolicyTotals> scores;
  final StepTimings vitals;
  private boolean open;
  private boolean finishing;

  RunState(
      List<Scenario> scenarios,
      boolean open,
      StepTimings vitals,
      JournalBuffer diary,
      @Nullable Saved earlier) {
    this.diary = diary;
    this.vitals = vitals;
    this.scenarios = scenarios;
    this.scores = Stream.generate(PolicyTotals::new).limit(scenarios.size()).toList();
    this.open = earlier == null ? open : earlier.open();
    if (earlier != null) {
      finishing = earlier.finishing();
      IntStream.range(0, scores.size())
          .forEach(racer -> scores.get(racer).restore(earlier.scores().get(racer)));
    }
  }

  abstract long step();

  abstract long arrivals();

  abstract int activeDemands();

  /** The active demands, or the items held. */
  abstract int load();

  /** An estimate of the heap that it takes. */
  abstract long bytes();

  /** Whether a step would serve anyone, now or later. */
  abstract boolean hasWork();

  /** Whether steps may pass with no work, as time does while an open run waits for demands. */
  abstract boolean mayIdle();

  /**
   * Takes up to this many steps, and fewer if they are slow.
   *
   * @param picks hears those of the run's own policy
   */
  abstract CompletableFuture<?> advance(long steps, boolean throughSilence, Consumer<Pick> picks);

  /** The last work, once there is no other. */
  abstract CompletableFuture<?> conclude();

  abstract CompletableFuture<RunView> view(Status status);

  abstract PolicyResult report(int racer, boolean finished, Duration time);

  /** The demands of the explicit scenario. */
  abstract Iterable<Demand> everyone();

  /** Does again what one of its own entries tells of. */
  abstract CompletableFuture<?> replay(Entry entry);

  /** About how many demands, items and steps it would save. */
  abstract long records();

  /**
   * @param over whether it has been closed, so that what it recorded is all there is to save
   */
  abstract CompletableFuture<Saved> save(boolean over);

  final Saved saved(DemandRunState.@Nullable Saved audience, ItemRunState.@Nullable Saved ranking) {
    return new Saved(
        open, finishing, scores.stream().map(PolicyTotals::save).toList(), audience, ranking);
  }

  /** Stops its actors. What it has recorded can still be read. */
  abstract void close();

  /** Takes no more from outside, or from a source that has no end. */
  void finish() {
    open = false;
    finishing = true;
  }

  /** The one call that any thread may make at any time: cuts long work short. */
  void hurry() {}

  final boolean isOpen() {
    return open;
  }

  /** Why nothing is taken from outside, or null if it is. */
  final @Nullable String whyClosed() {
    return open
        ? null
        : finishing ? "the run has been finished" : "the run was not started with \"open\": true";
  }

  @Nullable Double arrivalRate() {
    return null;
  }

  final List<Status.Racer> racers() {
    return IntStream.range(0, scores.size())
        .mapToObj(racer -> scores.get(racer).as(scenarios.get(racer)))
        .toList();
  }

  final Timeline.Point point() {
    return new Timeline.Point(
        step(), load(), racers().stream().map(Status.Racer::utility).toList());
  }

  static CompletableFuture<?> all(Stream<? extends CompletableFuture<?>> answers) {
    return CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new));
  }

  static <T> CompletableFuture<List<T>> gather(Stream<CompletableFuture<T>> answers) {
    List<CompletableFuture<T>> asked = answers.toList();
    return all(asked.stream())
        .thenApply(done -> asked.stream().map(CompletableFuture::join).toList());
  }
}
