package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.spi.Gains;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The coordinator's record of one active demand. */
final class DemandHandle extends OpenOffer {
  static final int[] NOTHING_SERVED = {};

  final long number;

  final ActorRef<DemandActor.Command> actor;

  Demand demand;

  /** The first offer, held from its report until it is put on the board. */
  Gains offer = Gains.NONE;

  /** The step at which the demand is next checked for leaving. It never leaves earlier. */
  long checkAt;

  boolean reportDue = true;
  boolean running = true;
  double utility;
  int usefulItems;

  /** The served positions in the offer, one per useful item. Recorded only in a stored run. */
  int[] served = NOTHING_SERVED;

  /** Whether the demand arrived before a restart, so that the policy has already seen it. */
  boolean restored;

  @Nullable String failure;

  DemandHandle(long number, Demand demand, ActorRef<DemandActor.Command> actor) {
    this.number = number;
    this.demand = demand;
    this.actor = actor;
    arrival = demand.arrival();
    waitingSince = arrival;
  }

  void restore(CoordinatorState.ActiveDemand saved) {
    restored = true;
    utility = saved.utility();
    served = saved.served();
    usefulItems = served.length;
    waitingSince = Objects.requireNonNullElse(saved.waitingSince(), arrival);
  }

  /** The step at which its patience runs out unless it gains again, or {@link Long#MAX_VALUE}. */
  long patienceEnd() {
    return demand.patience().isPresent()
        ? waitingSince + demand.patience().getAsInt()
        : Long.MAX_VALUE;
  }

  /** The step at which it leaves unless it gains again. */
  long end() {
    return Math.min(Math.min(budgetEnd, patienceEnd()), demand.leaves().orElse(Long.MAX_VALUE));
  }

  /** A demand of weight 0 offers no gain, but its patience still depends on what it is served. */
  static boolean isTrackedUnweighted(Demand demand) {
    return demand.weight() == 0 && demand.patience().isPresent();
  }
}
