package dev.setlist.utility;

import dev.setlist.model.Item;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** Maps items to the targets that they cover, and targets to items. Immutable. */
final class CoverIndex {
  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private final int[][] targetsByItem;
  private final int[][] itemsByTarget;

  CoverIndex(List<Item> items) {
    numbers.defaultReturnValue(-1);
    targetsByItem = new int[items.size()][];
    List<IntArrayList> coverers = new ArrayList<>();
    IntArrayList targets = new IntArrayList();
    for (int item = 0; item < targetsByItem.length; item++) {
      targets.clear();
      for (String name : items.get(item).covers()) {
        int target = numbers.computeIfAbsent(name, absent -> coverers.size());
        if (target == coverers.size()) {
          coverers.add(new IntArrayList());
        }
        IntArrayList others = coverers.get(target);
        boolean listedTwice = !others.isEmpty() && others.getInt(others.size() - 1) == item;
        if (!listedTwice) {
          others.add(item);
          targets.add(target);
        }
      }
      targetsByItem[item] = targets.toIntArray();
    }
    itemsByTarget = coverers.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
  }

  /** The target's number, or -1 if no item covers it. */
  int numberOf(String target) {
    return numbers.getInt(target);
  }

  int[] targetsOf(int item) {
    return targetsByItem[item];
  }

  int[] itemsCovering(int target) {
    return itemsByTarget[target];
  }
}
