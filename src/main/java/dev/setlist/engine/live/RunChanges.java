package dev.setlist.engine.live;

import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Control;
import dev.setlist.engine.live.protocol.RunProtocol.Depart;
import dev.setlist.engine.live.protocol.RunProtocol.Dismiss;
import dev.setlist.engine.live.protocol.RunProtocol.Finish;
import dev.setlist.engine.live.protocol.RunProtocol.Next;
import dev.setlist.engine.live.protocol.RunProtocol.PostDemands;
import dev.setlist.engine.live.protocol.RunProtocol.PostItems;
import dev.setlist.engine.live.protocol.RunProtocol.Request;
import dev.setlist.engine.live.protocol.RunProtocol.Step;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that change a {@link LiveRun}. Each can be made with {@link LiveRun#once}. */
public abstract sealed class RunChanges permits LiveRun, RunChanges.Recorder {
  /** Keeps a request instead of sending it. */
  static final class Recorder extends RunChanges {
    private @Nullable Request recorded;

    @Override
    <T> CompletableFuture<T> request(Function<CompletableFuture<T>, Request> withReply) {
      CompletableFuture<T> reply = new CompletableFuture<>();
      recorded = withReply.apply(reply);
      return reply;
    }

    static <T> Request record(Function<RunChanges, CompletableFuture<T>> change) {
      Recorder recorder = new Recorder();
      CompletableFuture<T> reply = change.apply(recorder);
      if (recorder.recorded == null || recorder.recorded.reply() != reply) {
        throw new IllegalArgumentException("a change must return the future of its one request");
      }
      return recorder.recorded;
    }
  }

  abstract <T> CompletableFuture<T> request(Function<CompletableFuture<T>, Request> withReply);

  /** Decides up to {@code count} steps. Returns their picks, or the ranking when items arrive. */
  public CompletableFuture<List<Pick>> step(long count) {
    return request(reply -> new Step(count, reply));
  }

  public CompletableFuture<Status> setPaused(boolean paused) {
    return request(reply -> new Control(paused, null, null, reply));
  }

  /** Changes the clock, the arrivals per step of a generated audience, or both. */
  public CompletableFuture<Status> setPace(@Nullable Clock clock, @Nullable Double arrivalRate) {
    return request(reply -> new Control(null, clock, arrivalRate, reply));
  }

  /** Closes the run to arrivals, serves the remaining demands, and then completes. */
  public CompletableFuture<Status> finish() {
    return request(Finish::new);
  }

  /**
   * Admits demands up to the first that is refused.
   *
   * @param allOrNone whether one refused demand refuses the whole batch
   */
  public CompletableFuture<Admission> admitDemands(List<Posted<Demand>> batch, boolean allOrNone) {
    return request(reply -> new PostDemands(batch, allOrNone, reply));
  }

  public CompletableFuture<Status> dismiss(String demandId) {
    return request(reply -> new Dismiss(demandId, reply));
  }

  /** Ranks items, after all of the scenario's own items. */
  public CompletableFuture<Admission> admitItems(List<Item> batch) {
    return request(reply -> new PostItems(batch, reply));
  }

  /**
   * Adds items to a function-arriving run, up to the first that is refused.
   *
   * @param allOrNone whether one refused item refuses the whole batch
   */
  public CompletableFuture<Admission> admitCatalogItems(
      List<Posted<Item>> batch, boolean allOrNone) {
    return request(reply -> new RunProtocol.PostCatalogItems(batch, allOrNone, reply));
  }

  public CompletableFuture<Status> deleteItem(String itemId) {
    return request(reply -> new RunProtocol.DeleteItem(itemId, reply));
  }

  /** Makes these demands leave, and passes over those that are gone or unknown. */
  public CompletableFuture<Status> depart(List<String> demandIds) {
    return request(reply -> new Depart(demandIds, false, reply));
  }

  /** Makes the demands that stay until they are dismissed leave, apart from these. */
  public CompletableFuture<Status> departExcept(List<String> demandIds) {
    return request(reply -> new Depart(demandIds, true, reply));
  }

  /**
   * Decides steps up to and including the next at which an item can start. Returns that step's
   * pick, or no pick if the run ends first.
   */
  public CompletableFuture<List<Pick>> next() {
    return request(reply -> new Next(null, reply));
  }

  /** Moves a run with cues to the player's time, and returns the pick to play then, if any. */
  public CompletableFuture<List<Pick>> nextAt(PlayerTime time) {
    return request(reply -> new Next(time, reply));
  }
}
