package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Modular;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;

/**
 * Treats likes, scores and coverage as one problem: a demand gains once from each element that it
 * values, and an item's elements are its id and its covers.
 *
 * <p>Only elements that demands name are indexed, so a stream of new ids costs no memory.
 */
final class ElementIndex {
  private static final int[] NO_ELEMENTS = {};

  // Sparse, because each collision costs a comparison of strings.
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>(16, 0.25f);
  private final Object2IntOpenHashMap<String> targets = new Object2IntOpenHashMap<>(16, 0.25f);

  /**
   * An entry pairs a demand with its value for an element. Element e has the entries from
   * firstEntry[e] up to, but excluding, firstEntry[e + 1].
   */
  private final int[] firstEntry;

  private final int[] entryDemands;
  private final double[] entryValues;

  ElementIndex(List<Demand> demands) {
    IntArrayList elements = new IntArrayList();
    IntArrayList owners = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    for (int d = 0; d < demands.size(); d++) {
      Utility utility = demands.get(d).utility();
      List<String> names =
          utility instanceof Modular modular
              ? modular.items()
              : utility instanceof Coverage coverage ? coverage.targets() : List.of();
      Object2IntOpenHashMap<String> numbers = utility instanceof Modular ? ids : targets;
      for (int i = 0; i < names.size(); i++) {
        elements.add(numbers.computeIfAbsent(names.get(i), absent -> ids.size() + targets.size()));
        owners.add(d);
        values.add(
            demands.get(d).weight()
                * (utility instanceof Modular modular ? modular.worth(i) : 1.0 / names.size()));
      }
    }
    firstEntry = new int[ids.size() + targets.size() + 1];
    elements.forEach(element -> firstEntry[element + 1]++);
    for (int element = 1; element < firstEntry.length; element++) {
      firstEntry[element] += firstEntry[element - 1];
    }
    int[] next = firstEntry.clone();
    entryDemands = new int[elements.size()];
    entryValues = new double[elements.size()];
    for (int i = 0; i < elements.size(); i++) {
      int entry = next[elements.getInt(i)]++;
      entryDemands[entry] = owners.getInt(i);
      entryValues[entry] = values.getDouble(i);
    }
  }

  /** The item's elements that some demand values, each once. */
  int[] elementsOf(Item item) {
    List<String> covers = targets.isEmpty() ? List.of() : item.covers();
    int[] found = new int[covers.size() + (ids.isEmpty() ? 0 : 1)];
    for (int i = 0; i < covers.size(); i++) {
      found[i] = targets.getOrDefault(covers.get(i), -1);
    }
    if (!ids.isEmpty()) {
      found[covers.size()] = ids.getOrDefault(item.id(), -1);
    }
    Arrays.sort(found);
    int size = 0;
    for (int element : found) {
      if (element >= 0 && (size == 0 || element != found[size - 1])) {
        found[size++] = element;
      }
    }
    return size == 0 ? NO_ELEMENTS : size == found.length ? found : Arrays.copyOf(found, size);
  }

  SlotTracker newTracker(SlotSet[] slots) {
    int[] timesCovered = new int[entryDemands.length];
    return new SlotTracker() {
      @Override
      public void addGains(IndexedItem indexed, DemandGains gains) {
        for (int element : indexed.elements) {
          for (int entry = firstEntry[element]; entry < firstEntry[element + 1]; entry++) {
            if (timesCovered[entry] == 0) {
              gains.add(entryDemands[entry], entryValues[entry]);
            }
          }
        }
      }

      @Override
      public void update(IndexedItem indexed, int slot, int change) {
        for (int element : indexed.elements) {
          for (int entry = firstEntry[element]; entry < firstEntry[element + 1]; entry++) {
            if (slots[entryDemands[entry]].contains(slot)) {
              timesCovered[entry] += change;
            }
          }
        }
      }
    };
  }
}
