package dev.setlist.spi;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The state that a policy needs to resume after a restart. The names of its entries are stored. */
public record SavedState(Map<String, double[]> numbers, Map<String, List<@Nullable Item>> items) {
  public static SavedState empty() {
    return new SavedState(new TreeMap<>(), new TreeMap<>());
  }

  /** Stores a copy of the values. */
  public SavedState put(String name, double... values) {
    numbers.put(name, values.clone());
    return this;
  }

  public SavedState put(String name, Stream<@Nullable Item> values) {
    items.put(name, values.toList());
    return this;
  }

  public double number(String name) {
    return numbersOf(name)[0];
  }

  public double[] numbersOf(String name) {
    return requireNonNull(numbers.get(name), name).clone();
  }

  /** Copies stored numbers into an array of the same length. */
  public void copy(String name, double[] into) {
    System.arraycopy(numbersOf(name), 0, into, 0, into.length);
  }

  public List<@Nullable Item> itemsOf(String name) {
    return requireNonNull(items.get(name), name);
  }

  /** Whether there are numbers of this name. A state from an earlier release may lack some. */
  public boolean has(String name) {
    return numbers.containsKey(name);
  }
}
