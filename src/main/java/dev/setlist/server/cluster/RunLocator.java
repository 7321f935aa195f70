package dev.setlist.server.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.sharding.typed.javadsl.ClusterSharding;
import akka.cluster.sharding.typed.javadsl.EntityContext;
import akka.cluster.sharding.typed.javadsl.EntityTypeKey;
import org.jspecify.annotations.Nullable;

/** The sharded entity of one run. The run is on the node where this entity lives. */
final class RunLocator {
  static final EntityTypeKey<Command> KEY = EntityTypeKey.create(Command.class, "run");

  sealed interface Command {}

  /** Marks the messages that are sent between nodes. */
  sealed interface Remote {}

  /** Resumes the run if needed, and replies with its location. */
  record Locate(ActorRef<Location> replyTo) implements Command, Remote {}

  /**
   * @param url the URL of the run's node; null if the run does not exist or is unavailable
   * @param error why the run is unavailable now
   */
  record Location(@Nullable String url, @Nullable String error) implements Remote {}

  private record Resumed(ActorRef<Location> replyTo, Location location) implements Command {}

  private RunLocator() {}

  static Behavior<Command> create(EntityContext<Command> entity, RunHost host) {
    String id = entity.getEntityId();
    return Behaviors.setup(
        context ->
            Behaviors.receive(Command.class)
                .onMessage(
                    Locate.class,
                    locate -> {
                      context.pipeToSelf(
                          host.resume(id),
                          (exists, failure) ->
                              new Resumed(locate.replyTo(), location(host, exists, failure)));
                      return Behaviors.same();
                    })
                .onMessage(
                    Resumed.class,
                    resumed -> {
                      resumed.replyTo().tell(resumed.location());
                      if (resumed.location().equals(new Location(null, null))) {
                        entity.getShard().tell(new ClusterSharding.Passivate<>(context.getSelf()));
                      }
                      return Behaviors.same();
                    })
                .onSignal(
                    PostStop.class,
                    signal -> {
                      host.release(id);
                      return Behaviors.same();
                    })
                .build());
  }

  private static Location location(RunHost host, Boolean exists, @Nullable Throwable failure) {
    return failure != null
        ? new Location(null, failure.getMessage())
        : new Location(exists ? host.url() : null, null);
  }
}
