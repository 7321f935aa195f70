package dev.setlist.engine.core;

import akka.actor.typed.ActorRef;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.policy.pool.PoolEvent;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages of an {@link Audience}. Its owner sends nothing but {@link Stop} while a {@link
 * Request} awaits its reply, so every command takes effect between two steps.
 */
public final class AudienceProtocol {
  private AudienceProtocol() {}

  /** A message to an audience. */
  public interface Command {}

  /** Resumes from a saved state. Must be the first message, if it is sent. */
  public record Restore(AudienceState saved) implements Command {}

  /** Adds demands that arrive at the next step or later, and name only items in the catalog. */
  public record Admit(List<Demand> demands) implements Command {}

  /** Removes a demand, whose {@code leaves} is already set to the next step. */
  public record Dismiss(Demand leaving) implements Command {}

  /** Lets an item start at the next step, in a scenario with cues. */
  public enum Cue implements Command, Coordinator.Command {
    INSTANCE
  }

  /** The shared catalog has made the item with this index expire at the next step. */
  public record Expire(int item) implements Command, Coordinator.Command {}

  /**
   * Passes posted and deleted items on to the pool, at the end of the next {@link Advance} at the
   * latest.
   */
  public record TellPool(List<PoolEvent> events) implements Command, Coordinator.Command {}

  /** Stops the audience, its coordinator and its demands. */
  public enum Stop implements Command {
    INSTANCE
  }

  /** A command that gets exactly one reply, which is {@link Crashed} after a failure. */
  public sealed interface Request extends Command {
    ActorRef<Reply> replyTo();
  }

  /**
   * Decides up to {@code steps} steps. The reply is {@link Advanced}.
   *
   * @param timeLimit the slice ends with the first step that starts after this much time
   * @param whenIdle whether steps pass when no demand is active or due
   * @param script when replaying, the item index (or -1) of each step, which overrides the policy
   */
  public record Advance(
      long steps,
      @Nullable Duration timeLimit,
      boolean whenIdle,
      int @Nullable [] script,
      ActorRef<Reply> replyTo)
      implements Request {}

  /**
   * Lets the next step's items and demands arrive, without deciding it. The reply is {@link
   * Observed}. No {@link Save} may come before the step is decided.
   */
  public record Observe(Observation.Query query, ActorRef<Reply> replyTo) implements Request {}

  /**
   * Asks whether the rules allow a choice. The reply is {@link Checked}.
   *
   * @param filledSteps how many steps come first. With none, it opens the step as {@link Observe}
   *     does. Otherwise it changes nothing, and objects only to what cannot change meanwhile.
   */
  public record Check(Choice choice, long filledSteps, ActorRef<Reply> replyTo)
      implements Request {}

  /** Asks for up to {@code max} active demands and held items. The reply is {@link Sampled}. */
  public record Sample(int max, ActorRef<Reply> replyTo) implements Request {}

  /** Asks for the state to resume from. The reply is {@link Saved}. */
  public record Save(ActorRef<Reply> replyTo) implements Request {}

  /** The coordinator or a plug-in's utility has failed, which fails the run. */
  record Failed(RuntimeException cause) implements Command {}

  /** A message from an audience. {@code policy} is the index of its policy in the run. */
  public sealed interface Reply {}

  /** The steps are decided. The slice is empty if the audience has its own listener. */
  public record Advanced(int policy, Progress progress, Slice slice) implements Reply {}

  /**
   * Some active demands, mostly the same ones from one sample to the next.
   *
   * @param held some of the pool's items, with their gains
   */
  public record Sampled(List<SampledDemand> demands, List<Pick> held) implements Reply {
    public static final Sampled NONE = new Sampled(List.of(), List.of());
  }

  /** What the policy may know at the opened step. */
  public record Observed(Observation observation) implements Reply {}

  /**
   * The rules' answer to a choice.
   *
   * @param item its catalog index, or -1 for silence
   * @param objection null if it is allowed
   */
  public record Checked(int item, @Nullable String objection) implements Reply {}

  /** An active demand and its utility so far. */
  public record SampledDemand(Demand demand, double utility) {}

  /** The state between two steps. */
  public record Saved(int policy, AudienceState state) implements Reply {}

  /** The audience cannot continue. The unfinished slice is lost. */
  public record Crashed(RuntimeException cause) implements Reply {}
}
