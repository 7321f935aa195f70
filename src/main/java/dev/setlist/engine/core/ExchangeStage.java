package dev.setlist.engine.core;

import akka.stream.Attributes;
import akka.stream.FlowShape;
import akka.stream.Inlet;
import akka.stream.Outlet;
import akka.stream.stage.AbstractInOutHandler;
import akka.stream.stage.GraphStage;
import akka.stream.stage.GraphStageLogic;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Standing;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.RankingSorter;
import dev.setlist.policy.stream.SavedItems;
import dev.setlist.policy.stream.StreamPolicies;
import dev.setlist.policy.stream.StreamPolicy;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs an item-arriving policy over batches of items, and holds the demands' state itself.
 *
 * <p>It emits a snapshot for each batch, and a last one when the stream ends. It pulls only when it
 * is pulled, so back-pressure reaches the source, and it keeps no item that the policy does not.
 */
public final class ExchangeStage extends GraphStage<FlowShape<List<Item>, ExchangeStage.Snapshot>> {
  /**
   * @param outcomes how each demand fared; null until the stream has ended
   * @param state all that the stage holds; ask for it only before the next batch is sent
   */
  public record Snapshot(
      Standing standing, @Nullable List<Outcome> outcomes, Supplier<SavedState> state) {}

  private final Inlet<List<Item>> in = Inlet.create("Exchange.in");
  private final Outlet<Snapshot> out = Outlet.create("Exchange.out");
  private final FlowShape<List<Item>, Snapshot> shape = FlowShape.of(in, out);
  private final Scenario scenario;
  private final BooleanSupplier hurried;
  private final @Nullable SavedState earlier;

  /**
   * @param hurried whether the last ranking is wanted at once, in place of a long search
   */
  ExchangeStage(Scenario scenario, BooleanSupplier hurried) {
    this(scenario, hurried, null);
  }

  /** One that goes on from an earlier state, if it is given one. */
  ExchangeStage(Scenario scenario, BooleanSupplier hurried, @Nullable SavedState earlier) {
    this.earlier = earlier;
    this.hurried = hurried;
    this.scenario = scenario;
  }

  @Override
  public FlowShape<List<Item>, Snapshot> shape() {
    return shape;
  }

  @Override
  public GraphStageLogic createLogic(Attributes attributes) {
    return new Logic();
  }

  private final class Logic extends GraphStageLogic {
    private final RankingProblem problem = RankingProblem.of(scenario, hurried);
    private final StreamPolicies.Entry entry = StreamPolicies.find(scenario.policy()).orElseThrow();
    private final StreamPolicy policy = entry.create(problem);
    private final RankingEvaluator appraiser = new RankingEvaluator(problem.valuation());
    private List<@Nullable IndexedItem> appraised = List.of();
    private List<Pick> picks = List.of();
    private long itemsSeen;
    private int peakHeld;

    Logic() {
      super(shape);
      if (earlier != null) {
        itemsSeen = (long) earlier.number("itemsSeen");
        peakHeld = (int) earlier.number("peakHeld");
        policy.restore(new SavedItems(earlier, problem.valuation()));
      }
      setHandlers(
          in,
          out,
          new AbstractInOutHandler() {
            @Override
            public void onPull() {
              pull(in);
            }

            @Override
            public void onPush() {
              grab(in).forEach(Logic.this::offer);
              push(out, new Snapshot(standing(policy.ranking()), null, Logic.this::save));
            }

            @Override
            public void onUpstreamFinish() {
              // A baseline's order is what it stands for, so it is left as it is.
              boolean baseline = Double.isInfinite(entry.factor(scenario));
              List<@Nullable IndexedItem> ranking =
                  baseline ? policy.finish() : RankingSorter.tidy(policy.finish(), problem);
              emit(
                  out,
                  new Snapshot(standing(ranking), appraiser.outcomes(ranking), Logic.this::save));
              complete(out);
            }
          });
    }

    private SavedState save() {
      SavedState memo =
          SavedState.empty().put("itemsSeen", (double) itemsSeen).put("peakHeld", peakHeld);
      policy.save(memo);
      return memo;
    }

    private void offer(Item item) {
      itemsSeen++;
      if (problem.slots() > 0) {
        peakHeld = Math.max(peakHeld, policy.held() + 1);
        policy.offer(problem.valuation().profile(item));
      }
    }

    private Standing standing(List<@Nullable IndexedItem> ranking) {
      // Most batches of a long stream change nothing.
      if (!ranking.equals(appraised)) {
        appraised = ranking;
        picks = appraiser.picks(ranking);
      }
      return new Standing(itemsSeen, picks, Pick.total(picks), policy.held(), peakHeld);
    }
  }
}
