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
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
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
   *
   * @param asks whether some demands must be asked about each item
   */
  record Update(List<PoolEvent> events, long step, boolean asks) implements Request {
    static final long NO_STEP = -1;
  }

  /** The answers to {@link Ask}, by the demand's id and the item's number. */
  record Answers(Map<String, Long2DoubleMap> gains) implements Request {}

  record Restore(Pool.Saved saved, long nextStep) implements Request {}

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

  /** The update goes on when the demands that name no features have valued these items. */
  record Ask(List<NumberedItem> held, List<NumberedItem> arriving) implements Output {}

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
    private boolean asks;

    /** The items that wait for the demands' answers. */
    private List<NumberedItem> arriving = List.of();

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
              takeItems();
            }

            @Override
            public void onUpstreamFinish() {
              if (step != Update.NO_STEP && arriving.isEmpty()) {
                takeItems();
              }
            }
          });
    }

    private void onRequest(Request request) {
      if (request instanceof Update update) {
        update.events().forEach(pool::apply);
        step = update.step();
        asks = update.asks();
        if (step == Update.NO_STEP) {
          report();
        } else {
          pool.startStep(step);
          takeItems();
        }
      } else if (request instanceof Answers answers) {
        pool.setItemGains(answers.gains());
        arriving.forEach(pool::offer);
        takeItems();
      } else if (request instanceof Restore restore) {
        pool.restore(restore.saved(), restore.nextStep());
        report();
      } else {
        push(shape.out(), new Saved(pool.save()));
      }
    }

    private void takeItems() {
      arriving = new ArrayList<>();
      for (NumberedItem item = takeDue(); item != null; item = takeDue()) {
        if (!asks) {
          pool.offer(item);
        } else if (arriving.add(item) && arriving.size() == ItemBatches.MAX_ITEMS) {
          break;
        }
      }
      if (!arriving.isEmpty()) {
        push(shape.out(), new Ask(pool.heldItems(), arriving));
      } else if (batch.isEmpty() && !isClosed(shape.in1())) {
        pull(shape.in1());
      } else {
        report();
      }
    }

    /** The listed and posted items of a step come before the streamed ones. */
    private @Nullable NumberedItem takeDue() {
      NumberedItem listed = pool.takeDue();
      if (listed != null || batch.isEmpty() || batch.element().from() > step) {
        return listed;
      }
      Item item = batch.remove().requireNotBefore(lastFrom);
      lastFrom = item.from();
      return new NumberedItem(nextNumber++, item);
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
