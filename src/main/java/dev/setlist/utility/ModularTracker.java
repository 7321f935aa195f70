package dev.setlist.utility;

import dev.setlist.model.Catalog;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tracks likes and scores, where serving one item leaves the others' gains as they were. */
final class ModularTracker implements GainTracker {
  private final Modular function;
  private final double weight;
  private final Catalog catalog;

  /** Each offered item's position in the function's list; null if the two orders are equal. */
  private int @Nullable [] sources;

  private double utility;

  ModularTracker(Modular function, double weight, Catalog catalog) {
    this.function = function;
    this.weight = weight;
    this.catalog = catalog;
  }

  @Override
  public Gains offer() {
    int[] items = catalog.indexesOf(function.items());
    double[] gains = new double[items.length];
    int size = 0;
    for (int source = 0; source < items.length; source++) {
      double gain = weight * function.worth(source);
      int item = items[source];
      if (gain > 0 && item >= 0) {
        if (sources != null) {
          sources[size] = source;
        }
        items[size] = item;
        gains[size++] = gain;
      } else if (sources == null) {
        sources = IntStream.range(0, items.length).toArray();
      }
    }
    return Gains.first(size, items, gains);
  }

  @Override
  public Gains serve(int position) {
    utility += weight * function.worth(sources == null ? position : sources[position]);
    return Gains.NONE;
  }

  @Override
  public double utility() {
    return utility;
  }
}
