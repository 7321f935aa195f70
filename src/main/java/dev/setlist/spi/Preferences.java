package dev.setlist.spi;

import dev.setlist.model.Item;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The items that one demand of an audience likes.
 *
 * @param strengths how much it likes each item, from 0 to 1; all 1 unless {@code graded}
 */
public record Preferences(List<Item> items, List<Double> strengths, boolean graded) {
  public static Preferences of(List<Item> items) {
    return new Preferences(items, Collections.nCopies(items.size(), 1.0), false);
  }

  /** The strengths times a factor, by item id and in the order of the items. */
  public Map<String, Double> byId(double factor) {
    Map<String, Double> byId = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i++) {
      byId.put(items.get(i).id(), factor * strengths.get(i));
    }
    return byId;
  }
}
