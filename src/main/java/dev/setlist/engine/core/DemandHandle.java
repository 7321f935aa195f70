package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Modular;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The coordinator's record of one active demand. */
final class DemandHandle extends OpenOffer {
  static final int[] NOTHING_SERVED = {};
  static final Comparator<DemandHandle> IN_ORDER_OF_ARRIVAL =
      Comparator.comparingLong(handle -> handle.number);

  final long number;

  final boolean isModular;
  final boolean isUnweighted;

  final boolean hasPatience;

  /** The weight in its gains. Copies like this one save a read from memory for each pick. */
  final double weight;

  final ActorRef<DemandActor.Command> actor;

  Demand demand;

  /**
   * An opening offer or the gains of new items, held from the report until they are put on the
   * board.
   */
  Gains offer = Gains.NONE;

  /** The step at which the demand is next checked for leaving. It never leaves earlier. */
  long checkAt;

  boolean reportDue = true;
  boolean running = true;
  double utility;
  int usefulItems;

  /**
   * The served positions in the offer, one per useful item. Recorded only if they may be needed.
   */
  int[] served = NOTHING_SERVED;

  /** How many entries of {@link #served} its actor had from the start. */
  int servedBeforeRestart;

  /** Replaces {@link #served} once the demand has met later items, which reuse positions. */
  @Nullable List<Item> servedItems;

  /** Whether the demand arrived before a restart, so that the policy has already seen it. */
  boolean restored;

  @Nullable String failure;

  DemandHandle(long number, Demand demand, ActorRef<DemandActor.Command> actor) {
    this.number = number;
    this.demand = demand;
    this.actor = actor;
    isModular = demand.utility() instanceof Modular;
    isUnweighted = isTrackedUnweighted(demand);
    hasPatience = demand.patience().isPresent();
    weight = isUnweighted ? 1 : demand.weight();
    arrival = demand.arrival();
    waitingSince = arrival;
  }

  void restore(CoordinatorState.ActiveDemand saved) {
    restored = true;
    utility = saved.utility();
    served = saved.served();
    servedBeforeRestart = served.length;
    usefulItems = servedItems == null ? served.length : servedItems.size();
    waitingSince = Objects.requireNonNullElse(saved.waitingSince(), arrival);
  }

  /** Whether its actor gets all its picks in one message, after its last step. */
  boolean getsPicksTogether() {
    return isModular && servedItems == null;
  }

  /** The step at which its patience runs out unless it gains again, or {@link Long#MAX_VALUE}. */
  long patienceEnd() {
    return hasPatience ? waitingSince + demand.patience().getAsInt() : Long.MAX_VALUE;
  }

  /** The step at which it leaves unless it gains again. */
  long end() {
    return Math.min(Math.min(budgetEnd, patienceEnd()), demand.leaves().orElse(Long.MAX_VALUE));
  }

  CoordinatorState.ActiveDemand save() {
    return new CoordinatorState.ActiveDemand(
        demand,
        utility,
        servedItems == null ? Arrays.copyOf(served, usefulItems) : NOTHING_SERVED,
        waitingSince,
        servedItems == null ? null : List.copyOf(servedItems));
  }

  static boolean canGain(Demand demand) {
    return demand.weight() > 0 || isTrackedUnweighted(demand);
  }

  /** A demand of weight 0 offers no gain, but its patience still depends on what it is served. */
  static boolean isTrackedUnweighted(Demand demand) {
    return demand.weight() == 0 && demand.patience().isPresent();
  }
}
