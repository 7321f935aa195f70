package dev.setlist.engine.live.actor;

import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.engine.live.journal.Entry;
import org.jspecify.annotations.Nullable;

/** A turn that the run takes by itself. {@link RunLifecycle} chooses it. */
sealed interface Work {
  /**
   * Decides up to {@code count} steps.
   *
   * @param whenIdle whether steps pass when no demand is active or due
   * @param requested true if a client asked for the steps, false if the clock did
   */
  record Steps(long count, boolean whenIdle, boolean requested) implements Work {}

  /** Decides the one step of a request for the next pick: by the policy, if there is no choice. */
  record Pick(@Nullable Choice choice, boolean cues) implements Work {}

  /** Checks a choice that this many filled steps precede. */
  record Check(Choice choice, long filledSteps) implements Work {}

  record Observe(Observation.Query query) implements Work {}

  /** Repeats an entry from before a restart. */
  record Replay(Entry entry) implements Work {}

  /** Publishes a change that the lifecycle has already made. */
  record Publish() implements Work {}

  /** Saves the whole state to the journal. */
  record Checkpoint() implements Work {}

  /** Computes the final results and ends the run. */
  record Conclude() implements Work {}
}
