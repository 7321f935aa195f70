package dev.setlist.utility.slots;

import java.util.Arrays;

/**
 * The marginal gains of (item, slot) pairs, given the pairs added so far.
 *
 * <p>Any set of pairs may be added, feasible or not: a demand is served the items in the pairs
 * whose slots it sees. Not thread-safe.
 */
public final class SlotGains {
  /** Receives the gain of each demand. */
  @FunctionalInterface
  public interface GainListener {
    /** The demand at this position of {@link DemandIndex#demands} would gain this much. */
    void gains(int demand, double gain);
  }

  private final SlotSet[] slotSets;
  private final SlotTracker[] trackers;
  private final DemandGains gains;

  SlotGains(SlotSet[] slotSets, SlotTracker[] trackers) {
    this.slotSets = slotSets;
    this.trackers = trackers;
    this.gains = new DemandGains(slotSets.length);
  }

  public void add(IndexedItem indexed, int slot) {
    for (SlotTracker tracker : trackers) {
      tracker.update(indexed, slot, 1);
    }
  }

  public void remove(IndexedItem indexed, int slot) {
    for (SlotTracker tracker : trackers) {
      tracker.update(indexed, slot, -1);
    }
  }

  /**
   * Fills in the item's gain in every slot. Returns false, and leaves the array unchanged, if no
   * demand would gain from it.
   */
  public boolean gains(IndexedItem indexed, double[] bySlot) {
    computeGains(indexed);
    if (gains.size() == 0) {
      return false;
    }
    Arrays.fill(bySlot, 0);
    // Prefixes are summed from the back. Nothing is subtracted, so a zero gain stays exact.
    for (int entry = 0; entry < gains.size(); entry++) {
      SlotSet slots = slotSets[gains.demand(entry)];
      if (slots.listed() == null && slots.end() > 0) {
        bySlot[slots.end() - 1] += gains.gain(entry);
      }
    }
    double suffixSum = 0;
    for (int slot = bySlot.length - 1; slot >= 0; slot--) {
      suffixSum += bySlot[slot];
      bySlot[slot] = suffixSum;
    }
    for (int entry = 0; entry < gains.size(); entry++) {
      int[] listed = slotSets[gains.demand(entry)].listed();
      for (int i = 0; listed != null && i < listed.length; i++) {
        bySlot[listed[i]] += gains.gain(entry);
      }
    }
    return true;
  }

  public double gain(IndexedItem indexed, int slot) {
    return gain(indexed, slot, (demand, gain) -> {});
  }

  /** Returns the item's gain in one slot, and reports each demand's share to the listener. */
  public double gain(IndexedItem indexed, int slot, GainListener listener) {
    computeGains(indexed);
    double sum = 0;
    for (int entry = 0; entry < gains.size(); entry++) {
      if (slotSets[gains.demand(entry)].contains(slot)) {
        sum += gains.gain(entry);
        listener.gains(gains.demand(entry), gains.gain(entry));
      }
    }
    return sum;
  }

  /** What the item would add if every demand that sees this slot or a later one saw the item. */
  public double gainFrom(IndexedItem indexed, int slot) {
    computeGains(indexed);
    double sum = 0;
    for (int entry = 0; entry < gains.size(); entry++) {
      sum += slotSets[gains.demand(entry)].end() > slot ? gains.gain(entry) : 0;
    }
    return sum;
  }

  private void computeGains(IndexedItem indexed) {
    gains.clear();
    for (SlotTracker tracker : trackers) {
      tracker.addGains(indexed, gains);
    }
  }
}
