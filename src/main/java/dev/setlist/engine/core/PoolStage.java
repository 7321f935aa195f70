package dev.setlist.engine.core;

import akka.stream.Attributes;
import akka.stream.FanInShape2;
import akka.stream.stage.AbstractInHandler;
import akka.stream.stage.AbstractOutHandler;
import akka.stream.stage.GraphStage;
import akka.stream.stage.GraphStageLogic;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stream stage that owns a {@link Pool}. It has one inlet for a coordinator's requests and one
 * for the scenario's streamed items, and answers each request once. It pulls items only until it
 * sees one of a later step, so back-pressure reaches their producer.
 */
final class PoolStage
    extends GraphStage<FanInShape2<PoolStage.Request, PoolStage.Streamed, PoolStage.Output>> {
  sealed interface Request {}

  /**
   * Applies the events, and then takes in the items up to this step, unless it is {@link #NO_STEP}.
   */
  record Update(List<PoolEvent> events, long step) implements Request {
    static final long NO_STEP = -1;
  }

  record Restore(Pool.Saved saved) implements Request {}

  enum Save implements Request {
    INSTANCE
  }

  /**
   * A failure travels behind the items that were read before it, so it always comes at the same
   * step.
   */
  record Streamed(List<Item> items, @Nullable RuntimeException failure) {}

  sealed interface Output {}

  record Updated(Pool.Report report) implements Output {}

  record Saved(Pool.Saved saved) implements Output {}

  record Failed(Throwable cause) implements Output {}

  private final FanInShape2<Request, Streamed, Output> shape = new FanInShape2<>("PoolStage");
  private final Scenario scenario;

  PoolStage(Scenario scenario) {
    this.scenario = scenario;
  }

  @Override
  public FanInShape2<Request, Streamed, Output> shape() {
    return shape;
  }

  @Override
  public GraphStageLogic createLogic(Attributes attributes) {
    return new Logic();
  }

  private final class Logic extends GraphStageLogic {
    private final Pool pool = new Pool(scenario);
    private final Deque<Item> batch = new ArrayDeque<>();
    private long nextNumber = scenario.listedItems().size();
    private long lastFrom;

    /** The step whose streamed items are being taken in. */
    private long step = Update.NO_STEP;

    Logic() {
      super(shape);
      setHandler(
          shape.out(),
          new AbstractOutHandler() {
            @Override
            public void onPull() {
              pull(shape.in0());
            }
          });
      setHandler(
          shape.in0(),
          new AbstractInHandler() {
            @Override
            public void onPush() {
              onRequest(grab(shape.in0()));
            }
          });
      setHandler(
          shape.in1(),
          new AbstractInHandler() {
            @Override
            public void onPush() {
              Streamed streamed = grab(shape.in1());
              if (streamed.failure() != null) {
                throw streamed.failure();
              }
              batch.addAll(streamed.items());
              takeStreamedItems();
            }

            @Override
            public void onUpstreamFinish() {
              if (step != Update.NO_STEP) {
                takeStreamedItems();
              }
            }
          });
    }

    private void onRequest(Request request) {
      if (request instanceof Update update) {
        update.events().forEach(pool::apply);
        step = update.step();
        if (step == Update.NO_STEP) {
          report();
        } else {
          pool.arrive(step);
          takeStreamedItems();
        }
      } else if (request instanceof Restore restore) {
        pool.restore(restore.saved());
        report();
      } else {
        push(shape.out(), new Saved(pool.save()));
      }
    }

    private void takeStreamedItems() {
      while (!batch.isEmpty() && batch.element().from() <= step) {
        Item item = batch.remove();
        item.requireNotBefore(lastFrom);
        lastFrom = item.from();
        pool.offer(new NumberedItem(nextNumber++, item));
      }
      if (batch.isEmpty() && !isClosed(shape.in1())) {
        pull(shape.in1());
      } else {
        report();
      }
    }

    private void report() {
      step = Update.NO_STEP;
      Pool.Report report = pool.report();
      long nextStreamed =
          !batch.isEmpty() ? batch.element().from() : isClosed(shape.in1()) ? Long.MAX_VALUE : 0;
      push(
          shape.out(),
          new Updated(
              new Pool.Report(
                  report.changes(),
                  report.late(),
                  Math.min(report.nextChange(), nextStreamed),
                  report.counts())));
    }
  }
}
