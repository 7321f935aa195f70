package dev.setlist.utility.slots;

/** Tracks the demands with one kind of utility as items are placed and removed. */
interface SlotTracker {
  /** Adds what the item would give each of these demands, if that demand saw it. */
  void addGains(IndexedItem profile, DemandGains gains);

  /** Records a placement ({@code change} 1), or takes one back (-1). */
  void update(IndexedItem profile, int slot, int change);
}
