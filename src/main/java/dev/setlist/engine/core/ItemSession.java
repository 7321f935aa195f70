package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import akka.japi.Pair;
import akka.stream.ActorAttributes;
import akka.stream.BoundedSourceQueue;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One policy ranking items that are sent to its {@link ExchangeStage}, a batch at a time. Ask one
 * thing at a time, and wait for the answer.
 */
public final class ItemSession implements AutoCloseable {
  private final BoundedSourceQueue<List<Item>> batches;
  private final SinkQueueWithCancel<ExchangeStage.Snapshot> snapshots;
  private final Runnable release;
  private volatile boolean hurried;

  ItemSession(
      Scenario scenario,
      @Nullable SavedState earlier,
      String lane,
      ActorSystem<?> system,
      Runnable release) {
    Pair<BoundedSourceQueue<List<Item>>, SinkQueueWithCancel<ExchangeStage.Snapshot>> ends =
        Source.<List<Item>>queue(1)
            .via(new ExchangeStage(scenario, () -> hurried, earlier))
            .toMat(Sink.queue(), Keep.both())
            .withAttributes(ActorAttributes.dispatcher(lane))
            .run(system);
    this.batches = ends.first();
    this.snapshots = ends.second();
    this.release = release;
  }

  public CompletableFuture<Standing> offer(List<Item> batch) {
    batches.offer(batch);
    return next().thenApply(ExchangeStage.Snapshot::standing);
  }

  /** All that its policy holds. */
  public CompletableFuture<SavedState> save() {
    batches.offer(List.of());
    return next().thenApply(snapshot -> snapshot.state().get());
  }

  /** Ends the stream, and tells the observer how each demand fared. */
  public CompletableFuture<Standing> finish(RunObserver observer) {
    batches.complete();
    return next()
        .thenApply(
            last -> {
              requireNonNull(last.outcomes()).forEach(observer::left);
              return last.standing();
            });
  }

  /** From any thread, at any time: ends a long last search, whose result nobody wants any more. */
  public void hurry() {
    hurried = true;
  }

  private CompletableFuture<ExchangeStage.Snapshot> next() {
    return Futures.direct(snapshots.pull()).thenApply(Optional::orElseThrow);
  }

  @Override
  public void close() {

    snapshots.cancel();
    release.run();
  }
}
