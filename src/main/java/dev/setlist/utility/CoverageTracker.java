package dev.setlist.utility;

import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Tracks coverage by counting, for each item, the uncovered targets that it reaches. Over a
 * demand's whole stay it visits each pair of a target and an item twice.
 */
final class CoverageTracker implements GainTracker {
  private final Coverage function;
  private final double worthOfTarget;
  private final CoverIndex index;
  private final IntOpenHashSet openTargets = new IntOpenHashSet();
  private final Int2IntOpenHashMap positions = new Int2IntOpenHashMap();
  private int[] items = {};
  private int[] openCounts = {};
  private int reached;

  CoverageTracker(Coverage function, double weight, CoverIndex index) {
    this.function = function;
    this.worthOfTarget = weight / Math.max(1, function.targets().size());
    this.index = index;
  }

  @Override
  public Gains offer() {
    if (worthOfTarget == 0) {
      return Gains.NONE;
    }
    positions.defaultReturnValue(-1);
    IntArrayList offered = new IntArrayList();
    IntArrayList counts = new IntArrayList();
    for (String name : function.targets()) {
      int target = index.numberOf(name);
      if (target >= 0) {
        openTargets.add(target);
        for (int item : index.itemsCovering(target)) {
          int position = positions.putIfAbsent(item, offered.size());
          if (position < 0) {
            offered.add(item);
            counts.add(1);
          } else {
            counts.elements()[position]++;
          }
        }
      }
    }
    items = offered.toIntArray();
    openCounts = counts.toIntArray();
    double[] gains = new double[items.length];
    Arrays.setAll(gains, position -> openCounts[position] * worthOfTarget);
    return new Gains(items, gains);
  }

  @Override
  public Gains serve(int served) {
    BitSet changed = new BitSet();
    for (int target : index.targetsOf(items[served])) {
      if (openTargets.remove(target)) {
        reached++;
        for (int item : index.itemsCovering(target)) {
          int position = positions.get(item);
          openCounts[position]--;
          changed.set(position);
        }
      }
    }
    changed.clear(served);
    int[] keys = changed.stream().toArray();
    double[] gains = new double[keys.length];
    Arrays.setAll(gains, i -> openCounts[keys[i]] * worthOfTarget);
    return new Gains(keys, gains);
  }

  @Override
  public double utility() {
    return reached * worthOfTarget;
  }
}
