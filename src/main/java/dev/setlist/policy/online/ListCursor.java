package dev.setlist.policy.online;

import static dev.setlist.spi.Rule.NONE;

import java.util.function.IntPredicate;

/** Plays a list of items and silent steps in order and in a loop. It skips what is barred. */
public final class ListCursor implements Playthrough.Chooser {
  /** Without a limit, each step would search the whole of a list that is used up. */
  private static final int MAX_SKIPS = 1_000;

  private final int[] list;
  private int next;

  public ListCursor(int[] list, int next) {
    this.list = list;
    this.next = next;
  }

  @Override
  public int pick(int step, IntPredicate allowed) {
    return pick(allowed);
  }

  public int pick(IntPredicate allowed) {
    for (int left = Math.min(MAX_SKIPS, list.length); left > 0; left--) {
      int item = list[next];
      next = (next + 1) % list.length;
      if (item == NONE || allowed.test(item)) {
        return item;
      }
    }
    return NONE;
  }

  public int[] list() {
    return list;
  }

  public int next() {
    return next;
  }
}
