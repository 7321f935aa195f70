package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import dev.setlist.engine.core.DemandProtocol.Arrive;
import dev.setlist.engine.core.DemandProtocol.Arrived;
import dev.setlist.engine.core.DemandProtocol.Changed;
import dev.setlist.engine.core.DemandProtocol.Command;
import dev.setlist.engine.core.DemandProtocol.Described;
import dev.setlist.engine.core.DemandProtocol.Ended;
import dev.setlist.engine.core.DemandProtocol.Gained;
import dev.setlist.engine.core.DemandProtocol.Hearing;
import dev.setlist.engine.core.DemandProtocol.Left;
import dev.setlist.engine.core.DemandProtocol.NewItems;
import dev.setlist.engine.core.DemandProtocol.OfferAgain;
import dev.setlist.engine.core.DemandProtocol.Offered;
import dev.setlist.engine.core.DemandProtocol.Served;
import dev.setlist.engine.core.DemandProtocol.ServedAll;
import dev.setlist.engine.core.DemandProtocol.Stays;
import dev.setlist.engine.core.DemandProtocol.Value;
import dev.setlist.engine.core.DemandProtocol.Valued;
import dev.setlist.engine.core.DemandProtocol.Wake;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Visit;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.spi.Gains;
import dev.setlist.spi.PluginException;
import dev.setlist.utility.Modular;
import dev.setlist.utility.tracking.GainTrackers;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMaps;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The actor of one active demand. It owns the demand's budget, patience and utility, as a {@link
 * Visit}. It reports all marginal gains when it arrives, and later only those that change. They are
 * the gains of the utility that policies are told, which need not be its own.
 *
 * <p>Starting and stopping an actor costs more than most demands' own work. So an actor whose
 * demand has left waits for the next {@link Arrive}, and the class extends the bare behavior.
 */
final class DemandActor extends ExtensibleBehavior<Command> {
  /** What all demands of one policy share. */
  record Setup(
      GainTrackers trackers,
      boolean hasPool,
      boolean hasFeedback,
      ActorRef<Coordinator.Command> coordinator,
      ActorRef<AudienceProtocol.Command> audience) {}

  private final Setup setup;
  private long number;
  private long wakeStep;
  private Hearing hearing = Hearing.OFFERED;

  /** Null while the actor is idle. */
  private @Nullable Visit visit;

  /** Null if policies do not see the demand. */
  private @Nullable DemandOffer offer;

  DemandActor(Setup setup) {
    this.setup = setup;
  }

  @Override
  public Behavior<Command> receive(TypedActorContext<Command> context, Command command) {
    try {
      if (command instanceof Arrive arrive) {
        onArrive(arrive, context.asJava().getSelf());
      } else if (command instanceof Value value) {
        onValue(value);
      } else if (visit != null) {
        handle(command, visit);
      }
    } catch (PluginException failure) {
      visit = null;
      setup.audience().tell(new AudienceProtocol.Failed(failure));
    } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
      offer = null;
      leave(failure.toString(), command instanceof Arrive);
    }
    return this;
  }

  private void onArrive(Arrive arrive, ActorRef<Command> self) {
    number = arrive.number();
    Demand demand = arrive.demand();
    AudienceState.ActiveDemand saved = arrive.saved();
    hearing = hearingOf(demand, saved);
    // This stands until the utility has been called, which may fail.
    visit = new Visit(demand, item -> 0);
    offer = null;
    Gains opening = null;
    if (hearing == Hearing.ALL) {
      visit = UtilityTypes.newVisit(demand);
    }
    if (!isWeightless(demand)) {
      offer = new DemandOffer(demand.asTold(), setup.trackers());
      opening = offer.open(saved, setup.trackers().catalog());
    }
    Long waitingSince = saved == null ? null : resume(visit, saved);
    setup
        .coordinator()
        .tell(
            new Arrived(
                number, self, demand.asTold(), hearing, opening, poolGains(), waitingSince));
    stay(visit);
  }

  /** A demand of weight 0 offers no gain, but its patience still depends on what it is served. */
  private static boolean isWeightless(Demand demand) {
    return demand.weight() == 0 && demand.patience().isPresent();
  }

  private Hearing hearingOf(Demand demand, AudienceState.@Nullable ActiveDemand saved) {
    if (demand.told().isPresent() || isWeightless(demand)) {
      return Hearing.ALL;
    }
    if (demand.patience().isPresent() || setup.hasPool() || setup.hasFeedback()) {
      return Hearing.OFFERED;
    }
    boolean hasMetLaterItems = saved != null && saved.servedItems() != null;
    return demand.utility() instanceof Modular && !hasMetLaterItems
        ? Hearing.LATER
        : Hearing.OFFERED;
  }

  /** Returns the step since which the coordinator may take the demand to have waited. */
  private long resume(Visit resumed, AudienceState.ActiveDemand saved) {
    Demand demand = saved.demand();
    List<Item> items = saved.servedItems();
    int usefulItems = items == null ? saved.served().length : items.size();
    if (hearing == Hearing.ALL) {
      List<Item> gainedFrom = saved.gainedFrom() == null ? items : saved.gainedFrom();
      Objects.requireNonNullElseGet(gainedFrom, () -> itemsAtPositions(saved))
          .forEach(item -> resumed.see(0, item));
      usefulItems = resumed.outcome().usefulItems();
    }
    long waitingSince = Objects.requireNonNullElse(saved.waitingSince(), demand.arrival());
    resumed.resume(saved.utility(), usefulItems, waitingSince);
    return demand.told().isPresent() ? demand.arrival() : waitingSince;
  }

  /**
   * Store format 2 has positions in the offer that a demand of weight 0 would make with weight 1.
   */
  private List<Item> itemsAtPositions(AudienceState.ActiveDemand saved) {
    int[] offered = setup.trackers().track(saved.demand().withWeight(1)).offer().keys();
    Catalog catalog = setup.trackers().catalog();
    return IntStream.of(saved.served()).mapToObj(at -> catalog.get(offered[at])).toList();
  }

  private void handle(Command command, Visit own) {
    if (command instanceof ServedAll all) {
      all.picks().forEach(pick -> see(pick, own));
      // Most are about to leave, and then have no more use for their offer.
      if (!(all.next() instanceof Wake wake) || own.end() > wake.step()) {
        all.picks().forEach(this::serve);
      }
      handle(all.next(), own);
    } else if (command instanceof Served pick) {
      boolean gained = see(pick, own);
      Gains changes = serve(pick);
      // With cues, a short item can start and end before the previous item's listed end.
      if (own.end() < wakeStep) {
        stay(own);
      }
      setup
          .coordinator()
          .tell(new Changed(number, changes, poolGains(), gained && setup.hasFeedback()));
    } else if (command instanceof Wake wake) {
      onWake(wake, own);
    } else if (command instanceof OfferAgain again) {
      report(requireNonNull(offer).openAgain(again.indexes(), again.items()));
    } else if (command instanceof NewItems added) {
      report(requireNonNull(offer).extend(added.positions(), added.items()));
    } else {
      setup.audience().tell(new Described(number, describe(own)));
    }
  }

  /** Returns whether the demand truly gains. */
  private boolean see(Served pick, Visit own) {
    if (hearing != Hearing.ALL) {
      own.see(pick.step(), pick.item(), pick.gain());
      return true;
    }
    double gain = own.demand().weight() * own.see(pick.step(), pick.item());
    if (gain > 0) {
      setup.audience().tell(new Gained(number, gain));
    }
    return gain > 0;
  }

  private Gains serve(Served pick) {
    return pick.position() == Served.NOT_OFFERED
        ? Gains.NONE
        : requireNonNull(offer).serve(pick.position(), pick.item());
  }

  private void report(Gains gains) {
    setup.coordinator().tell(new Offered(number, gains));
  }

  private @Nullable PoolGains poolGains() {
    return setup.hasPool() && offer != null && requireNonNull(visit).demand().weight() > 0
        ? offer.poolGains()
        : null;
  }

  /** A pool that replays a live run may count a demand during the step at which it leaves. */
  private void onValue(Value value) {
    Long2DoubleMap gains =
        offer == null ? Long2DoubleMaps.EMPTY_MAP : offer.value(value.held(), value.arriving());
    setup.coordinator().tell(new Valued(number, gains));
  }

  private void onWake(Wake wake, Visit own) {
    if (wake.dismissed()) {
      own.dismiss(wake.step());
    }
    if (own.end() > wake.step()) {
      stay(own);
    } else {
      leave(null, true);
    }
  }

  private void stay(Visit own) {
    wakeStep = own.end();
    setup.audience().tell(new Stays(number, wakeStep));
  }

  private void leave(@Nullable String failure, boolean audienceWaits) {
    if (visit == null) {
      setup.coordinator().tell(new Left(number, false));
      return;
    }
    Outcome outcome = visit.outcome();
    Demand demand = outcome.demand();
    Left left = new Left(number, demand.end() < demand.budgetEnd());
    Ended ended =
        new Ended(number, new Outcome(demand, outcome.utility(), outcome.usefulItems(), failure));
    visit = null;
    offer = setup.hasPool() ? offer : null;
    if (audienceWaits) {
      setup.coordinator().tell(left);
      setup.audience().tell(ended);
    } else {
      setup.audience().tell(ended);
      setup.coordinator().tell(left);
    }
  }

  private AudienceState.ActiveDemand describe(Visit own) {
    return new AudienceState.ActiveDemand(
        own.demand(),
        own.outcome().utility(),
        offer == null ? IntArrays.EMPTY_ARRAY : offer.savePositions(),
        own.waitingSince(),
        offer == null ? null : offer.saveItems(),
        hearing == Hearing.ALL ? List.copyOf(own.gainedFrom()) : null);
  }

  /** Reports an unexpected stop. A death watch would do the same, at a cost to every demand. */
  @Override
  public Behavior<Command> receiveSignal(TypedActorContext<Command> context, Signal signal) {
    if (signal instanceof PostStop && visit != null) {
      leave("its actor was stopped", false);
    }
    return this;
  }
}
