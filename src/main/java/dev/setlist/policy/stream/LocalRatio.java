package dev.setlist.policy.stream;

import dev.setlist.model.Scenario;
import dev.setlist.policy.offline.EdgeGreedy;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.Requirements;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The local-ratio algorithm for matchings. Each item and each slot has a potential, which starts at
 * 0. A pair of an item and a slot is pushed on a stack if its gain, given the whole stack, is well
 * above the sum of their potentials. Both potentials then rise by the difference. Taking the pairs
 * from the top of the stack, and skipping conflicts, gives a ranking within a factor 3 + 2 sqrt 2
 * (Levin and Wajc, 2021). Slots left free are then filled from the stack's other items. It does not
 * support quotas.
 *
 * <p>Each push multiplies its slot's potential by at least 1.707, so a slot has at most 3 + 1.3
 * log2(R) entries, where R is the largest gain over the smallest positive one.
 */
final class LocalRatio implements StreamPolicy {
  private static final double MARGIN = 1 + Math.sqrt(0.5);

  private record Pair(IndexedItem indexed, int slot) {}

  private final Deque<Pair> stack = new ArrayDeque<>();
  private final Map<String, IndexedItem> held = new LinkedHashMap<>();
  private final SlotGains stacked;
  private final double[] potentials;
  private final double[] gains;
  private final Assignment unwound;
  private int pairsUnwound;

  LocalRatio(RankingProblem problem) {
    stacked = problem.demandIndex().newSlotGains();
    potentials = new double[problem.slots()];
    gains = new double[problem.slots()];
    unwound = new Assignment(problem);
  }

  @Override
  public void offer(IndexedItem arriving) {
    boolean hasGain = !held.containsKey(arriving.item().id()) && stacked.gains(arriving, gains);
    double ownPotential = 0;
    for (int slot = 0; hasGain && slot < gains.length; slot++) {
      if (gains[slot] > MARGIN * (ownPotential + potentials[slot])) {
        double surplus = gains[slot] - ownPotential - potentials[slot];
        ownPotential += surplus;
        potentials[slot] += surplus;
        push(arriving, slot);
        hasGain = stacked.gains(arriving, gains);
      }
    }
  }

  private void push(IndexedItem indexed, int slot) {
    stack.push(new Pair(indexed, slot));
    held.put(indexed.item().id(), indexed);
    stacked.add(indexed, slot);
  }

  @Override
  public int held() {
    return held.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    if (pairsUnwound < stack.size()) {
      pairsUnwound = stack.size();
      unwound.reset(List.of());
      for (Pair pair : stack) {
        if (unwound.at(pair.slot()) == null && unwound.admits(pair.indexed().item())) {
          unwound.place(pair.indexed(), pair.slot());
        }
      }
      new EdgeGreedy().solve(List.copyOf(held.values()), unwound);
    }
    return unwound.ranking();
  }

  @Override
  public void save(SavedState state) {
    state
        .put("stack", stack.stream().map(pair -> pair.indexed().item()))
        .put("slots", stack.stream().mapToDouble(Pair::slot).toArray())
        .put("potentials", potentials);
  }

  @Override
  public void restore(SavedItems saved) {
    List<IndexedItem> items = saved.itemList("stack");
    double[] slots = saved.state().numbersOf("slots");
    for (int i = slots.length - 1; i >= 0; i--) {
      push(items.get(i), (int) slots[i]);
    }
    saved.state().copy("potentials", potentials);
  }

  /** Registers the policy {@code local-ratio}. */
  public static final class Type extends AbstractExtension implements StreamPolicyType {
    public Type() {
      super("local-ratio", "one pass, no quotas; a better worst case than exchange");
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(3 + 2 * Math.sqrt(2));
    }

    @Override
    public Optional<String> objection(Scenario scenario) {
      return Requirements.noConstraints(name(), scenario);
    }

    @Override
    public StreamPolicy create(RankingProblem problem) {
      return new LocalRatio(problem);
    }
  }
}
