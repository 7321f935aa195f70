package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.policy.online.OpenOffer;
import dev.setlist.spi.Gains;
import org.jspecify.annotations.Nullable;

/** What the coordinator knows of one demand that is present. */
final class DemandHandle extends OpenOffer {
  static final int[] NOTHING = {};

  final long ticket;

  final ActorRef<DemandActor.Command> actor;

  Demand demand;

  /** The opening offer, from when it is reported until it is put on the board. */
  Gains offer = Gains.NONE;

  /** When it is due to go: the end of the budget that it reported, unless it leaves before. */
  long end;

  boolean awaited = true;
  boolean running = true;
  double utility;
  int usefulItems;

  /** The positions of its offer that were served, one for each useful item, if they are kept. */
  int[] served = NOTHING;

  /** Whether it was here before a restart, so that the policy knows of it. */
  boolean resumed;

  @Nullable String failure;

  DemandHandle(long ticket, Demand demand, ActorRef<DemandActor.Command> actor) {
    this.ticket = ticket;
    this.demand = demand;
    this.actor = actor;
  }

  void resume(DemandSession.SavedSeat saved) {
    resumed = true;
    utility = saved.utility();
    served = saved.served();
    usefulItems = served.length;
  }
}
