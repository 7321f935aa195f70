package dev.setlist.engine.core;

import akka.actor.typed.ActorSystem;
import akka.japi.Pair;
import akka.stream.ActorAttributes;
import akka.stream.BoundedSourceQueue;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Feeds the {@link ExchangeStage} of one policy, a batch at a time. Wait for each snapshot before
 * the next call.
 */
public final class ItemSession implements AutoCloseable {
  private final BoundedSourceQueue<ExchangeStage.Input> inputs;
  private final SinkQueueWithCancel<ExchangeStage.Snapshot> snapshots;
  private final RunDispatchers.Lease dispatcher;

  ItemSession(ExchangeStage stage, RunDispatchers.Lease dispatcher, ActorSystem<?> system) {
    Pair<BoundedSourceQueue<ExchangeStage.Input>, SinkQueueWithCancel<ExchangeStage.Snapshot>>
        ends =
            Source.<ExchangeStage.Input>queue(1)
                .via(stage)
                .toMat(Sink.queue(), Keep.both())
                .withAttributes(ActorAttributes.dispatcher(dispatcher.id()))
                .run(system);
    this.inputs = ends.first();
    this.snapshots = ends.second();
    this.dispatcher = dispatcher;
  }

  public CompletableFuture<ExchangeStage.Snapshot> send(ExchangeStage.Input input) {
    inputs.offer(input);
    return nextSnapshot();
  }

  /** Ends the stream. The snapshot has the final ranking and the outcomes. */
  public CompletableFuture<ExchangeStage.Snapshot> finish() {
    inputs.complete();
    return nextSnapshot();
  }

  private CompletableFuture<ExchangeStage.Snapshot> nextSnapshot() {
    return Futures.direct(snapshots.pull()).thenApply(Optional::orElseThrow);
  }

  @Override
  public void close() {
    snapshots.cancel();
    dispatcher.close();
  }
}
