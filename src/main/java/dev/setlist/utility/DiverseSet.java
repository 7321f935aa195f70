package dev.setlist.utility;

import dev.setlist.model.Item;
import dev.setlist.spi.ServedSet;
import java.util.Arrays;

/** The served set of a diverse utility: for each base, the similarity of the nearest item. */
final class DiverseSet implements ServedSet {
  private final Diverse utility;
  private final double[] nearest;
  private double value;

  DiverseSet(Diverse utility) {
    this.utility = utility;
    nearest = new double[utility.bases().size()];
  }

  @Override
  public double gain(Item item) {
    double closer = 0;
    for (int base = 0; base < nearest.length; base++) {
      closer += Math.max(0, similarity(item, base) - nearest[base]);
    }
    return (1 - utility.tradeoff()) * utility.similarity(item, utility.query())
        + utility.tradeoff() * utility.slots() * closer / nearest.length;
  }

  @Override
  public void add(Item item) {
    value += gain(item);
    Arrays.setAll(nearest, base -> Math.max(nearest[base], similarity(item, base)));
  }

  private double similarity(Item item, int base) {
    return utility.similarity(item, utility.bases().get(base));
  }

  @Override
  public double value() {
    return value;
  }
}
