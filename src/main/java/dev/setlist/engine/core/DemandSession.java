package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.engine.core.AudienceProtocol.Advance;
import dev.setlist.engine.core.AudienceProtocol.Command;
import dev.setlist.engine.core.AudienceProtocol.Crashed;
import dev.setlist.engine.core.AudienceProtocol.Reply;
import dev.setlist.engine.core.AudienceProtocol.Stop;
import java.util.concurrent.CompletableFuture;

/** Runs one audience to the end of its scenario, for {@code Engine.run}. */
public final class DemandSession implements AutoCloseable {
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final ActorRef<Command> audience;
  private final RunDispatchers.Lease dispatcher;

  DemandSession(RunLauncher launcher, ActorRef<Command> audience, RunDispatchers.Lease dispatcher) {
    this.audience = audience;
    this.dispatcher = dispatcher;
    // An ask would need a timeout, and a run has none.
    ActorRef<Reply> receiver = launcher.spawn(awaitReply(done), dispatcher);
    audience.tell(new Advance(Long.MAX_VALUE, null, false, null, receiver));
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
    audience.tell(Stop.INSTANCE);
    dispatcher.close();
  }
}
