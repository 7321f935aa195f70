package dev.setlist.policy.online;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The chance that a demand is still there at each of the coming turns, by its budget and by what
 * {@link DepartureRates} has learned. A turn is a step at which an item is picked. Valid for one
 * pick.
 */
final class Attendance {
  private final DepartureRates.Hazards hazards;
  private final double[] budgetShares;
  private final long now;
  private final int[] turns;
  private final double servedShare;

  // By range of DepartureRates, then by turn. Each row is computed when it is first needed.
  private final double[] @Nullable [] byAge = new double[DepartureRates.RANGES][];
  private final double[] @Nullable [] byWait = new double[DepartureRates.RANGES][];

  /**
   * @param turns in how many steps each turn comes
   * @param servedShare the chance that a pick serves a given demand
   */
  Attendance(DepartureRates departures, long now, int[] turns, double servedShare) {
    hazards = departures.fit();
    budgetShares = departures.budgetShares();
    this.now = now;
    this.turns = turns;
    this.servedShare = servedShare;
  }

  /**
   * By turn: how many steps' worth of newcomers' gains will be on offer.
   *
   * @param kept the share of a gain that is left after each turn
   */
  double[] gathered(double kept) {
    double[] gathered = new double[turns.length];
    double left = 1;
    for (int turn = 1; turn < turns.length; turn++) {
      double steps = turns[turn] - turns[turn - 1];
      double stayed = (newcomer(turn - 1) * (steps + 1) + newcomer(turn) * (steps - 1)) / 2;
      gathered[turn] = gathered[turn - 1] + left * stayed;
      left *= kept;
    }
    return gathered;
  }

  /** The share of the demands that have no budget, or one too large to matter. */
  double shareWithoutBudget() {
    return budgetShares[DepartureRates.RANGES - 1];
  }

  private double newcomer(int turn) {
    return budgetShares[DepartureRates.range(turns[turn] + 1L)] * ofAge(0)[turn] * ofWait(0)[turn];
  }

  /**
   * Adds the gain to each turn, times the chance that the demand is still there.
   *
   * @return how much more the demand will gain later if its patience is renewed now, supposing that
   *     each pick that serves it brings this gain
   */
  double spread(OpenOffer demand, double gain, double[] worths) {
    double[] ofAge = ofAge(DepartureRates.range(now - demand.arrival));
    double[] waiting = ofWait(DepartureRates.range(now - demand.waitingSince()));
    double[] renewed = ofWait(0);
    double turnsAdded = 0;
    for (int turn = 0; turn < turns.length && turns[turn] < demand.budgetEnd - now; turn++) {
      worths[turn] += gain * ofAge[turn] * waiting[turn];
      turnsAdded += turn == 0 ? 0 : ofAge[turn] * (renewed[turn - 1] - waiting[turn]);
    }
    return gain * servedShare * Math.max(0, turnsAdded);
  }

  private double[] ofAge(int range) {
    double[] staying = byAge[range];
    if (staying == null) {
      staying = survival(hazards.byAge(), range);
      byAge[range] = staying;
    }
    return staying;
  }

  /** The chance that patience lasts to each turn, when picks serve the demand at random. */
  private double[] ofWait(int range) {
    double[] staying = byWait[range];
    if (staying != null) {
      return staying;
    }
    staying = new double[turns.length];
    byWait[range] = staying;
    Arrays.fill(staying, 1);
    if (hazards.impatient()) {
      // For range 0 this is the row being filled, of which only earlier turns are read.
      double[] renewed = ofWait(0);
      double[] unserved = survival(hazards.byWait(), range);
      for (int turn = 1; turn < turns.length; turn++) {
        double missed = 1;
        double served = 0;
        for (int first = 0; first < turn; first++) {
          served += missed * servedShare * unserved[first] * renewed[turn - first - 1];
          missed *= 1 - servedShare;
        }
        staying[turn] = served + missed * unserved[turn];
      }
    }
    return staying;
  }

  /** The chance of lasting to each turn, from the start of this range. */
  private double[] survival(double[] hazard, int range) {
    double[] staying = new double[turns.length];
    double chance = 1;
    long reached = DepartureRates.start(range);
    for (int turn = 0; turn < turns.length; turn++) {
      long target = DepartureRates.start(range) + turns[turn];
      while (reached < target) {
        int next = DepartureRates.range(reached + 1);
        long steps = Math.min(target, DepartureRates.end(next)) - reached;
        chance *= steps == 1 ? 1 - hazard[next] : StrictMath.pow(1 - hazard[next], (double) steps);
        reached += steps;
      }
      staying[turn] = chance;
    }
    return staying;
  }
}
