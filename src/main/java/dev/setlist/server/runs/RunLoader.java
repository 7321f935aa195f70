package dev.setlist.server.runs;

import akka.actor.typed.ActorRef;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The slow work that {@link RunManager} asks for. No method blocks its caller. */
interface RunLoader {
  /** Stores a new run and starts it. The run reports a failed write to {@code manager}. */
  CompletableFuture<HostedRun> start(
      RunCommand.Attempt attempt, PreparedRun run, ActorRef<RunCommand> manager);

  /** Claims and replays a stored run. The result is empty if the store has no such run. */
  CompletableFuture<Optional<HostedRun>> resume(
      RunCommand.Attempt attempt, ActorRef<RunCommand> manager);

  /** False while this node is not a member of its cluster. */
  boolean mayClaim();

  /** Tests whether there is a store and it takes writes. */
  CompletableFuture<Boolean> checkStore();
}
