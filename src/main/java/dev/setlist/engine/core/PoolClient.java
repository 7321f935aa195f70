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
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolChanges;
import dev.setlist.policy.pool.PoolEvent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A coordinator's side of its {@link PoolStage}. It collects the run's events for the pool, sends
 * them when the pool must act, and keeps the pool's changes until the next step is decided.
 */
final class PoolClient implements StepListener {
  /** Limits the memory of a run in which no item arrives for a long time. */
  private static final int MAX_UNSENT_EVENTS = 1024;

  private final StepListener listener;
  private final BoundedSourceQueue<PoolStage.Request> requests;
  private final PoolChanges unapplied = new PoolChanges();
  private List<PoolEvent> unsent = new ArrayList<>();
  private List<String> served = new ArrayList<>();
  private long nextChange;
  private long updatedFor = -1;
  private boolean hasPosts;
  private boolean busy;

  /**
   * Starts the stage, on the coordinator's thread. Streamed items are read on another.
   *
   * @param listener gets all that this client hears, and the pool's reports
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The stream turns a failure into an output.
  PoolClient(
      Scenario scenario,
      StepListener listener,
      RunDispatchers.Lease thread,
      RunDispatchers dispatchers,
      ActorContext<CoordinatorProtocol.Command> context) {
    this.listener = listener;
    ActorRef<CoordinatorProtocol.Command> coordinator = context.getSelf();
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
            .to(Sink.foreach(output -> coordinator.tell(new CoordinatorProtocol.FromPool(output))))
            .withAttributes(
                ActorAttributes.dispatcher(thread.id())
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

  @Override
  public void expected(Demand demand) {
    unsent.add(new PoolEvent.Expected(demand));
  }

  @Override
  public void served(Demand demand) {
    served.add(demand.id());
  }

  @Override
  public void picked(Pick pick) {
    if (pick.item() != null) {
      unsent.add(new PoolEvent.Placed(pick.step(), pick.item(), served));
      served = new ArrayList<>();
    }
    listener.picked(pick);
  }

  @Override
  public void left(Outcome outcome) {
    unsent.add(new PoolEvent.Left(outcome.demand()));
    listener.left(outcome);
  }

  void add(List<PoolEvent> events) {
    unsent.addAll(events);
    hasPosts |= events.stream().anyMatch(PoolEvent.Posted.class::isInstance);
  }

  /** Whether a request awaits its answer. */
  boolean isBusy() {
    return busy;
  }

  /** Whether the pool's items may change before this step is decided. */
  boolean hasChange(long step) {
    return needsUpdate(step) || !unapplied.isEmpty();
  }

  boolean needsUpdate(long step) {
    return hasPosts
        || (nextChange <= step && updatedFor < step)
        || unsent.size() > MAX_UNSENT_EVENTS;
  }

  /** Lets the items of this step arrive. The pool must already expect the step's demands. */
  void update(long step) {
    updatedFor = step;
    hasPosts = false;
    sendEvents(step);
  }

  /**
   * Sends what is unsent. Posted items arrive at once, so that they never pile up between two
   * steps.
   *
   * @return whether there was anything
   */
  boolean flush(long step) {
    if (hasPosts) {
      update(step);
    } else if (!unsent.isEmpty()) {
      sendEvents(PoolStage.Update.NO_STEP);
    }
    return busy;
  }

  private void sendEvents(long step) {
    send(new PoolStage.Update(unsent, step));
    unsent = new ArrayList<>();
  }

  /** Call it after {@link #flush}. The answer is {@link PoolStage.Saved}. */
  void requestSave() {
    send(PoolStage.Save.INSTANCE);
  }

  void restore(CoordinatorState.SavedPool saved) {
    unapplied.addAll(saved.unapplied());
    send(new PoolStage.Restore(saved.pool()));
  }

  private void send(PoolStage.Request request) {
    busy = true;
    requests.offer(request);
  }

  /**
   * Takes the stage's answer. Returns the saved state if that was asked for, and otherwise null.
   */
  CoordinatorState.@Nullable SavedPool accept(PoolStage.Output output) {
    busy = false;
    if (output instanceof PoolStage.Failed failed) {
      throw failed.cause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed.cause());
    } else if (output instanceof PoolStage.Saved saved) {
      return new CoordinatorState.SavedPool(saved.saved(), unapplied.peek());
    }
    Pool.Report report = ((PoolStage.Updated) output).report();
    nextChange = report.nextChange();
    unapplied.addAll(report.changes());
    listener.pooled(report);
    return null;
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
