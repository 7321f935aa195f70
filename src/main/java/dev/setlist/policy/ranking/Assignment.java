package dev.setlist.policy.ranking;

import dev.setlist.model.Item;
import dev.setlist.spi.Matroid;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A feasible ranking that is being built: at most one item in a slot, and one slot for an item. */
public final class Assignment {
  public static final int NOWHERE = -1;

  private final @Nullable IndexedItem[] occupants;
  private final Object2IntOpenHashMap<String> slotsById = new Object2IntOpenHashMap<>(16, 0.25f);
  private final List<Matroid> matroids;
  private final SlotGains slotGains;

  public Assignment(RankingProblem problem) {
    occupants = new IndexedItem[problem.slots()];
    matroids = problem.newMatroids();
    slotGains = problem.demandIndex().newSlotGains();
  }

  public int slots() {
    return occupants.length;
  }

  /** How many items are placed. */
  public int size() {
    return slotsById.size();
  }

  public @Nullable IndexedItem at(int slot) {
    return occupants[slot];
  }

  /** The slot of the item with this id, or {@link #NOWHERE}. */
  public int slotOf(Item item) {
    return slotsById.getOrDefault(item.id(), NOWHERE);
  }

  /** The marginal gains given this ranking. Callers must only read them. */
  public SlotGains slotGains() {
    return slotGains;
  }

  public List<Matroid> matroids() {
    return matroids;
  }

  /** Whether the item could be placed in a free slot. */
  public boolean admits(Item item) {
    for (Matroid matroid : matroids) {
      if (!matroid.admits(item)) {
        return false;
      }
    }
    return slotOf(item) == NOWHERE;
  }

  /** Places an admitted item in a free slot. */
  public void place(IndexedItem indexed, int slot) {
    occupants[slot] = indexed;
    slotsById.put(indexed.item().id(), slot);
    matroids.forEach(matroid -> matroid.add(indexed.item()));
    slotGains.add(indexed, slot);
  }

  /** Frees a slot, and returns what was in it. */
  public @Nullable IndexedItem clear(int slot) {
    IndexedItem indexed = occupants[slot];
    if (indexed != null) {
      occupants[slot] = null;
      slotsById.removeInt(indexed.item().id());
      matroids.forEach(matroid -> matroid.remove(indexed.item()));
      slotGains.remove(indexed, slot);
    }
    return indexed;
  }

  /** Replaces all placements with these. */
  public void reset(List<@Nullable IndexedItem> ranking) {
    for (int slot = 0; slot < occupants.length; slot++) {
      clear(slot);
    }
    for (int slot = 0; slot < ranking.size(); slot++) {
      IndexedItem indexed = ranking.get(slot);
      if (indexed != null) {
        place(indexed, slot);
      }
    }
  }

  /** A copy of the slots' contents. */
  public List<@Nullable IndexedItem> ranking() {
    return Arrays.asList(occupants.clone());
  }
}
