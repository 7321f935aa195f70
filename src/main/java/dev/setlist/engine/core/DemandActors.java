package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.ActorContext;
import dev.setlist.model.Demand;
import dev.setlist.utility.Modular;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.ArrayDeque;
import java.util.Deque;

/** Gives each arriving demand an actor: an idle one if there is any, and otherwise a new one. */
final class DemandActors {
  /** A live run stops its other idle actors, so that it shrinks after a crowd has left. */
  static final int MAX_IDLE_IN_LIVE_RUN = 4096;

  /** Gives all child names the same length, so that they sort by number. */
  private static final long FIRST_NAME = Long.parseLong("1000000", Character.MAX_RADIX);

  private record Idle(Props props, Deque<ActorRef<DemandActor.Command>> actors) {}

  private final ActorContext<CoordinatorProtocol.Command> context;
  private final GainTrackers trackers;
  private final Idle modular;
  private final Idle others;
  private final int maxIdle;
  private long spawned;

  /**
   * @param thread the coordinator's own dispatcher, for modular demands
   * @param workers the dispatcher for all other demands
   */
  DemandActors(
      ActorContext<CoordinatorProtocol.Command> context,
      GainTrackers trackers,
      Props thread,
      Props workers,
      int maxIdle) {
    this.context = context;
    this.trackers = trackers;
    this.maxIdle = maxIdle;
    modular = new Idle(thread, new ArrayDeque<>());
    others = new Idle(workers, new ArrayDeque<>());
  }

  private Idle idleFor(Demand demand) {
    return demand.utility() instanceof Modular ? modular : others;
  }

  ActorRef<DemandActor.Command> start(DemandActor.Arrive arrive) {
    Idle idle = idleFor(arrive.demand());
    // The actor that was released last is the likeliest to be in the processor's cache.
    ActorRef<DemandActor.Command> actor = idle.actors().pollLast();
    if (actor == null) {
      // Akka keeps children in a tree sorted by name. Rising names keep inserts on one cached path.
      String name = Long.toString(FIRST_NAME + spawned++, Character.MAX_RADIX);
      actor =
          context.spawn(new DemandActor(trackers, context.getSelf().narrow()), name, idle.props());
    }
    actor.tell(arrive);
    return actor;
  }

  /** Takes back the actor of a demand that has left, and owes no report. */
  void release(DemandHandle handle) {
    if (handle.running) {
      handle.actor.tell(DemandActor.Dismissed.INSTANCE);
    }
    Idle idle = idleFor(handle.demand);
    if (handle.failure == null && idle.actors().size() < maxIdle) {
      idle.actors().add(handle.actor);
    } else {
      context.stop(handle.actor);
    }
  }
}
