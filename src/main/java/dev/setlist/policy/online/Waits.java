package dev.setlist.policy.online;

import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * When each open offer's demand arrived, and since when it has waited. A plan reads them all at
 * each step, and in a crowd one array is many times as quick to read as the offers.
 */
final class Waits {
  /** Receives one demand's {@link OpenOffer#arrival} and {@link OpenOffer#waitingSince()}. */
  @FunctionalInterface
  interface Visitor {
    void accept(long arrival, long waitingSince);
  }

  private static final long CLOSED = Long.MIN_VALUE;

  /** The two steps of each offer, by its number. Numbers are given out without gaps. */
  private long[] steps = {};

  private int size;

  /** Call it once the offer has its number. */
  void open(OpenOffer demand) {
    size = Math.max(size, 2 * demand.number + 2);
    steps = LongArrays.grow(steps, size);
    steps[2 * demand.number] = demand.arrival;
    demand.waits = this;
    update(demand);
  }

  void update(OpenOffer demand) {
    steps[2 * demand.number + 1] = demand.waitingSince();
  }

  /** Call it while the offer still has its number. */
  void close(OpenOffer demand) {
    steps[2 * demand.number] = CLOSED;
    demand.waits = null;
  }

  /** Visits the open offers, in no fixed order. */
  void forEach(Visitor visitor) {
    for (int at = 0; at < size; at += 2) {
      if (steps[at] != CLOSED) {
        visitor.accept(steps[at], steps[at + 1]);
      }
    }
  }
}
