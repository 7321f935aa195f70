package dev.setlist.utility.tracking;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.Feature;
import dev.setlist.spi.ServedSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What one demand has been served, and what any item would add. Gains include its weight. */
public final class ServedItems {
  private final ServedSet set;
  private final double weight;

  /** A pool may see an id again after it has dropped it, and the demand gains from it only once. */
  private final Set<Item> items = new LinkedHashSet<>();

  public ServedItems(Utility utility, double weight, List<Item> served) {
    set = UtilityTypes.newServedSet(utility);
    this.weight = weight;
    served.forEach(this::add);
  }

  public double gain(Item item) {
    return items.contains(item) ? 0 : gainOfNew(item);
  }

  /** What an item with this feature alone would add. */
  public double gain(Feature feature) {
    return feature.kind() == Feature.Kind.ID ? gain(feature.asItem()) : gainOfNew(feature.asItem());
  }

  private double gainOfNew(Item item) {
    return weight * Limits.check("a gain", set.gain(item), 0, Limits.MAGNITUDE);
  }

  public void add(Item item) {
    if (items.add(item)) {
      set.add(item);
    }
  }

  public double utility() {
    return weight * set.value();
  }

  /** In the order in which they were served. */
  public List<Item> items() {
    return List.copyOf(items);
  }
}
