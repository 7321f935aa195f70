package dev.setlist.engine.live.actor;

import static dev.setlist.engine.core.Futures.unwrap;
import static java.util.Objects.requireNonNull;

import akka.actor.typed.javadsl.ActorContext;
import dev.setlist.engine.core.ExchangeStage;
import dev.setlist.engine.core.ItemSession;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunProtocol.Ranked;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerFailed;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerReply;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.ItemRunState;
import dev.setlist.engine.live.state.RunSetup;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Drives an item-arriving run: sends the same items to one {@link ExchangeStage} per policy. */
public final class ItemDriver extends RunDriver {
  private static final long MAX_BATCH_BYTES = 2 << 20;

  private final ItemRunState state;
  private final List<ItemSession> sessions = new ArrayList<>();
  private final Map<Integer, SavedState> savedStates = new TreeMap<>();
  private final List<Item> posted = new ArrayList<>();
  private @Nullable ActorContext<Command> context;

  // The batch in progress.
  private long startNanos;
  private boolean timed;

  /**
   * Starts the stages.
   *
   * @param cancelled returns true once the run is stopped, which ends a long final search
   */
  public ItemDriver(
      RunSetup setup, JournalBuffer journal, RunLauncher launcher, BooleanSupplier cancelled) {
    super(journal);
    state = new ItemRunState(setup);
    ItemRunState.Saved saved = setup.saved() == null ? null : setup.saved().items();
    List<SavedState> stages = saved == null ? List.of() : saved.stages();
    state.requireMemoryToStart(saved != null && stages.isEmpty());
    try {
      for (Scenario scenario : setup.scenarios()) {
        SavedState stage = stages.isEmpty() ? null : stages.get(sessions.size());
        sessions.add(launcher.rank(scenario, stage, cancelled));
      }
    } catch (RuntimeException failure) {
      sessions.forEach(ItemSession::close);
      throw failure;
    }
  }

  @Override
  public RunState state() {
    return state;
  }

  @Override
  void attach(ActorContext<Command> actorContext) {
    context = actorContext;
  }

  @Override
  Admission admitItems(RunRequest.PostItems post) {
    String closed = state.whyClosed();
    if (closed != null) {
      return new Admission(0, 0, new Refusal(Refusal.Kind.CONFLICT, closed));
    }
    post.batch().forEach(item -> posted.add(item.value()));
    return new Admission(post.batch().size(), 0, null);
  }

  @Override
  void sendPosts() {
    if (!posted.isEmpty()) {
      List<Item> batch = List.copyOf(posted);
      posted.clear();
      rank(batch, new Entry.Items(batch));
    }
  }

  @Override
  void advance(long steps, boolean whenIdle) {
    rankOwn(state.takeOwnItems(steps, MAX_BATCH_BYTES));
  }

  private void rankOwn(List<Item> batch) {
    rank(batch, new Entry.OwnItems(batch.size()));
  }

  @Override
  void replay(Entry entry) {
    if (entry instanceof Entry.OwnItems own) {
      rankOwn(state.takeOwnItems(own.count(), Long.MAX_VALUE));
    } else {
      rank(((Entry.Items) entry).items(), entry);
    }
  }

  private void rank(List<Item> batch, Entry entry) {
    timed = !batch.isEmpty();
    startNanos = System.nanoTime();
    if (!batch.isEmpty()) {
      journal.add(entry);
    }
    sendAll(new ExchangeStage.Batch(batch));
  }

  @Override
  void conclude() {
    state.markConcluded();
    for (int policy = 0; policy < sessions.size(); policy++) {
      pipeToActor(policy, sessions.get(policy).finish());
    }
  }

  @Override
  void requestSave() {
    sendAll(ExchangeStage.SaveState.INSTANCE);
  }

  private void sendAll(ExchangeStage.Input input) {
    for (int policy = 0; policy < sessions.size(); policy++) {
      pipeToActor(policy, sessions.get(policy).send(input));
    }
  }

  private void pipeToActor(int policy, CompletableFuture<ExchangeStage.Snapshot> future) {
    expectReply();
    requireNonNull(context)
        .pipeToSelf(
            future,
            (snapshot, failure) ->
                failure == null ? new Ranked(policy, snapshot) : new WorkerFailed(unwrap(failure)));
  }

  @Override
  public void apply(WorkerReply reply) {
    Ranked ranked = (Ranked) reply;
    ExchangeStage.Snapshot snapshot = ranked.snapshot();
    if (snapshot.state() != null) {
      savedStates.put(ranked.policy(), snapshot.state());
      return;
    }
    state.apply(
        ranked.policy(),
        snapshot.standing(),
        Objects.requireNonNullElse(snapshot.outcomes(), List.of()));
    if (timed && !isBusy()) {
      timed = false;
      state.timings.recordStep(System.nanoTime() - startNanos);
    }
  }

  @Override
  RunView view(Status status, int policy) {
    return state.view(status, policy);
  }

  @Override
  RunState.Saved takeSaved() {
    List<SavedState> stages = List.copyOf(savedStates.values());
    savedStates.clear();
    return state.save(stages);
  }

  @Override
  void stopWorkers() {
    sessions.forEach(ItemSession::close);
  }
}
