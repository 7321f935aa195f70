package dev.setlist.spi;

import dev.setlist.model.Item;
import dev.setlist.model.Utility;

/** The items served to one demand so far. All figures leave out its weight. Not thread-safe. */
public interface ServedSet {
  /** What an item that is not in the set would add. */
  double gain(Item item);

  /** Adds an item that is not in the set. */
  void add(Item item);

  double value();

  /** Adds an item that is not in the set if it gains, and returns its gain. */
  default double serve(Item item) {
    double gain = gain(item);
    if (gain > 0) {
      add(item);
    }
    return gain;
  }

  /** Computes each gain from two calls of {@link Utility#value}. */
  static ServedSet byValue(Utility utility) {
    return new PlainServedSet(utility);
  }
}
