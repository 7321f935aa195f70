package dev.setlist.utility.slots;

/** A sparse vector of what one item would add to each demand. */
final class DemandGains {
  private final double[] gains;
  private final int[] demands;
  private int size;

  DemandGains(int demandCount) {
    gains = new double[demandCount];
    demands = new int[demandCount];
  }

  void clear() {
    while (size > 0) {
      gains[demands[--size]] = 0;
    }
  }

  void add(int demand, double gain) {
    if (gain > 0) {
      if (gains[demand] == 0) {
        demands[size++] = demand;
      }
      gains[demand] += gain;
    }
  }

  int size() {
    return size;
  }

  int demand(int entry) {
    return demands[entry];
  }

  double gain(int entry) {
    return gains[demands[entry]];
  }
}
