package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.model.Demand;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.GainTrackers;

/**
 * One demand. It owns its utility's state and its budget, and reports marginal gains: all of them
 * when it starts, and then only those that a placement changed. It hears only of placements that it
 * gains from, and works out its remaining budget from their steps.
 *
 * <p>It extends the bare behavior class because a receive builder would cost more, for each of a
 * million demands, than the demand's own work.
 */
final class DemandActor extends ExtensibleBehavior<DemandActor.Command> {
  sealed interface Command {}

  /** The item at this position of the demand's offer was placed at this step. */
  record Served(long step, int position) implements Command {}

  /** The demand's time is over. */
  enum Dismissed implements Command {
    INSTANCE
  }

  private final long ticket;
  private final long budgetEnd;
  private final GainTracker tracker;
  private final ActorRef<Coordinator.Report> coordinator;
  private boolean stopIsKnown;

  private DemandActor(
      long ticket, Demand demand, GainTracker tracker, ActorRef<Coordinator.Report> coordinator) {
    this.ticket = ticket;
    this.budgetEnd = demand.arrival() + demand.budget();
    this.tracker = tracker;
    this.coordinator = coordinator;
  }

  /**
   * @param ticket what the coordinator knows this demand by
   * @param served the positions of its offer that it had before a restart
   */
  static Behavior<Command> create(
      long ticket,
      Demand demand,
      int[] served,
      GainTrackers trackers,
      ActorRef<Coordinator.Report> coordinator) {
    return Behaviors.setup(
        context -> {
          try {
            GainTracker tracker = trackers.track(demand);
            coordinator.tell(
                new Coordinator.Offered(ticket, offerAfter(served, tracker), demand.budget()));
            return new DemandActor(ticket, demand, tracker, coordinator);
          } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            coordinator.tell(new Coordinator.Failed(ticket, failure.toString()));
            return Behaviors.stopped();
          }
        });
  }

  private static Gains offerAfter(int[] served, GainTracker tracker) {
    Gains offer = tracker.offer();
    for (int position : served) {
      Gains changes = tracker.serve(position);
      offer.values()[position] = 0;
      for (int change = 0; change < changes.keys().length; change++) {
        offer.values()[changes.keys()[change]] = changes.values()[change];
      }
    }
    return offer;
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command command) {
    return command instanceof Served served ? onServed(served) : stop();
  }

  private Behavior<Command> onServed(Served served) {
    try {
      Gains changes = tracker.serve(served.position());
      int remaining = (int) (budgetEnd - served.step() - 1);
      coordinator.tell(new Coordinator.Changed(ticket, changes, remaining, tracker.utility()));
      return remaining == 0 ? stop() : this;
    } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
      coordinator.tell(new Coordinator.Failed(ticket, failure.toString()));
      return stop();
    }
  }

  private Behavior<Command> stop() {
    stopIsKnown = true;
    return Behaviors.stopped();
  }

  /** Any other end is reported too, as a death watch would but without its cost to every demand. */
  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    if (signal instanceof PostStop && !stopIsKnown) {
      coordinator.tell(new Coordinator.Failed(ticket, "its actor was stopped"));
    }
    return this;
  }
}
