package dev.setlist.utility;

import dev.setlist.model.Item;
import dev.setlist.spi.ServedSet;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.BitSet;
import java.util.List;

/** The served set of a coverage utility: the targets that are still open. */
final class CoverageSet implements ServedSet {
  private final Object2IntOpenHashMap<String> positions;
  private final BitSet reached = new BitSet();

  /** Keeps a target that an item lists twice from counting twice. */
  private final BitSet counted = new BitSet();

  private final double worthOfTarget;

  CoverageSet(Coverage utility) {
    List<String> targets = utility.targets();
    positions = new Object2IntOpenHashMap<>(targets.size());
    positions.defaultReturnValue(-1);
    targets.forEach(target -> positions.put(target, positions.size()));
    worthOfTarget = 1.0 / Math.max(1, targets.size());
  }

  @Override
  public double gain(Item item) {
    counted.clear();
    mark(item, counted);
    counted.andNot(reached);
    return counted.cardinality() * worthOfTarget;
  }

  @Override
  public void add(Item item) {
    mark(item, reached);
  }

  private void mark(Item item, BitSet marks) {
    for (String target : item.covers()) {
      int position = positions.getInt(target);
      if (position >= 0) {
        marks.set(position);
      }
    }
  }

  @Override
  public double value() {
    return reached.cardinality() * worthOfTarget;
  }
}
