package dev.setlist.simulation;

import static dev.setlist.simulation.Snapshot.await;

import dev.setlist.engine.Engine;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.RunContext;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.store.Store;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One run in a store, which stops at a failed write and can be resumed, as on a server. */
final class StoredRun implements AutoCloseable {
  private final Engine engine;
  private final Store store;
  private final String id;
  private final LiveLimits limits;
  private LiveRun live;

  /**
   * @param checkpointGap the weight of the entries between two checkpoints
   */
  StoredRun(
      Engine engine, Store store, String id, byte[] json, LiveLimits limits, long checkpointGap) {
    this.engine = engine;
    this.store = store;
    this.id = id;
    this.limits = limits;
    PreparedRun run = prepare(json);
    start(run, await(store.create(id, run.input(), null)), List.of(), checkpointGap);
  }

  /** Each start needs its own scenarios, because a run adds to their catalog. */
  static PreparedRun prepare(byte[] json) {
    return PreparedRun.read(json, PostedScenario.Form.JSON, List.of(), null, 10_000);
  }

  private static Refusal stopped() {
    return new Refusal(Refusal.Kind.UNAVAILABLE, "stopped");
  }

  LiveRun live() {
    return live;
  }

  /** Drops everything that is not stored. A write that is under way may still arrive. */
  void crash() {
    live.stop(stopped());
  }

  void resume(long checkpointGap) {
    Store.Claim claim = await(store.claim(id, "")).orElseThrow();
    start(
        prepare(claim.input(bytes -> {}).scenario()),
        claim.journal(),
        claim.past(bytes -> {}),
        checkpointGap);
    await(live.resumed());
  }

  private void start(PreparedRun run, Journal journal, List<Entry> past, long checkpointGap) {
    CompletableFuture<LiveRun> started = new CompletableFuture<>();
    Journal stopping =
        entries ->
            CompletableFuture.completedFuture(entries)
                .thenCompose(unstored -> journal.append(unstored))
                .whenComplete(
                    (stored, failure) -> {
                      if (failure != null) {
                        started.join().stop(stopped());
                      }
                    });
    RunContext context =
        new RunContext(nanos -> {}, stopping, past, records -> checkpointGap, null);
    live =
        new LiveRun(run.scenarios(), run.clock(), run.open(), limits, engine.launcher(), context);
    started.complete(live);
  }

  @Override
  public void close() {
    crash();
    await(store.delete(id));
  }
}
