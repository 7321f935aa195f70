package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.engine.core.CoordinatorProtocol.Changed;
import dev.setlist.engine.core.CoordinatorProtocol.Extended;
import dev.setlist.engine.core.CoordinatorProtocol.Failed;
import dev.setlist.engine.core.CoordinatorProtocol.Offered;
import dev.setlist.engine.core.CoordinatorProtocol.PluginFailed;
import dev.setlist.engine.core.CoordinatorProtocol.Report;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.utility.tracking.ChangingTracker;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /** Comes before the first {@link NewItems}. The actor changes to a tracker that can take them. */
  record ExpectItems(Demand demand, List<Item> served) implements Command {}

  /** Asks for the gains of these items, which take these positions of the demand's offer. */
  record NewItems(int[] positions, Item[] items) implements Command {}

  /**
   * What an actor starts with.
   *
   * @param served the positions in the offer that were served before a restart
   * @param servedItems not null if the demand has met later items. It then replaces {@code served}.
   * @param laterIndexes the catalog indexes of {@code laterItems}
   */
  record Start(
      int[] served, @Nullable List<Item> servedItems, int[] laterIndexes, Item[] laterItems) {
    static final Start PLAIN =
        new Start(DemandHandle.NOTHING_SERVED, null, new int[0], new Item[0]);
  }

  /** The demand has left, so the actor stops. */
  enum Dismissed implements Command {
    INSTANCE
  }

  /** The remaining budget that a demand without a budget reports. */
  static final int NO_BUDGET = Integer.MAX_VALUE;

  private final long number;
  private final long budgetEnd;
  private GainTracker tracker;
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
   */
  static Behavior<Command> create(
      long number,
      Demand demand,
      Start start,
      GainTrackers trackers,
      ActorRef<Report> coordinator) {
    return Behaviors.setup(
        context -> {
          try {
            GainTracker tracker = newTracker(asTracked(demand), start, trackers);
            coordinator.tell(
                new Offered(number, offerAfter(start.served(), tracker), demand.budget()));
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

  private static Demand asTracked(Demand demand) {
    return DemandHandle.isTrackedUnweighted(demand) ? demand.withWeight(1) : demand;
  }

  private static GainTracker newTracker(Demand demand, Start start, GainTrackers trackers) {
    GainTracker tracker = trackers.track(demand);
    if (start.servedItems() == null) {
      return tracker;
    }
    int[] fromStart = tracker.offer().keys();
    return new ChangingTracker(
        demand.utility(),
        demand.weight(),
        start.servedItems(),
        IntStream.concat(IntStream.of(fromStart), IntStream.of(start.laterIndexes())).toArray(),
        Stream.concat(
                IntStream.of(fromStart).mapToObj(trackers.catalog()::get),
                Stream.of(start.laterItems()))
            .toArray(Item[]::new));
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
    try {
      if (command instanceof Served served) {
        return onServed(served);
      } else if (command instanceof NewItems offered) {
        coordinator.tell(
            new Extended(
                number, ((ChangingTracker) tracker).extend(offered.positions(), offered.items())));
        return this;
      } else if (command instanceof ExpectItems expect) {
        Demand demand = asTracked(expect.demand());
        tracker =
            new ChangingTracker(
                demand.utility(), demand.weight(), expect.served(), new int[0], new Item[0]);
        return this;
      }
      return stop();
    } catch (PluginException failure) {
      coordinator.tell(new PluginFailed(failure));
      return stop();
    } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
      coordinator.tell(new Failed(number, failure.toString()));
      return stop();
    }
  }

  private Behavior<Command> onServed(Served served) {
    Gains changes = tracker.serve(served.position());
    int remaining = (int) Math.min(NO_BUDGET, budgetEnd - served.step() - 1);
    coordinator.tell(new Changed(number, changes, remaining, tracker.utility()));
    return remaining == 0 ? stop() : this;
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
