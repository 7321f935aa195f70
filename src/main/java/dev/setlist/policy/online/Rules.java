package dev.setlist.policy.online;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Constraint;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import dev.setlist.spi.SavedState;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Which items may be placed at the coming step, under {@code repeats}, cooldowns and quotas. */
public final class Rules implements IntPredicate {
  private final boolean repeats;
  private final BitSet placed = new BitSet();
  private final Rule[] windows;
  private final List<Rule> quotas;
  private long step;

  public Rules(Scenario scenario) {
    repeats = scenario.repeats();
    windows =
        scenario.allConstraints().stream()
            .map(constraint -> ConstraintTypes.newRule(constraint, scenario.catalog()))
            .toArray(Rule[]::new);
    quotas =
        IntStream.range(0, windows.length)
            .filter(i -> scenario.allConstraints().get(i) instanceof Constraint.Quota)
            .mapToObj(i -> windows[i])
            .toList();
  }

  /** Whether a quota bars the item now. */
  boolean isOverQuota(int item) {
    return quotas.stream().anyMatch(quota -> !quota.allows(item, step));
  }

  /** Whether the item may be placed now. */
  @Override
  public boolean test(int item) {
    if (isSpent(item)) {
      return false;
    }
    for (Rule window : windows) {
      if (!window.allows(item, step)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the item may never be placed again. */
  public boolean isSpent(int item) {
    return !repeats && placed.get(item);
  }

  /** Moves on by one step, at which this item or {@link GainBoard#NONE} was placed. */
  public void advance(int item) {
    if (item != GainBoard.NONE) {
      placed.set(item);
    }
    for (Rule window : windows) {
      window.advance(item, step);
    }
    step++;
  }

  public void save(SavedState memo) {
    memo.put("spent", placed.stream().filter(this::isSpent).asDoubleStream().toArray());
    for (int i = 0; i < windows.length; i++) {
      memo.put("window" + i, windows[i].save());
    }
  }

  /** In a fresh instance: goes on from what {@link #save} noted, and retires what is spent. */
  public void restore(SavedState memo, GainBoard board) {
    DoubleStream.of(memo.numbersOf("spent")).forEach(item -> placed.set((int) item));
    placed.stream().forEach(board::retire);
    for (int i = 0; i < windows.length; i++) {
      windows[i].restore(memo.numbersOf("window" + i));
    }
  }
}
