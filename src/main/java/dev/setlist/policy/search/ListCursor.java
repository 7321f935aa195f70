package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.policy.online.Playthrough;
import java.util.function.IntPredicate;

/** Plays a list of items and silent steps in order and in a loop. It skips what is barred. */
final class ListCursor implements Playthrough.Chooser {
  /** Without a limit, each step would search the whole of a list that is used up. */
  private static final int MAX_SKIPS = 1_000;

  private final int[] list;
  private int next;

  ListCursor(int[] list, int next) {
    this.list = list;
    this.next = next;
  }

  @Override
  public int pick(int step, IntPredicate allowed) {
    return pick(allowed);
  }

  int pick(IntPredicate allowed) {
    for (int left = Math.min(MAX_SKIPS, list.length); left > 0; left--) {
      int item = list[next];
      next = (next + 1) % list.length;
      if (item == NONE || allowed.test(item)) {
        return item;
      }
    }
    return NONE;
  }

  int[] list() {
    return list;
  }

  int next() {
    return next;
  }
}
