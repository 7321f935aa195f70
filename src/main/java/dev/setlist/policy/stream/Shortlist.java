package dev.setlist.policy.stream;

import dev.setlist.model.Scenario;
import dev.setlist.policy.offline.EdgeGreedy;
import dev.setlist.policy.offline.LocalSearch;
import dev.setlist.policy.offline.SlotGreedy;
import dev.setlist.policy.offline.Solver;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link Exchange} and also keeps a buffer. Whenever the buffer fills, it is ranked offline,
 * and only the items of those rankings are kept. The result is the best ranking found, so it is
 * never below Exchange's. It holds at most 8 items a slot, including the arriving one.
 */
final class Shortlist implements StreamPolicy {
  static final int ITEMS_PER_SLOT = 8;

  /** The final local search costs at least the square of the slots, so longer rankings skip it. */
  private static final int MAX_LOCAL_SEARCH_SLOTS = 256;

  private final RankingProblem problem;
  private final Exchange exchange;
  private final SlotGains singleItemGains;
  private final Assignment scratch;
  private final RankingEvaluator evaluator;
  private final Map<String, IndexedItem> buffer = new LinkedHashMap<>();
  private final int capacity;
  private List<@Nullable IndexedItem> best;
  private double bestUtility;

  Shortlist(RankingProblem problem) {
    this.problem = problem;
    exchange = new Exchange(problem, Exchange.DEFAULT_RATIO, /* modular= */ false);
    singleItemGains = problem.demandIndex().newSlotGains();
    scratch = new Assignment(problem);
    evaluator = new RankingEvaluator(problem.demandIndex());
    capacity = ITEMS_PER_SLOT * problem.slots() - 1;
    best = exchange.ranking();
  }

  @Override
  public void offer(IndexedItem arriving) {
    IndexedItem known = buffer.get(arriving.item().id());
    if (known != null) {
      // Exchange may have evicted this item, and on its own would treat the repeat as new.
      exchange.offer(known);
    } else if (singleItemGains.gainFrom(arriving, 0) > 0) {
      exchange.offer(arriving);
      buffer.put(arriving.item().id(), arriving);
      if (buffer.size() >= capacity) {
        prune();
      }
    }
  }

  /**
   * Keeps only the items of up to four rankings. These include Exchange's ranking, so the buffer
   * always contains the items that Exchange holds.
   */
  private void prune() {
    List<IndexedItem> pool = List.copyOf(buffer.values());
    Set<@Nullable IndexedItem> survivors = new HashSet<>(exchange.ranking());
    survivors.addAll(rank(pool, new SlotGreedy()));
    survivors.addAll(rank(pool, new EdgeGreedy()));
    survivors.addAll(best);
    buffer.values().retainAll(survivors);
  }

  private List<@Nullable IndexedItem> rank(List<IndexedItem> pool, Solver solver) {
    scratch.reset(List.of());
    solver.solve(pool, scratch);
    List<@Nullable IndexedItem> ranking = scratch.ranking();
    double utility = evaluator.utility(ranking);
    if (utility > bestUtility) {
      best = ranking;
      bestUtility = utility;
    }
    return ranking;
  }

  @Override
  public int held() {
    return buffer.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    return evaluator.utility(exchange.ranking()) >= bestUtility ? exchange.ranking() : best;
  }

  @Override
  public List<@Nullable IndexedItem> finish() {
    List<IndexedItem> pool = List.copyOf(buffer.values());
    rank(pool, new SlotGreedy());
    rank(
        pool,
        problem.slots() <= MAX_LOCAL_SEARCH_SLOTS ? new LocalSearch(problem, 1) : new EdgeGreedy());
    return ranking();
  }

  @Override
  public void save(SavedState state) {
    exchange.save(
        state
            .put("buffer", SavedItems.items(buffer.values()))
            .put("best", SavedItems.items(best))
            .put("bestUtility", bestUtility));
  }

  @Override
  public void restore(SavedItems saved) {
    saved.itemList("buffer").forEach(indexed -> buffer.put(indexed.item().id(), indexed));
    best = saved.ranking("best");
    bestUtility = saved.state().number("bestUtility");
    exchange.restore(saved);
  }

  /** Registers the policy {@code shortlist}. */
  public static final class Type extends OnePassPolicyType {
    public Type() {
      super(
          "shortlist",
          "one pass; exchange, plus a small buffer that is ranked offline",
          Shortlist::new);
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return new Exchange.Type().factor(scenario);
    }

    @Override
    public OptionalInt maxHeld(int slots) {
      return OptionalInt.of(ITEMS_PER_SLOT * slots);
    }
  }
}
