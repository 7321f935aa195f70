package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** Finds the items worth trying at each step for a known audience. Nearby steps share a list. */
final class Candidates {
  private static final int MAX_ITEMS = 400;
  private static final int MAX_LISTS = 2_000;

  /** Limits the entries of offers that are summed, over all lists. */
  private static final long MAX_ENTRIES = 100_000_000;

  private Candidates() {}

  /**
   * By step, the items that gain most for each step that they fill, best first.
   *
   * @param offers in order of arrival
   */
  static IntFunction<int[]> of(List<Offer> offers, Scenario scenario, int steps) {
    Catalog catalog = scenario.catalog();
    Set<String> pinned = scenario.pinnedItems();
    long entries =
        offers.stream().mapToLong(each -> (long) each.size() * (each.end() - each.arrival())).sum();
    int length = (int) Math.max(steps / MAX_LISTS, entries / MAX_ENTRIES) + 1;
    int[][] lists = new int[steps / length + 1][];
    double[] gains = new double[catalog.size()];
    List<Offer> present = new ArrayList<>();
    int arrived = 0;
    for (int list = 0; list < lists.length; list++) {
      int from = list * length;
      int until = from + length;
      while (arrived < offers.size() && offers.get(arrived).arrival() < until) {
        present.add(offers.get(arrived++));
      }
      present.removeIf(offer -> offer.end() <= from);
      IntArrayList wanted = new IntArrayList();
      present.forEach(offer -> add(offer, from, until, gains, wanted));
      IntArrayList usable = new IntArrayList();
      for (int index : wanted.toIntArray()) {
        Item item = catalog.get(index);
        gains[index] /= item.duration();
        if (item.from() < until && from < item.until() && !pinned.contains(item.id())) {
          usable.add(index);
        }
      }
      lists[list] = best(usable.toIntArray(), gains, MAX_ITEMS);
      wanted.forEach(item -> gains[item] = 0);
    }
    return step -> lists[step / length];
  }

  private static void add(Offer offer, int from, int until, double[] gains, IntArrayList wanted) {
    int seen = Math.min(until, offer.end()) - Math.max(from, offer.arrival());
    for (int i = 0; i < offer.size(); i++) {
      int item = offer.gains().keys()[i];
      double gain = seen * offer.gains().values()[i];
      if (gains[item] == 0 && gain > 0) {
        wanted.add(item);
      }
      gains[item] += gain;
    }
  }

  /** Sorts the items by falling worth, and returns the first of them. */
  static int[] best(int[] items, double[] worths, int most) {
    IntArrays.mergeSort(items, (a, b) -> Double.compare(worths[b], worths[a]));
    return Arrays.copyOf(items, Math.min(most, items.length));
  }
}
