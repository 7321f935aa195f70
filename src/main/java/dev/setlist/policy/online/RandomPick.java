package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.spi.CountingRandom;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A baseline that draws uniformly from the items that are known and allowed at each step. */
final class RandomPick implements OnlinePolicy {
  private static final int DRAWS_BEFORE_SCANNING = 16;

  private final Catalog catalog;
  private final CountingRandom random;
  private final IntArrayList candidates = new IntArrayList();
  private final BitSet known = new BitSet();

  RandomPick(Scenario scenario) {
    catalog = scenario.catalog();
    random = new CountingRandom(scenario.seed());
    if (scenario.listsItems()) {
      IntStream.range(0, catalog.size()).forEach(this::learn);
    }
  }

  @Override
  public void noticeItems(List<String> ids) {
    ids.forEach(id -> learn(catalog.indexOf(id)));
  }

  private void learn(int item) {
    if (item >= 0 && !known.get(item)) {
      known.set(item);
      candidates.add(item);
    }
  }

  @Override
  public int pick(GainBoard gains, Rules rules) {
    for (int draw = 0; draw < DRAWS_BEFORE_SCANNING && !candidates.isEmpty(); draw++) {
      int item = candidates.getInt(random.nextInt(candidates.size()));
      if (rules.test(item)) {
        return item;
      }
    }
    candidates.removeIf((int item) -> rules.isSpent(item));
    int[] allowed = candidates.intStream().filter(rules).toArray();
    return allowed.length == 0 ? GainBoard.NONE : allowed[random.nextInt(allowed.length)];
  }

  @Override
  public void save(SavedState memo) {
    memo.put("draws", (double) random.draws())
        .put("candidates", candidates.intStream().asDoubleStream().toArray())
        .put("known", known.stream().asDoubleStream().toArray());
  }

  @Override
  public void restore(SavedState memo) {
    random.skipTo((long) memo.number("draws"));
    candidates.clear();
    DoubleStream.of(memo.numbersOf("candidates")).forEach(item -> candidates.add((int) item));
    DoubleStream.of(memo.numbersOf("known")).forEach(item -> known.set((int) item));
  }

  /** Registers the policy {@code random}. */
  public static final class Type implements OnlinePolicyType {
    @Override
    public String name() {
      return "random";
    }

    @Override
    public String summary() {
      return "baseline: any item known at that step";
    }

    @Override
    public OnlinePolicy create(Scenario scenario) {
      return new RandomPick(scenario);
    }
  }
}
