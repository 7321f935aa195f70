package dev.setlist.engine.live.actor;

import akka.actor.typed.javadsl.ActorContext;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerReply;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Pick;
import java.util.List;

/**
 * Connects a run's state to its workers, one per policy. A method may send requests to the workers.
 * The driver is then busy until {@link #accept} has applied every reply to the state.
 *
 * <p>After construction, only the {@link RunActor} calls a driver.
 */
public abstract sealed class RunDriver permits DemandDriver, ItemDriver {
  public final JournalBuffer journal;
  private int repliesDue;
  private boolean closed;

  RunDriver(JournalBuffer journal) {
    this.journal = journal;
  }

  public abstract RunState state();

  /** Directs the workers' replies to this actor. Called once, before the first request. */
  abstract void attach(ActorContext<Command> context);

  /** Admits items. The workers hear of them at the next {@link #sendPosts}. */
  abstract Admission admitItems(RunRequest.PostItems post);

  /** Journals what the turn's posts have admitted, as one entry, and sends it to the workers. */
  abstract void sendPosts();

  /** Takes up to {@code steps} steps, and fewer if they are slow. */
  abstract void advance(long steps, boolean whenIdle);

  /** The first policy's picks in the last advance. Empty when items arrive. */
  List<Pick> lastPicks() {
    return List.of();
  }

  /** Repeats an entry from before a restart. */
  abstract void replay(Entry entry);

  /** Computes the final results, after the last step. */
  void conclude() {}

  /** Asks the workers for what {@link #view} needs. */
  void requestView(int policy, int sample) {}

  abstract RunView view(Status status, int policy);

  /** Asks the workers for what {@link #takeSaved} needs. */
  abstract void requestSave();

  abstract RunState.Saved takeSaved();

  public abstract void apply(WorkerReply reply);

  abstract void stopWorkers();

  final void expectReply() {
    repliesDue++;
  }

  final boolean isBusy() {
    return repliesDue > 0;
  }

  final void accept(WorkerReply reply) {
    repliesDue--;
    apply(reply);
  }

  /** Stops the workers and expects no more replies. The state can still be read. */
  public final void close() {
    repliesDue = 0;
    if (!closed) {
      closed = true;
      stopWorkers();
    }
  }
}
