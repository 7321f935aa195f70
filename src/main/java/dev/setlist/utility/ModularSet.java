package dev.setlist.utility;

import dev.setlist.model.Item;
import dev.setlist.spi.ServedSet;
import it.unimi.dsi.fastutil.objects.Object2DoubleOpenHashMap;
import java.util.List;

/** The served set of likes or scores. */
final class ModularSet implements ServedSet {
  private final Object2DoubleOpenHashMap<String> worths;
  private double value;

  ModularSet(Modular utility) {
    List<String> ids = utility.items();
    worths = new Object2DoubleOpenHashMap<>(ids.size());
    for (int position = 0; position < ids.size(); position++) {
      worths.put(ids.get(position), utility.worth(position));
    }
  }

  @Override
  public double gain(Item item) {
    return worths.getDouble(item.id());
  }

  @Override
  public void add(Item item) {
    value += gain(item);
  }

  @Override
  public double value() {
    return value;
  }
}
