package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.utility.Modular;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The envelope of likes, scores and coverage. These count each element (an item id or a target)
 * once. A share of an element's worth is added to the price of every item that has the element, and
 * the rest to the constant.
 */
final class ElementEnvelope extends Envelope {
  private final Demand demand;

  /** Null for coverage, whose targets all have the same worth. */
  private final @Nullable Modular modular;

  private final List<String> names;

  /** The items that have element e are at the positions links[firstLink[e] .. firstLink[e + 1]]. */
  private final int[] firstLink;

  private final int[] links;
  private final double[] shares;
  private final float[] speeds;

  private ElementEnvelope(
      Demand demand, List<String> names, int[] items, int[] firstLink, int[] links) {
    super(items);
    this.demand = demand;
    modular = demand.utility() instanceof Modular utility ? utility : null;
    this.names = names;
    this.firstLink = firstLink;
    this.links = links;
    shares = new double[names.size()];
    speeds = new float[names.size()];
  }

  /**
   * @param itemsOf the indexes of the items that have each named element
   */
  static ElementEnvelope of(Demand demand, List<String> names, Function<String, IntList> itemsOf) {
    Int2IntOpenHashMap positions = new Int2IntOpenHashMap();
    positions.defaultReturnValue(-1);
    IntArrayList items = new IntArrayList();
    IntArrayList links = new IntArrayList();
    int[] firstLink = new int[names.size() + 1];
    for (int element = 0; element < names.size(); element++) {
      IntList found = itemsOf.apply(names.get(element));
      for (int i = 0; i < found.size(); i++) {
        int position = positions.putIfAbsent(found.getInt(i), items.size());
        links.add(position < 0 ? items.size() : position);
        if (position < 0) {
          items.add(found.getInt(i));
        }
      }
      firstLink[element + 1] = links.size();
    }
    return new ElementEnvelope(demand, names, items.toIntArray(), firstLink, links.toIntArray());
  }

  @Override
  void makeExactAt(Set<Item> served) {
    Set<String> met = new HashSet<>();
    served.forEach(item -> met.addAll(modular != null ? List.of(item.id()) : item.covers()));
    Arrays.setAll(shares, element -> met.contains(names.get(element)) ? 0 : 1);
    reprice();
  }

  @Override
  void improve(double[] plays, GradientStep step) {
    for (int element = 0; element < shares.length; element++) {
      double times = 0;
      for (int link = firstLink[element]; link < firstLink[element + 1]; link++) {
        times += plays[links[link]];
      }
      shares[element] = step.share(shares[element], 1 - times, speeds, element);
    }
    reprice();
  }

  /** The ids or targets that the utility counts. */
  List<String> names() {
    return names;
  }

  /** The price of the element at this position of {@link #names}. */
  double price(int element) {
    return worth(element) * shares[element];
  }

  private double worth(int element) {
    return demand.weight() * (modular != null ? modular.worth(element) : 1.0 / shares.length);
  }

  private void reprice() {
    Arrays.fill(prices, 0);
    constant = 0;
    for (int element = 0; element < shares.length; element++) {
      double worth = worth(element);
      constant += worth * (1 - shares[element]);
      for (int link = firstLink[element]; link < firstLink[element + 1]; link++) {
        prices[links[link]] += worth * shares[element];
      }
    }
  }
}
