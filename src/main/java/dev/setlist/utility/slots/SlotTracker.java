package dev.setlist.utility.slots;

/** Tracks the demands with one kind of utility as items are placed and removed. */
interface SlotTracker {
  /** Adds what the item would give each of these demands, if that demand saw it. */
  void addGains(IndexedItem indexed, DemandGains gains);

  /** Records a placement ({@code change} is 1) or a removal (-1). */
  void update(IndexedItem indexed, int slot, int change);
}
