package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.policy.online.Playthrough;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Proposes random edits of a few entries. Each one fills exactly the steps that it frees, so the
 * rest of the sequence keeps its times, and so do the pinned items.
 */
final class Moves {
  /** The most entries that one edit shifts. */
  private static final int MAX_SHIFTED = 6;

  /** How many candidates are tried for a gap of a given length. */
  private static final int MAX_FITS_TRIED = 96;

  /** Entries that swap places are up to two to this power entries apart. */
  private static final int REACH_BITS = 7;

  private final Timeline timeline;
  private final IntFunction<int[]> candidates;
  private final SplittableRandom random;
  private final Edit edit;

  /** The steps at which some item is worth playing. */
  private final int[] usefulSteps;

  private final IntArrayList entries = new IntArrayList();

  /** Says which steps pins reserve. Only a new playthrough can move a pin. */
  private Playthrough checked;

  private boolean isValid;

  /** The steps that the edit has freed so far are within this range. */
  private int freedFrom;

  private int freedUntil;

  /**
   * @param candidates by step, the items worth trying, best first
   * @param edit receives each proposal
   */
  Moves(
      Timeline timeline,
      Playthrough start,
      IntFunction<int[]> candidates,
      SplittableRandom random,
      Edit edit) {
    this.timeline = timeline;
    checked = start;
    this.candidates = candidates;
    this.random = random;
    this.edit = edit;
    usefulSteps =
        IntStream.range(0, timeline.steps())
            .filter(at -> candidates.apply(at).length > 0)
            .toArray();
  }

  void followPinsOf(Playthrough playthrough) {
    checked = playthrough;
  }

  int randomStep() {
    // Where only pinned items are wanted, other items may still move them.
    return usefulSteps.length == 0
        ? random.nextInt(timeline.steps())
        : usefulSteps[random.nextInt(usefulSteps.length)];
  }

  /** One of the step's candidates, more often a good one; or {@code NONE}. */
  int candidate(int step) {
    int[] items = candidates.apply(step);
    return items.length == 0 ? NONE : items[rank(items.length)];
  }

  private int rank(int count) {
    double uniform = random.nextDouble();
    return (int) (count * uniform * uniform * uniform);
  }

  /** Fills the edit, and returns false if the move that was drawn does not fit. */
  boolean propose() {
    edit.clear();
    isValid = true;
    freedFrom = 0;
    freedUntil = 0;
    int step = randomStep();
    int at = timeline.startOf(step);
    int kind = random.nextInt(20);
    if (kind < 5) {
      replace(at, candidate(step));
    } else if (kind < 12) {
      take(at, candidate(step));
    } else if (kind < 16) {
      swap(at);
    } else if (kind < 18) {
      reorder(at);
    } else if (kind < 19) {
      rejoin(at, place(candidate(step), at), at, 1 + random.nextInt(MAX_SHIFTED));
    } else {
      rejoin(at, at, timeline.after(at), random.nextInt(MAX_SHIFTED));
    }
    return isValid;
  }

  private void replace(int at, int item) {
    isValid &= item != timeline.itemAt(at);
    int end = place(item, at);
    int until = timeline.after(at);
    rejoin(at, end, until, end == until ? 0 : random.nextInt(MAX_SHIFTED / 2));
  }

  /** Moves a nearby play of the item here, and puts something else in its place. */
  private void take(int at, int item) {
    int other = item == NONE ? NONE : timeline.playBeside(item, at, random.nextBoolean());
    replace(at, item);
    if (other != NONE && isValid) {
      int length = timeline.durationOf(item);
      int old = timeline.itemAt(at);
      boolean swaps = random.nextInt(3) == 0 && timeline.durationOf(old) == length;
      replace(other, swaps ? old : fitting(other, length, length));
    }
  }

  private void swap(int at) {
    int item = timeline.itemAt(at);
    long reach = (long) timeline.durationOf(item) << random.nextInt(1, REACH_BITS + 1);
    int other =
        timeline.startOf((int) Math.min(timeline.steps() - 1, at + 1 + random.nextLong(reach)));
    replace(at, timeline.itemAt(other));
    replace(other, item);
  }

  /** Moves the first of some entries to their end, or the last to their start, or does both. */
  private void reorder(int at) {
    entries.clear();
    int until = at;
    for (int left = random.nextInt(2, MAX_SHIFTED + 1); left > 0 && isMovable(until); left--) {
      entries.add(timeline.itemAt(until));
      until = timeline.after(until);
    }
    int last = entries.size() - 1;
    if (last < 1) {
      isValid = false;
      return;
    }
    switch (random.nextInt(3)) {
      case 0 -> entries.add(entries.removeInt(0));
      case 1 -> entries.add(0, entries.removeInt(last));
      default -> entries.set(0, entries.set(last, entries.getInt(0)));
    }
    int end = at;
    for (int i = 0; i <= last; i++) {
      end = place(entries.getInt(i), end);
    }
    rejoin(at, end, until, 0);
  }

  /**
   * Ends a change that began at {@code from}: shifts some entries, and then drops and adds entries
   * until the new ones end where an old one does.
   *
   * @param newEnd the step after the entries that were put in
   * @param oldEnd the step after the entries that they replace
   */
  private void rejoin(int from, int newEnd, int oldEnd, int shifted) {
    int end = newEnd;
    int until = oldEnd;
    for (int left = shifted; left > 0 && end != until && isMovable(until); left--) {
      int item = timeline.itemAt(until);
      end = item == NONE && end > until ? end : place(item, end);
      until = timeline.after(until);
    }
    while (until < end && isMovable(until)) {
      until = timeline.after(until);
    }
    if (end < until && isMovable(until) && random.nextBoolean()) {
      until = timeline.after(until);
    }
    isValid &= end <= until;
    while (isValid && end < until) {
      end = fill(end, until);
    }
    if (isValid) {
      free(from, until);
    }
  }

  /** Puts an item at the start of a gap, or else leaves the gap silent. Returns the next step. */
  private int fill(int from, int until) {
    int room = until - from;
    int most = until == timeline.steps() ? Integer.MAX_VALUE : room;
    boolean isExact = checked.fillsSilence() ? random.nextInt(4) > 0 : random.nextBoolean();
    int item = fitting(from, isExact ? room : 1, most);
    if (item == NONE && isExact) {
      item = fitting(from, 1, most);
    }
    int end = place(item, from);
    while (item == NONE && end < until && isValid) {
      end = place(NONE, end);
    }
    return end;
  }

  /** A candidate that lasts from {@code least} to {@code most} steps, or {@code NONE}. */
  private int fitting(int step, int least, int most) {
    int[] items = candidates.apply(step);
    int first = rank(items.length);
    for (int i = first; i < Math.min(items.length, first + MAX_FITS_TRIED); i++) {
      int duration = timeline.durationOf(items[i]);
      if (least <= duration && duration <= most) {
        return items[i];
      }
    }
    return NONE;
  }

  private boolean isMovable(int start) {
    return start < timeline.steps() && !checked.isReserved(start);
  }

  /** Puts in an item or a silent step, and returns the step after it. */
  private int place(int item, int step) {
    if (step >= timeline.steps()) {
      return step;
    }
    isValid &= !checked.isReserved(step) && (item != NONE || !checked.fillsSilence());
    if (item != NONE) {
      edit.in.add(item, step);
    }
    return timeline.endOf(item, step);
  }

  private void free(int from, int until) {
    isValid &= !checked.isReserved(from) && (until <= freedFrom || from >= freedUntil);
    freedFrom = from;
    freedUntil = until;
    for (int step = from; step < until; step = timeline.after(step)) {
      if (timeline.itemAt(step) != NONE) {
        edit.out.add(timeline.itemAt(step), step);
      }
    }
  }
}
