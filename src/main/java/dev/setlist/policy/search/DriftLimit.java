package dev.setlist.policy.search;

import dev.setlist.constraint.DriftRule;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import it.unimi.dsi.fastutil.HashCommon;

/** Keeps a player's drift within the margin after every play, or no further out than it was. */
final class DriftLimit implements EditLimit {
  private final DriftRule rule;

  /** A leaf has the steps of the shortest item, so it holds at most one start. */
  private final int leafSteps;

  private final int leaves;

  // A binary tree: for each node the sum of its errors, and the least and most of the partial sums.
  private final long[] sums;
  private final long[] least;
  private final long[] most;

  private boolean holds;

  DriftLimit(DriftRule rule, Catalog catalog, int steps) {
    this.rule = rule;
    leafSteps = catalog.items().stream().mapToInt(Item::duration).min().orElse(1);
    leaves = HashCommon.nextPowerOfTwo(steps / leafSteps + 2);
    sums = new long[2 * leaves];
    least = new long[2 * leaves];
    most = new long[2 * leaves];
  }

  @Override
  public void apply(Edit edit) {
    long floor = least[1];
    long ceiling = Math.max(rule.marginMillis(), most[1]);
    for (int play = 0; play < edit.out.size(); play++) {
      set(edit.out.step(play), 0);
    }
    for (int play = 0; play < edit.in.size(); play++) {
      set(edit.in.step(play), rule.excessMillis(edit.in.item(play)));
    }
    holds = least[1] >= floor && most[1] <= ceiling;
  }

  private void set(int step, long error) {
    int node = leaves + step / leafSteps;
    sums[node] = error;
    least[node] = Math.min(0, error);
    most[node] = Math.max(0, error);
    for (node /= 2; node > 0; node /= 2) {
      int left = 2 * node;
      sums[node] = sums[left] + sums[left + 1];
      least[node] = Math.min(least[left], sums[left] + least[left + 1]);
      most[node] = Math.max(most[left], sums[left] + most[left + 1]);
    }
  }

  @Override
  public boolean holds(Edit edit) {
    return holds;
  }
}
