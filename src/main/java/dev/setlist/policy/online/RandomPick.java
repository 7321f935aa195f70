package dev.setlist.policy.online;

import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.CountingRandom;
import dev.setlist.spi.SavedState;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A baseline that draws uniformly from the items that are known and allowed at each step. */
final class RandomPick implements OnlinePolicy {
  private static final int DRAWS_BEFORE_SCANNING = 16;

  private final CountingRandom random;
  private final IntArrayList candidates = new IntArrayList();
  private final BitSet known = new BitSet();
  private boolean hasRemoved;

  RandomPick(long seed) {
    random = new CountingRandom(seed);
  }

  @Override
  public void noticeItems(IntStream items) {
    dropRemoved();
    items.forEach(this::learn);
  }

  @Override
  public void noticeRemoval(int item) {
    known.clear(item);
    hasRemoved = true;
  }

  private void dropRemoved() {
    if (hasRemoved) {
      candidates.removeIf((int item) -> !known.get(item));
      hasRemoved = false;
    }
  }

  private void learn(int item) {
    if (!known.get(item)) {
      known.set(item);
      candidates.add(item);
    }
  }

  @Override
  public int pick(PolicyView run) {
    dropRemoved();
    for (int draw = 0; draw < DRAWS_BEFORE_SCANNING && !candidates.isEmpty(); draw++) {
      int item = candidates.getInt(random.nextInt(candidates.size()));
      if (run.allows(item)) {
        return item;
      }
    }
    candidates.removeIf((int item) -> run.isGone(item));
    int[] allowed = candidates.intStream().filter(run::allows).toArray();
    return allowed.length == 0 ? NONE : allowed[random.nextInt(allowed.length)];
  }

  @Override
  public void save(SavedState saved) {
    saved
        .put("draws", (double) random.draws())
        .put("candidates", candidates.intStream().asDoubleStream().toArray())
        .put("known", known.stream().asDoubleStream().toArray());
  }

  @Override
  public void restore(SavedState saved) {
    random.skipTo((long) saved.number("draws"));
    candidates.clear();
    known.clear();
    DoubleStream.of(saved.numbersOf("candidates")).forEach(item -> candidates.add((int) item));
    DoubleStream.of(saved.numbersOf("known")).forEach(item -> known.set((int) item));
    // The saved candidates may include items that were removed after the last pick.
    hasRemoved = true;
  }

  /** Registers the policy {@code random}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    public Type() {
      super("random", "baseline: any item known at that step");
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new RandomPick(run.seed());
    }
  }
}
