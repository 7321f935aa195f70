package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.OnlinePolicies;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.spi.SavedState;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the parts of runs on an engine's actor system, each on a lane of its own. Thread-safe. */
public final class RunLauncher {
  private final ActorSystem<Void> system;
  private final RunDispatchers lanes;
  private final AtomicLong actors = new AtomicLong();

  public RunLauncher(ActorSystem<Void> system, RunDispatchers lanes) {
    this.system = system;
    this.lanes = lanes;
  }

  public ActorSystem<Void> system() {
    return system;
  }

  /**
   * Starts a coordinator.
   *
   * @param audience demands in order of arrival, which it draws as they fall due
   */
  public DemandSession serve(Scenario scenario, Iterator<Demand> audience, RunObserver observer) {
    OnlinePolicy policy = OnlinePolicies.create(scenario);
    String lane = lanes.acquire();
    Behavior<Coordinator.Command> coordinator =
        Coordinator.create(
            scenario,
            policy,
            audience,
            observer,
            DispatcherSelector.fromConfig(lane),
            DispatcherSelector.fromConfig(lanes.workers()));
    return new DemandSession(spawn(coordinator, lane), () -> lanes.release(lane));
  }

  /** Starts an Exchange stage. */
  public ItemSession rank(Scenario scenario) {
    return rank(scenario, null);
  }

  /** The same, going on from what an earlier one saved, if that is given. */
  public ItemSession rank(Scenario scenario, @Nullable SavedState earlier) {
    String lane = lanes.acquire();
    return new ItemSession(scenario, earlier, lane, system, () -> lanes.release(lane));
  }

  /** Starts an actor, which is handed the way to give its lane back when it stops. */
  public <T> ActorRef<T> spawn(Function<Runnable, Behavior<T>> behavior) {
    String lane = lanes.acquire();
    return spawn(behavior.apply(() -> lanes.release(lane)), lane);
  }

  private <T> ActorRef<T> spawn(Behavior<T> behavior, String lane) {
    return system.systemActorOf(
        behavior, "run-" + actors.incrementAndGet(), DispatcherSelector.fromConfig(lane));
  }
}
