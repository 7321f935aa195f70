package dev.setlist.engine.live.protocol;

import akka.actor.typed.ActorRef;

/** A run's message to the sender of a request. */
public sealed interface Reply {
  Caller caller();

  default void send() {
    caller().replyTo().tell(this);
  }

  /** The value is of the request's reply type, or a {@link KeptReply} if the request has a key. */
  record Success(Caller caller, Object value) implements Reply {}

  /** The request was refused, or the run failed while it was served. */
  record Failure(Caller caller, Throwable cause) implements Reply {}

  /**
   * Asks the sender of a keyed request what its client will get for this value. The run stores that
   * with the change, and takes no turn until it has the {@link RunProtocol.Rendered}.
   */
  record Render(Caller caller, Object value, ActorRef<RunProtocol.Command> replyTo)
      implements Reply {}
}
