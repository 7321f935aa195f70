package dev.setlist.spi;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/** A served set that calls {@link Utility#value} for every gain, and checks the results. */
final class PlainServedSet implements ServedSet {
  private final Utility utility;
  private final Set<Item> served = new LinkedHashSet<>();
  private final Set<Item> view = Collections.unmodifiableSet(served);

  /** NaN until it is needed, so that adding many items costs one call. */
  private double value = Double.NaN;

  PlainServedSet(Utility utility) {
    this.utility = utility;
  }

  @Override
  public double gain(Item item) {
    double before = value();
    served.add(item);
    double gain = evaluate() - before;
    served.remove(item);
    if (gain < -Limits.ROUNDING * before) {
      throw new IllegalStateException("the utility falls when " + item + " is added");
    }
    return gain > Limits.ROUNDING * before ? gain : 0;
  }

  @Override
  public void add(Item item) {
    served.add(item);
    value = Double.NaN;
  }

  @Override
  public double value() {
    if (Double.isNaN(value)) {
      value = evaluate();
      if (served.isEmpty() && value != 0) {
        throw new IllegalStateException("a utility must be 0 for the empty set");
      }
    }
    return value;
  }

  private double evaluate() {
    return Limits.check("a utility's value", utility.value(view), 0, Limits.MAGNITUDE);
  }
}
