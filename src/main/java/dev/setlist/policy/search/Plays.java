package dev.setlist.policy.search;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/** For each of some keys, such as items or groups, its steps in rising order. Each has a value. */
final class Plays {
  static final int NONE_BEFORE = -1;
  static final int NONE_AFTER = Integer.MAX_VALUE;

  /** Each step is in the upper half of a number, and its value in the lower. */
  private final long[][] steps;

  private final int[] counts;

  Plays(int keys) {
    steps = new long[keys][];
    Arrays.fill(steps, LongArrays.EMPTY_ARRAY);
    counts = new int[keys];
  }

  /** How many of the key's steps are before this one. */
  int position(int key, int step) {
    int found = Arrays.binarySearch(steps[key], 0, counts[key], (long) step << Integer.SIZE);
    return found < 0 ? -found - 1 : found;
  }

  /** The key's step at this position, or a value that says on which side there is none. */
  int at(int key, int position) {
    if (position < 0) {
      return NONE_BEFORE;
    }
    return position < counts[key] ? (int) (steps[key][position] >>> Integer.SIZE) : NONE_AFTER;
  }

  int valueAt(int key, int position) {
    return (int) steps[key][position];
  }

  int count(int key) {
    return counts[key];
  }

  /** Returns the position that the step now has. */
  int add(int key, int step) {
    return add(key, step, 0);
  }

  /** The same, with a value of 0 or more. */
  int add(int key, int step, int value) {
    int position = position(key, step);
    if (counts[key] == steps[key].length) {
      steps[key] = LongArrays.grow(steps[key], counts[key] + 1);
    }
    System.arraycopy(steps[key], position, steps[key], position + 1, counts[key]++ - position);
    steps[key][position] = ((long) step << Integer.SIZE) | value;
    return position;
  }

  /** Returns the position that the step had. */
  int remove(int key, int step) {
    int position = position(key, step);
    System.arraycopy(steps[key], position + 1, steps[key], position, --counts[key] - position);
    return position;
  }
}
