package dev.setlist.server.runs;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.pattern.StatusReply;
import dev.setlist.engine.live.protocol.Refusal;
import org.jspecify.annotations.Nullable;

/** The messages of {@link RunManager}. The manager publishes each change before it replies. */
sealed interface RunCommand {
  /** One try at starting or resuming a run. The manager ignores results of superseded attempts. */
  record Attempt(String id, long number) {}

  /** Takes a slot, stores a new run and starts it. */
  record Start(String id, PreparedRun run, ActorRef<StatusReply<HostedRun>> replyTo)
      implements RunCommand {}

  /** Adds a started run that is not stored, even if all slots are taken. */
  record Add(HostedRun run, ActorRef<StatusReply<Done>> replyTo) implements RunCommand {}

  /** Resumes a stored run unless it is here already. The reply says whether the run exists. */
  record Resume(String id, ActorRef<StatusReply<Boolean>> replyTo) implements RunCommand {}

  /** Stops a run here and leaves it in the store, for another node to resume. */
  record Release(String id) implements RunCommand {}

  /** Forgets a run that is over and has been stopped to save memory. It stays in the store. */
  record Unloaded(String id) implements RunCommand {}

  /** Stops and forgets a run that has been deleted from the store. */
  record Delete(String id, ActorRef<StatusReply<Done>> replyTo) implements RunCommand {}

  /** Stops all runs, and refuses to start or resume any more. */
  record Stop(ActorRef<StatusReply<Done>> replyTo) implements RunCommand {}

  /** The result of a {@link Start}. */
  record Started(
      Attempt attempt, StatusReply<HostedRun> result, ActorRef<StatusReply<HostedRun>> replyTo)
      implements RunCommand {}

  /**
   * A stored run has been replayed.
   *
   * @param run null if the store has no run with this id
   */
  record Loaded(Attempt attempt, @Nullable HostedRun run) implements RunCommand {}

  /** A stored run could not be claimed or replayed. */
  record LoadFailed(Attempt attempt, Throwable cause) implements RunCommand {}

  /**
   * A run could not write to its journal.
   *
   * @param reason a conflict if the entries cannot be encoded, which no later try would change
   * @param replaced true if another server has claimed the run, or the run was deleted
   */
  record WriteFailed(
      Attempt attempt, Refusal reason, boolean replaced, ActorRef<StatusReply<Done>> replyTo)
      implements RunCommand {}

  /** Timer: measures the heap. */
  record CheckHeap() implements RunCommand {}

  /** Timer: tests whether the store works. */
  record CheckStore() implements RunCommand {}

  /** The result of a {@link CheckStore}. */
  record StoreChecked(boolean works) implements RunCommand {}
}
