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
import dev.setlist.policy.Policies;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.RankingSorter;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs an item-arriving policy over batches of items. The stage owns the ranking and the demands'
 * state.
 *
 * <p>The stage emits a snapshot for each input, and a last one when the stream ends. It pulls only
 * when it is pulled, so back-pressure reaches the source. It keeps only the items that the policy
 * keeps.
 */
public final class ExchangeStage
    extends GraphStage<FlowShape<ExchangeStage.Input, ExchangeStage.Snapshot>> {
  /**
   * The ranking after one input.
   *
   * @param outcomes each demand's outcome; null until the stream has ended
   * @param state the state to resume from; null unless the input was {@link SaveState}
   */
  public record Snapshot(
      Standing standing, @Nullable List<Outcome> outcomes, @Nullable SavedState state) {}

  /** An element of the stage's input stream. */
  public sealed interface Input {}

  /** Items to rank, in order of arrival. */
  public record Batch(List<Item> items) implements Input {}

  /** Asks for a snapshot with the saved state. */
  public enum SaveState implements Input {
    INSTANCE
  }

  private final Inlet<Input> in = Inlet.create("Exchange.in");
  private final Outlet<Snapshot> out = Outlet.create("Exchange.out");
  private final FlowShape<Input, Snapshot> shape = FlowShape.of(in, out);
  private final Scenario scenario;
  private final BooleanSupplier cancelled;
  private final @Nullable SavedState saved;

  /**
   * @param cancelled returns true once the final search should end early
   */
  ExchangeStage(Scenario scenario, BooleanSupplier cancelled) {
    this(scenario, cancelled, null);
  }

  /** Creates a stage that resumes from {@code saved}, unless that is null. */
  ExchangeStage(Scenario scenario, BooleanSupplier cancelled, @Nullable SavedState saved) {
    this.saved = saved;
    this.cancelled = cancelled;
    this.scenario = scenario;
  }

  @Override
  public FlowShape<Input, Snapshot> shape() {
    return shape;
  }

  @Override
  public GraphStageLogic createLogic(Attributes attributes) {
    return new Logic();
  }

  private final class Logic extends GraphStageLogic {
    private final RankingProblem problem = RankingProblem.of(scenario, cancelled);
    private final StreamPolicy policy = Policies.newStreamPolicy(scenario, problem);
    private final RankingEvaluator evaluator = new RankingEvaluator(problem.demandIndex());
    private List<@Nullable IndexedItem> evaluated = List.of();
    private List<Pick> picks = List.of();
    private long itemsSeen;
    private int peakHeld;

    Logic() {
      super(shape);
      if (saved != null) {
        itemsSeen = (long) saved.number("itemsSeen");
        peakHeld = (int) saved.number("peakHeld");
        policy.restore(new SavedItems(saved, problem.demandIndex()));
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
              Input input = grab(in);
              if (input instanceof Batch batch) {
                batch.items().forEach(Logic.this::offer);
              }
              Standing standing = standing(policy.ranking());
              push(out, new Snapshot(standing, null, input instanceof SaveState ? save() : null));
            }

            @Override
            public void onUpstreamFinish() {
              // A baseline is defined by its order, so its ranking is not sorted.
              boolean baseline = Policies.isBaseline(scenario);
              List<@Nullable IndexedItem> ranking =
                  baseline ? policy.finish() : RankingSorter.sort(policy.finish(), problem);
              emit(out, new Snapshot(standing(ranking), evaluator.outcomes(ranking), null));
              complete(out);
            }
          });
    }

    private SavedState save() {
      SavedState state =
          SavedState.empty().put("itemsSeen", (double) itemsSeen).put("peakHeld", peakHeld);
      policy.save(state);
      return state;
    }

    private void offer(Item item) {
      itemsSeen++;
      if (problem.slots() > 0) {
        peakHeld = Math.max(peakHeld, policy.held() + 1);
        policy.offer(problem.demandIndex().index(item));
      }
    }

    private Standing standing(List<@Nullable IndexedItem> ranking) {
      // Most batches of a long stream change nothing.
      if (!ranking.equals(evaluated)) {
        evaluated = ranking;
        picks = evaluator.picks(ranking);
      }
      return new Standing(itemsSeen, picks, Pick.total(picks), policy.held(), peakHeld);
    }
  }
}
