package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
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
 * The actor of one active demand. It owns the utility's state and the budget. It reports all
 * marginal gains when the demand arrives, and later only the gains that a pick changed. It is
 * notified only of picks that it gains from, and computes its remaining budget from their steps.
 *
 * <p>Starting and stopping an actor costs more than most demands' own work. So an actor whose
 * demand has left waits for the next {@link Arrive}, and the class extends the bare behavior.
 */
final class DemandActor extends ExtensibleBehavior<DemandActor.Command> {
  sealed interface Command {}

  /**
   * Gives an idle actor its demand.
   *
   * @param number identifies the demand in its reports
   */
  record Arrive(long number, Demand demand, Start start) implements Command {}

  /**
   * What a demand starts with.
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

  /** The item at this position of the demand's offer was placed at this step. */
  record Served(long step, int position) implements Command {}

  /**
   * The items at these positions were placed by this step, which is the demand's last. Only a
   * modular demand gets its picks together, because none of them changes its other gains.
   */
  record ServedAll(long step, int[] positions) implements Command {}

  /** Comes before the first {@link NewItems}. The actor changes to a tracker that can take them. */
  record ExpectItems(List<Item> served) implements Command {}

  /** Asks for the gains of these items, which take these positions of the demand's offer. */
  record NewItems(int[] positions, Item[] items) implements Command {}

  /** The demand has left with budget to spare, so the actor becomes idle. */
  enum Dismissed implements Command {
    INSTANCE
  }

  /** The remaining budget that a demand without a budget reports. */
  static final int NO_BUDGET = Integer.MAX_VALUE;

  private final GainTrackers trackers;
  private final ActorRef<Report> coordinator;
  private long number;

  // Both are null while the actor is idle.
  private @Nullable Demand demand;
  private @Nullable GainTracker tracker;

  DemandActor(GainTrackers trackers, ActorRef<Report> coordinator) {
    this.trackers = trackers;
    this.coordinator = coordinator;
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command command) {
    try {
      handle(command);
    } catch (PluginException failure) {
      coordinator.tell(new PluginFailed(failure));
      becomeIdle();
    } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
      coordinator.tell(new Failed(number, failure.toString()));
      becomeIdle();
    }
    return this;
  }

  private void handle(Command command) {
    if (command instanceof Arrive arrive) {
      onArrive(arrive);
    } else if (command instanceof Served served) {
      reportChanges(served.step(), requireNonNull(tracker).serve(served.position()));
    } else if (command instanceof ServedAll served) {
      for (int position : served.positions()) {
        requireNonNull(tracker).serve(position);
      }
      reportChanges(served.step(), Gains.NONE);
    } else if (command instanceof NewItems offered) {
      coordinator.tell(
          new Extended(
              number,
              ((ChangingTracker) requireNonNull(tracker))
                  .extend(offered.positions(), offered.items())));
    } else if (command instanceof ExpectItems expect) {
      tracker = changingTracker(expect.served(), new int[0], new Item[0]);
    } else {
      becomeIdle();
    }
  }

  private void onArrive(Arrive arrive) {
    number = arrive.number();
    demand =
        DemandHandle.isTrackedUnweighted(arrive.demand())
            ? arrive.demand().withWeight(1)
            : arrive.demand();
    tracker = trackers.track(demand);
    Start start = arrive.start();
    if (start.servedItems() != null) {
      int[] fromStart = tracker.offer().keys();
      tracker =
          changingTracker(
              start.servedItems(),
              IntStream.concat(IntStream.of(fromStart), IntStream.of(start.laterIndexes()))
                  .toArray(),
              Stream.concat(
                      IntStream.of(fromStart).mapToObj(trackers.catalog()::get),
                      Stream.of(start.laterItems()))
                  .toArray(Item[]::new));
    }
    coordinator.tell(
        new Offered(number, offerAfter(start.served(), tracker), arrive.demand().budget()));
  }

  private GainTracker changingTracker(List<Item> served, int[] indexes, Item[] items) {
    Demand own = requireNonNull(demand);
    return new ChangingTracker(own.utility(), own.weight(), served, indexes, items);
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

  private void reportChanges(long step, Gains changes) {
    int remaining = (int) Math.min(NO_BUDGET, requireNonNull(demand).budgetEnd() - step - 1);
    coordinator.tell(new Changed(number, changes, remaining, requireNonNull(tracker).utility()));
    if (remaining == 0) {
      becomeIdle();
    }
  }

  private void becomeIdle() {
    demand = null;
    tracker = null;
  }

  /** Reports an unexpected stop. A death watch would do the same, at a cost to every demand. */
  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    if (signal instanceof PostStop && demand != null) {
      coordinator.tell(new Failed(number, "its actor was stopped"));
    }
    return this;
  }
}
