package dev.setlist.engine.core;

import akka.actor.typed.ActorSystem;
import akka.japi.Pair;
import akka.stream.ActorAttributes;
import akka.stream.Attributes;
import akka.stream.KillSwitches;
import akka.stream.UniqueKillSwitch;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Scenario;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * The stream of an item-arriving run: reading and parsing on one thread, which may block, and the
 * {@link ExchangeStage} on another, with a few batches between them.
 */
public final class ItemPipeline {
  private static final int BATCHES_IN_FLIGHT = 4;

  private ItemPipeline() {}

  /**
   * Starts the stream, and promises its last snapshot.
   *
   * @param cutShort ends the stream early when it completes, with the ranking so far
   */
  public static CompletableFuture<ExchangeStage.Snapshot> start(
      Scenario scenario,
      RunObserver observer,
      CompletionStage<?> cutShort,
      RunDispatchers lanes,
      ActorSystem<?> system) {
    String reading = lanes.acquire();
    String ranking = lanes.acquire();
    Pair<UniqueKillSwitch, CompletionStage<ExchangeStage.Snapshot>> running =
        Source.unfoldResource(
                () -> new ItemBatches(scenario),
                batches ->
                    Optional.of(batches.next(ItemBatches.LARGEST))
                        .filter(batch -> !batch.isEmpty()),
                batches -> {
                  lanes.release(reading);
                  batches.close();
                })
            .async(reading)
            .viaMat(KillSwitches.single(), Keep.right())
            .via(new ExchangeStage(scenario, cutShort.toCompletableFuture()::isDone))
            .map(
                snapshot -> {
                  observer.ranked(snapshot.standing());
                  return snapshot;
                })
            .toMat(Sink.last(), Keep.both())
            .withAttributes(
                ActorAttributes.dispatcher(ranking)
                    .and(Attributes.inputBuffer(BATCHES_IN_FLIGHT, BATCHES_IN_FLIGHT)))
            .run(system);
    cutShort.thenRun(running.first()::shutdown);
    return running
        .second()
        .whenComplete((last, failure) -> lanes.release(ranking))
        .toCompletableFuture();
  }
}
