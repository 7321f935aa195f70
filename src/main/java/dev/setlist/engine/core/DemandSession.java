package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.engine.core.CoordinatorProtocol.Advance;
import dev.setlist.engine.core.CoordinatorProtocol.Command;
import dev.setlist.engine.core.CoordinatorProtocol.Crashed;
import dev.setlist.engine.core.CoordinatorProtocol.Reply;
import dev.setlist.engine.core.CoordinatorProtocol.Stop;
import java.util.concurrent.CompletableFuture;

/** Runs one coordinator to the end of its scenario, for {@code Engine.run}. */
public final class DemandSession implements AutoCloseable {
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final ActorRef<Command> coordinator;
  private final RunDispatchers.Lease dispatcher;

  DemandSession(
      RunLauncher launcher, ActorRef<Command> coordinator, RunDispatchers.Lease dispatcher) {
    this.coordinator = coordinator;
    this.dispatcher = dispatcher;
    // An ask would need a timeout, and a run has none.
    ActorRef<Reply> receiver = launcher.spawn(awaitReply(done), dispatcher);
    coordinator.tell(new Advance(Long.MAX_VALUE, null, false, null, receiver));
  }

  private static Behavior<Reply> awaitReply(CompletableFuture<Void> done) {
    return Behaviors.receiveMessage(
        reply -> {
          if (reply instanceof Crashed crashed) {
            done.completeExceptionally(crashed.cause());
          } else {
            done.complete(null);
          }
          return Behaviors.stopped();
        });
  }

  /** Completes after the last step, or fails with the exception that ended the run. */
  public CompletableFuture<Void> done() {
    return done;
  }

  @Override
  public void close() {
    coordinator.tell(Stop.INSTANCE);
    dispatcher.close();
  }
}
