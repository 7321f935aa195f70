package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.engine.core.CoordinatorProtocol.Changed;
import dev.setlist.engine.core.CoordinatorProtocol.Failed;
import dev.setlist.engine.core.CoordinatorProtocol.Offered;
import dev.setlist.engine.core.CoordinatorProtocol.PluginFailed;
import dev.setlist.engine.core.CoordinatorProtocol.Report;
import dev.setlist.model.Demand;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.utility.tracking.GainTrackers;

/**
 * The actor of one demand. It owns the utility's state and the budget. It reports all marginal
 * gains when it starts, and later only the gains that a pick changed. It is notified only of picks
 * that it gains from, and computes its remaining budget from their steps.
 *
 * <p>The class extends the bare behavior because a receive builder per demand would cost more than
 * the demand's own work.
 */
final class DemandActor extends ExtensibleBehavior<DemandActor.Command> {
  sealed interface Command {}

  /** The item at this position of the demand's offer was placed at this step. */
  record Served(long step, int position) implements Command {}

  /** The demand has left, so the actor stops. */
  enum Dismissed implements Command {
    INSTANCE
  }

  /** The remaining budget that a demand without a budget reports. */
  static final int NO_BUDGET = Integer.MAX_VALUE;

  private final long number;
  private final long budgetEnd;
  private final GainTracker tracker;
  private final ActorRef<Report> coordinator;
  private boolean stopExpected;

  private DemandActor(
      long number, Demand demand, GainTracker tracker, ActorRef<Report> coordinator) {
    this.number = number;
    this.budgetEnd = demand.budgetEnd();
    this.tracker = tracker;
    this.coordinator = coordinator;
  }

  /**
   * @param number identifies the demand in its reports
   * @param served the positions in the offer that were served before a restart
   */
  static Behavior<Command> create(
      long number,
      Demand demand,
      int[] served,
      GainTrackers trackers,
      ActorRef<Report> coordinator) {
    return Behaviors.setup(
        context -> {
          try {
            GainTracker tracker =
                trackers.track(
                    DemandHandle.isTrackedUnweighted(demand) ? demand.withWeight(1) : demand);
            coordinator.tell(new Offered(number, offerAfter(served, tracker), demand.budget()));
            return new DemandActor(number, demand, tracker, coordinator);
          } catch (PluginException failure) {
            coordinator.tell(new PluginFailed(failure));
            return Behaviors.stopped();
          } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            coordinator.tell(new Failed(number, failure.toString()));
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
      int remaining = (int) Math.min(NO_BUDGET, budgetEnd - served.step() - 1);
      coordinator.tell(new Changed(number, changes, remaining, tracker.utility()));
      return remaining == 0 ? stop() : this;
    } catch (PluginException failure) {
      coordinator.tell(new PluginFailed(failure));
      return stop();
    } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
      coordinator.tell(new Failed(number, failure.toString()));
      return stop();
    }
  }

  private Behavior<Command> stop() {
    stopExpected = true;
    return Behaviors.stopped();
  }

  /** Reports an unexpected stop. A death watch would do the same, at a cost to every demand. */
  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    if (signal instanceof PostStop && !stopExpected) {
      coordinator.tell(new Failed(number, "its actor was stopped"));
    }
    return this;
  }
}
