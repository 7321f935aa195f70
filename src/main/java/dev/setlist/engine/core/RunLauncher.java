package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import dev.setlist.engine.core.AudienceProtocol.Command;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.spi.SavedState;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Starts the actors and streams of runs on an engine's actor system. Thread-safe. */
public final class RunLauncher {
  private final ActorSystem<Void> system;
  private final RunDispatchers dispatchers;
  private final AtomicLong actors = new AtomicLong();

  public RunLauncher(ActorSystem<Void> system, RunDispatchers dispatchers) {
    this.system = system;
    this.dispatchers = dispatchers;
  }

  public ActorSystem<Void> system() {
    return system;
  }

  /** Reserves a dispatcher until the lease is closed. */
  public RunDispatchers.Lease leaseDispatcher() {
    return dispatchers.lease();
  }

  /**
   * Starts to serve a scenario's whole audience. The run waits for each call to the listener.
   *
   * @param cancelled returns true once a policy's search should be given up
   */
  public DemandSession serve(Scenario scenario, StepListener listener, BooleanSupplier cancelled) {
    Scheduler scheduler = Policies.newScheduler(scenario, cancelled);
    Iterator<Demand> demands = scenario.arrivals();
    RunDispatchers.Lease dispatcher = leaseDispatcher();
    Audience.Setup setup =
        new Audience.Setup(0, scenario, scheduler, demands, listener, dispatcher, dispatchers);
    return new DemandSession(this, spawn(Audience.create(setup), dispatcher), dispatcher);
  }

  /**
   * Starts an audience that gets its demands by message and replies with slices.
   *
   * @param index the index of the policy in its run
   */
  public ActorRef<Command> startAudience(
      int index, Scenario scenario, Scheduler scheduler, RunDispatchers.Lease dispatcher) {
    Audience.Setup setup =
        new Audience.Setup(
            index, scenario, scheduler, Collections.emptyIterator(), null, dispatcher, dispatchers);
    return spawn(Audience.create(setup), dispatcher);
  }

  /**
   * Starts an {@link ExchangeStage} on a dispatcher of its own.
   *
   * @param saved the state to resume from, if any
   * @param cancelled returns true once the final search should end early
   */
  public ItemSession rank(
      Scenario scenario, @Nullable SavedState saved, BooleanSupplier cancelled) {
    RunDispatchers.Lease dispatcher = leaseDispatcher();
    try {
      return new ItemSession(new ExchangeStage(scenario, cancelled, saved), dispatcher, system);
    } catch (RuntimeException failure) {
      dispatcher.close();
      throw failure;
    }
  }

  public <T> ActorRef<T> spawn(Behavior<T> behavior, RunDispatchers.Lease dispatcher) {
    return system.systemActorOf(behavior, "run-" + actors.incrementAndGet(), dispatcher.props());
  }
}
