package dev.setlist.engine.live.actor;

import dev.setlist.engine.live.journal.Entry;

/** A turn that the run takes by itself. {@link RunLifecycle} chooses it. */
sealed interface Work {
  /**
   * Decides up to {@code count} steps.
   *
   * @param whenIdle whether steps pass when no demand is active or due
   * @param requested true if a client asked for the steps, false if the clock did
   */
  record Steps(long count, boolean whenIdle, boolean requested) implements Work {}

  /** Repeats an entry from before a restart. */
  record Replay(Entry entry) implements Work {}

  /** Publishes a change that the lifecycle has already made. */
  record Publish() implements Work {}

  /** Saves the whole state to the journal. */
  record Checkpoint() implements Work {}

  /** Computes the final results and ends the run. */
  record Conclude() implements Work {}
}
