package dev.setlist.policy.stream;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.Requirements;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.Matroid;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Offers each item to every slot in turn. A pair of an item and a slot replaces the pairs that
 * conflict with it if its weight is at least a ratio times their total. It holds the ranking and
 * one more item.
 *
 * <p>With marginal gains as weights and a ratio of 2 this is within a factor 4(p + 1) under p
 * quotas (Chakrabarti and Kale, 2015). For any ratio r above 1, the same proof gives (p +
 * 1)r²/(r-1). With modular weights and the best ratio it is the buyback algorithm (Badanidiyuru,
 * 2011). Both proofs hold for any stream of pairs, so an evicted item may be offered again without
 * weakening the factor.
 */
final class Exchange implements StreamPolicy {
  /** The max number of evicted items that are offered again. This limits the work per arrival. */
  private static final int MAX_REOFFERS = 32;

  /** The ratio with the best guarantee. */
  static final double DEFAULT_RATIO = 2;

  private final Assignment assignment;
  private final SlotGains slotGains;
  private final double ratio;
  private final double[] weights;
  private final double[] gains;
  private final Queue<IndexedItem> evicted = new ArrayDeque<>();
  private final IntArrayList conflicts = new IntArrayList();

  /**
   * @param modular whether a pair's weight is its gain on an empty ranking, and not its marginal
   *     gain
   */
  Exchange(RankingProblem problem, double ratio, boolean modular) {
    this.assignment = new Assignment(problem);
    this.slotGains = modular ? problem.demandIndex().newSlotGains() : assignment.slotGains();
    this.ratio = ratio;
    this.weights = new double[assignment.slots()];
    this.gains = new double[assignment.slots()];
  }

  private static Exchange buyback(RankingProblem problem) {
    double p = Math.max(1, problem.constraints().size());
    return new Exchange(problem, 1 + Math.sqrt(p / (p + 1)), /* modular= */ true);
  }

  @Override
  public void offer(IndexedItem arriving) {
    if (assignment.slotOf(arriving.item()) != Assignment.NOWHERE) {
      return;
    }
    offerEverySlot(arriving);
    for (int reoffers = 0; reoffers < MAX_REOFFERS && !evicted.isEmpty(); reoffers++) {
      offerEverySlot(evicted.remove());
    }
    evicted.clear();
  }

  private void offerEverySlot(IndexedItem indexed) {
    boolean hasGain = slotGains.gains(indexed, gains);
    for (int slot = 0; hasGain && slot < gains.length; slot++) {
      if (gains[slot] > 0
          && gains[slot] >= ratio * weights[slot]
          && gains[slot] >= ratio * findConflicts(indexed.item(), slot)) {
        accept(indexed, slot);
        hasGain = slotGains.gains(indexed, gains);
      }
    }
  }

  /** Collects the slots that would have to be freed, and returns their total weight. */
  private double findConflicts(Item item, int slot) {
    conflicts.clear();
    if (assignment.at(slot) != null) {
      conflicts.add(slot);
    }
    int own = assignment.slotOf(item);
    if (own != Assignment.NOWHERE) {
      conflicts.add(own);
    } else {
      for (Matroid matroid : assignment.matroids()) {
        if (!matroid.admits(item) && !addLightestConflict(matroid, item)) {
          return Double.POSITIVE_INFINITY;
        }
      }
    }
    double weight = 0;
    for (int i = 0; i < conflicts.size(); i++) {
      weight += weights[conflicts.getInt(i)];
    }
    return weight;
  }

  /** Returns false if no eviction makes room, as under a limit of 0. */
  private boolean addLightestConflict(Matroid matroid, Item item) {
    for (int i = 0; i < conflicts.size(); i++) {
      if (makesRoom(matroid, conflicts.getInt(i), item)) {
        return true;
      }
    }
    int lightest = Assignment.NOWHERE;
    for (int slot = 0; slot < weights.length; slot++) {
      if ((lightest == Assignment.NOWHERE || weights[slot] < weights[lightest])
          && makesRoom(matroid, slot, item)) {
        lightest = slot;
      }
    }
    return lightest != Assignment.NOWHERE && conflicts.add(lightest);
  }

  private boolean makesRoom(Matroid matroid, int slot, Item item) {
    IndexedItem occupant = assignment.at(slot);
    return occupant != null && matroid.makesRoom(occupant.item(), item);
  }

  private void accept(IndexedItem indexed, int slot) {
    for (int i = 0; i < conflicts.size(); i++) {
      IndexedItem removed = requireNonNull(assignment.clear(conflicts.getInt(i)));
      weights[conflicts.getInt(i)] = 0;
      if (!removed.equals(indexed)) {
        evicted.add(removed);
      }
    }
    assignment.place(indexed, slot);
    weights[slot] = gains[slot];
  }

  @Override
  public int held() {
    return assignment.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    return assignment.ranking();
  }

  @Override
  public void save(SavedState state) {
    state.put("ranking", SavedItems.items(ranking())).put("weights", weights);
  }

  @Override
  public void restore(SavedItems saved) {
    assignment.reset(saved.ranking("ranking"));
    saved.state().copy("weights", weights);
  }

  /** Registers the policy {@code exchange}, and {@code exchange-R} for another ratio R. */
  public static final class Type extends OnePassPolicyType {
    private static final Pattern NAME = Pattern.compile("exchange-(\\d{1,3}(?:\\.\\d{1,6})?)");

    private final double ratio;

    public Type() {
      this(DEFAULT_RATIO);
    }

    private Type(double ratio) {
      super(
          "exchange",
          "one pass; an item takes a slot from one worth half as much (exchange-R: 1/R as much)",
          problem -> new Exchange(problem, ratio, /* modular= */ false));
      this.ratio = ratio;
    }

    @Override
    public Optional<PolicyType> withName(String name) {
      Matcher parts = NAME.matcher(name);
      if (!parts.matches()) {
        return super.withName(name);
      }
      double named = Double.parseDouble(parts.group(1));
      return named > 1 ? Optional.of(new Type(named)) : Optional.empty();
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of((Requirements.matroids(scenario) + 1) * ratio * ratio / (ratio - 1));
    }
  }

  /** Registers the policy {@code buyback}. */
  public static final class BuybackType extends OnePassPolicyType {
    public BuybackType() {
      super(
          "buyback",
          "one pass, likes and scores; a better worst case than exchange",
          Exchange::buyback);
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      int p = Requirements.matroids(scenario);
      return OptionalDouble.of(2 * (p + 1 + Math.sqrt(p * (p + 1.0))) - 1);
    }

    @Override
    public Optional<String> objection(Scenario scenario) {
      return Requirements.modularUtilities(name(), scenario);
    }
  }
}
