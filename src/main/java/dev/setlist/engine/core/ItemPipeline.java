package dev.setlist.engine.core;

import akka.actor.typed.ActorSystem;
import akka.japi.Pair;
import akka.stream.ActorAttributes;
import akka.stream.Attributes;
import akka.stream.KillSwitches;
import akka.stream.UniqueKillSwitch;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * The stream of an item-arriving run. One thread reads and parses, and may block. Another runs the
 * {@link ExchangeStage}. A few batches are buffered between them.
 */
public final class ItemPipeline {
  static final int BATCHES_IN_FLIGHT = 4;

  /** For a stream whose failure is reported to the user, to whom a stack trace says nothing. */
  static final Attributes UNLOGGED =
      Attributes.createLogLevels(
          Attributes.logLevelOff(), Attributes.logLevelOff(), Attributes.logLevelOff());

  private ItemPipeline() {}

  /**
   * Starts the stream and returns its last snapshot.
   *
   * @param cutShort ends the stream early when it completes, with the ranking so far
   */
  public static CompletableFuture<ExchangeStage.Snapshot> start(
      Scenario scenario,
      Consumer<Standing> onRanked,
      CompletionStage<?> cutShort,
      RunDispatchers dispatchers,
      ActorSystem<?> system) {
    RunDispatchers.Lease reading = dispatchers.lease();
    RunDispatchers.Lease ranking = dispatchers.lease();
    Pair<UniqueKillSwitch, CompletionStage<ExchangeStage.Snapshot>> running =
        ItemBatches.stream(scenario.items(), reading)
            .<ExchangeStage.Input>map(ExchangeStage.Batch::new)
            .async(reading.id())
            .viaMat(KillSwitches.single(), Keep.right())
            .via(new ExchangeStage(scenario, cutShort.toCompletableFuture()::isDone))
            .map(
                snapshot -> {
                  onRanked.accept(snapshot.standing());
                  return snapshot;
                })
            .toMat(Sink.last(), Keep.both())
            .withAttributes(
                ActorAttributes.dispatcher(ranking.id())
                    .and(UNLOGGED)
                    .and(Attributes.inputBuffer(BATCHES_IN_FLIGHT, BATCHES_IN_FLIGHT)))
            .run(system);
    cutShort.thenRun(running.first()::shutdown);
    return running.second().whenComplete((last, failure) -> ranking.close()).toCompletableFuture();
  }
}
