package dev.setlist.policy.offline;

import dev.setlist.utility.slots.IndexedItem;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleFunction;

/**
 * An item in a lazy greedy's queue. Gains only fall, so an earlier gain is an upper bound.
 *
 * @param order its position in the pool, which breaks ties
 */
record Candidate(IndexedItem indexed, int order, double bound) implements Comparable<Candidate> {
  Candidate withBound(double fresh) {
    return new Candidate(indexed, order, fresh);
  }

  /** Orders by bound, largest first. */
  @Override
  public int compareTo(Candidate other) {
    return bound != other.bound
        ? Double.compare(other.bound, bound)
        : Integer.compare(order, other.order);
  }

  /** The items of the pool whose bound is positive. */
  static Queue<Candidate> queue(List<IndexedItem> pool, ToDoubleFunction<IndexedItem> bound) {
    List<Candidate> candidates = new ArrayList<>();
    for (int order = 0; order < pool.size(); order++) {
      double value = bound.applyAsDouble(pool.get(order));
      if (value > 0) {
        candidates.add(new Candidate(pool.get(order), order, value));
      }
    }
    return new PriorityQueue<>(candidates);
  }
}
