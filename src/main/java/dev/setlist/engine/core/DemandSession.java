package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.spi.SavedState;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One policy serving demands that are sent to it, a few steps at a time. Ask one thing at a time,
 * and wait for the answer.
 */
public final class DemandSession implements AutoCloseable {
  /**
   * Where a run stands between two steps.
   *
   * @param step the next to decide
   * @param activeDemands how many will see that step
   * @param idle whether no demand that it knows of sees that step or a later one
   * @param runnersUp the other items that gained most at the last step
   */
  public record Progress(long step, int activeDemands, boolean idle, List<Pick> runnersUp) {}

  /** A demand that is present, and what it has gained so far. */
  public record Presence(Demand demand, double utility) {}

  /** All that it takes to go on from between two steps. The names here are stored. */
  public record Saved(
      long step,
      long lastSlotEnd,
      List<SavedSeat> seats,
      List<Demand> waiting,
      List<Pick> runnersUp,
      SavedState rules,
      SavedState policy) {}

  /** A demand that is present, and the positions of its offer that it has been served. */
  public record SavedSeat(Demand demand, double utility, int[] served) {}

  private final ActorRef<Coordinator.Command> coordinator;
  private final Runnable release;

  DemandSession(ActorRef<Coordinator.Command> coordinator, Runnable release) {
    this.coordinator = coordinator;
    this.release = release;
  }

  /** Takes demands that arrive at the next step or later, and name only items in the catalog. */
  public void admit(List<Demand> demands) {
    coordinator.tell(new Coordinator.Admit(demands));
  }

  /** Sees off a demand, given as it now is: leaving at the next step. */
  public void dismiss(Demand leaving) {
    coordinator.tell(new Coordinator.Dismiss(leaving));
  }

  /**
   * Decides up to this many steps.
   *
   * @param patience it stops after the step in which this much time has passed
   * @param throughSilence whether it goes on when it is idle
   */
  public CompletableFuture<Progress> advance(
      long steps, @Nullable Duration patience, boolean throughSilence) {
    CompletableFuture<Progress> answer = new CompletableFuture<>();
    coordinator.tell(new Coordinator.Advance(steps, patience, throughSilence, null, answer));
    return answer;
  }

  /** Decides steps again, as they were decided before: each entry is an item's index, or -1. */
  public CompletableFuture<Progress> repeat(int[] picks) {
    CompletableFuture<Progress> answer = new CompletableFuture<>();
    coordinator.tell(new Coordinator.Advance(picks.length, null, true, picks, answer));
    return answer;
  }

  /** Call it first, if it is ever to be saved. It goes on from an earlier one, if that is given. */
  public void prepareToSave(@Nullable Saved earlier) {
    coordinator.tell(new Coordinator.Prepare(earlier));
  }

  public CompletableFuture<Saved> save() {
    CompletableFuture<Saved> answer = new CompletableFuture<>();
    coordinator.tell(new Coordinator.Save(answer));
    return answer;
  }

  /** Up to this many of the active demands, and mostly the same ones from call to call. */
  public CompletableFuture<List<Presence>> sample(int most) {
    CompletableFuture<List<Presence>> answer = new CompletableFuture<>();
    coordinator.tell(new Coordinator.Sample(most, answer));
    return answer;
  }

  /** Call it once. */
  @Override
  public void close() {
    coordinator.tell(Coordinator.Stop.INSTANCE);
    release.run();
  }
}
