package dev.setlist.engine.core;

import akka.NotUsed;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import akka.japi.pf.PFBuilder;
import akka.stream.ActorAttributes;
import akka.stream.Attributes;
import akka.stream.BoundedSourceQueue;
import akka.stream.FanInShape2;
import akka.stream.FlowShape;
import akka.stream.javadsl.GraphDSL;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import dev.setlist.model.Scenario;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolChanges;
import dev.setlist.policy.pool.PoolEvent;
import java.util.ArrayList;
import java.util.List;

/**
 * A coordinator's side of its {@link PoolStage}. It collects the run's events for the pool, sends
 * them when the pool must act, and keeps the pool's changes until the next step is decided.
 */
final class PoolClient {
  /** Limits the memory of a run in which no item arrives for a long time. */
  private static final int MAX_UNSENT_EVENTS = 1024;

  private final BoundedSourceQueue<PoolStage.Request> requests;
  private final PoolChanges unapplied = new PoolChanges();
  private List<PoolEvent> unsent = new ArrayList<>();

  private long nextChange;
  private long updatedFor = -1;
  private boolean hasPosts;
  private boolean busy;

  /** Starts the stage, on the coordinator's thread. Streamed items are read on another. */
  @SuppressWarnings("FutureReturnValueIgnored") // The stream turns a failure into an output.
  PoolClient(
      Scenario scenario,
      RunDispatchers.Lease thread,
      RunDispatchers dispatchers,
      ActorContext<Coordinator.Command> context) {
    ActorRef<Coordinator.Command> coordinator = context.getSelf();
    Source<PoolStage.Streamed, NotUsed> items = streamedItems(scenario, dispatchers);
    requests =
        Source.<PoolStage.Request>queue(2)
            .via(
                GraphDSL.create(
                    graph -> {
                      FanInShape2<PoolStage.Request, PoolStage.Streamed, PoolStage.Output> stage =
                          graph.add(new PoolStage(scenario));
                      graph.from(graph.add(items)).toInlet(stage.in1());
                      return FlowShape.of(stage.in0(), stage.out());
                    }))
            .recover(
                new PFBuilder<Throwable, PoolStage.Output>()
                    .matchAny(PoolStage.Failed::new)
                    .build())
            .to(Sink.foreach(output -> coordinator.tell(new Coordinator.FromPool(output))))
            .withAttributes(
                ActorAttributes.dispatcher(thread.id())
                    .and(ItemPipeline.UNLOGGED)
                    .and(
                        Attributes.inputBuffer(
                            ItemPipeline.BATCHES_IN_FLIGHT, ItemPipeline.BATCHES_IN_FLIGHT)))
            .run(context.getSystem());
  }

  private static Source<PoolStage.Streamed, NotUsed> streamedItems(
      Scenario scenario, RunDispatchers dispatchers) {
    if (scenario.itemSources().size() == 1) {
      return Source.empty();
    }
    RunDispatchers.Lease reading = dispatchers.lease();
    return ItemBatches.stream(scenario.streamedItems(), reading)
        .map(batch -> new PoolStage.Streamed(batch, null))
        .recover(
            new PFBuilder<Throwable, PoolStage.Streamed>()
                .match(
                    RuntimeException.class, failure -> new PoolStage.Streamed(List.of(), failure))
                .build())
        .async(reading.id());
  }

  void add(PoolEvent event) {
    unsent.add(event);
    hasPosts |= event instanceof PoolEvent.Posted;
  }

  /** Whether a request awaits its answer. */
  boolean isBusy() {
    return busy;
  }

  boolean needsUpdate(long step) {
    return hasPosts
        || (nextChange <= step && updatedFor < step)
        || unsent.size() > MAX_UNSENT_EVENTS;
  }

  /**
   * Lets the items of this step arrive. The pool must already know of the step's demands.
   *
   * @param asks whether some demands must be asked about each item
   */
  void update(long step, boolean asks) {
    updatedFor = step;
    hasPosts = false;
    sendEvents(step, asks);
  }

  /**
   * Sends what is unsent. Posted items arrive at once, so that they never pile up between two
   * steps.
   *
   * @return whether there was anything
   */
  boolean flush(long step, boolean asks) {
    if (hasPosts) {
      update(step, asks);
    } else if (!unsent.isEmpty()) {
      sendEvents(PoolStage.Update.NO_STEP, false);
    }
    return busy;
  }

  private void sendEvents(long step, boolean asks) {
    send(new PoolStage.Update(unsent, step, asks));
    unsent = new ArrayList<>();
  }

  void restore(AudienceState.SavedPool saved, long nextStep) {
    unapplied.addAll(saved.unapplied());
    send(new PoolStage.Restore(saved.pool(), nextStep));
  }

  AudienceState.SavedPool save(Pool.Saved pool) {
    return new AudienceState.SavedPool(pool, unapplied.peek());
  }

  void send(PoolStage.Request request) {
    busy = true;
    requests.offer(request);
  }

  /** Takes the stage's answer, and throws if the stage has failed. */
  void accept(PoolStage.Output output) {
    busy = false;
    if (output instanceof PoolStage.Failed failed) {
      throw failed.cause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed.cause());
    } else if (output instanceof PoolStage.Updated updated) {
      nextChange = updated.report().nextChange();
      unapplied.addAll(updated.report().changes());
    }
  }

  PoolChanges.Net takeChanges() {
    return unapplied.take();
  }

  void close() {
    try {
      requests.complete();
    } catch (IllegalStateException alreadyEnded) {
      // The stream has failed, and has released what it held.
    }
  }
}
