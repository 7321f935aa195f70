package dev.setlist.engine.live.protocol;

import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.core.ExchangeStage;
import org.jspecify.annotations.Nullable;

/** The messages of a run's actor. */
public final class RunProtocol {
  private RunProtocol() {}

  /** A message to a run. */
  public sealed interface Command {}

  /** A request. One with a key is applied only if no earlier request had that key. */
  public record Ask(RunRequest<?> request, @Nullable RequestKey key, Caller caller)
      implements Command {}

  /** The answer to a {@link Reply.Render} of this value: a {@link KeptReply}, or a failure. */
  public record Rendered(Object value, Reply reply) implements Command {}

  /** Stops the actor after the current turn. It stores nothing more. */
  public enum Stop implements Command {
    INSTANCE
  }

  /** A reply from a worker, which is the audience or the stream stage of one policy. */
  public sealed interface WorkerReply extends Command {}

  /** Any reply from an audience. */
  public record FromAudience(AudienceProtocol.Reply reply) implements WorkerReply {}

  /** A stage's ranking or saved state. */
  public record Ranked(int policy, ExchangeStage.Snapshot snapshot) implements WorkerReply {}

  /** A stage has failed. */
  public record WorkerFailed(Throwable cause) implements WorkerReply {}

  /** The journal has completed a commit. */
  public record Stored(boolean succeeded) implements Command {}

  /** A timer has fired: a step is due, or unstored entries have waited long enough. */
  public enum Tick implements Command {
    STEP,
    COMMIT
  }
}
