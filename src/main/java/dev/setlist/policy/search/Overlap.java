package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;

import dev.setlist.model.Catalog;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.tracking.GainTrackers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the items that add little beside better ones, as when two cover the same targets. Demands
 * that all arrive at once are served greedily, and each item keeps the share of its worth that was
 * left when its turn came.
 */
final class Overlap {
  private static final int MAX_PICKS = 200;

  /** Limits the gains that trackers may have to compute again. */
  private static final long MAX_GAINS = 3_000_000;

  private record Served(GainTracker tracker, Gains gains, int stay) {}

  private final List<Served> demands = new ArrayList<>();

  /** By item, the sum of its gains. */
  private final double[] totals;

  private long gainsComputed;

  private Overlap(List<Offer> offers, Catalog catalog) {
    totals = new double[catalog.size()];
    GainTrackers trackers = new GainTrackers(catalog);
    for (Offer offer : offers) {
      if (offer.size() > 0) {
        GainTracker tracker = trackers.track(offer.demand());
        Gains gains = tracker.offer();
        demands.add(new Served(tracker, gains, offer.end() - offer.arrival()));
        for (int i = 0; i < gains.keys().length; i++) {
          totals[gains.keys()[i]] += gains.values()[i];
        }
      }
    }
  }

  /** By item, the share of its worth that it keeps. */
  static double[] sharesKept(List<Offer> offers, Catalog catalog) {
    Overlap overlap = new Overlap(offers, catalog);
    double[] alone = overlap.totals.clone();
    double[] atTurn = new double[alone.length];
    long step = 0;
    for (int pick = 0; pick < MAX_PICKS && overlap.gainsComputed < MAX_GAINS; pick++) {
      int item = overlap.best(catalog);
      if (item == NONE) {
        break;
      }
      atTurn[item] = overlap.totals[item];
      overlap.serve(item, step);
      step += catalog.get(item).duration();
    }
    double[] shares = new double[alone.length];
    Arrays.setAll(
        shares,
        item -> alone[item] > 0 ? Math.max(atTurn[item], overlap.totals[item]) / alone[item] : 1);
    return shares;
  }

  private int best(Catalog catalog) {
    int best = NONE;
    double most = 0;
    for (int item = 0; item < totals.length; item++) {
      double forStep = totals[item] / catalog.get(item).duration();
      if (forStep > most) {
        most = forStep;
        best = item;
      }
    }
    return best;
  }

  private void serve(int item, long step) {
    for (Served demand : demands) {
      int[] items = demand.gains().keys();
      double[] gains = demand.gains().values();
      int position = step < demand.stay() ? IntArrayList.wrap(items).indexOf(item) : -1;
      if (position >= 0 && gains[position] > 0) {
        gainsComputed += items.length;
        Gains changes = changes(demand, position);
        for (int i = 0; i < changes.keys().length; i++) {
          int other = changes.keys()[i];
          totals[items[other]] -= gains[other] - changes.values()[i];
          gains[other] = changes.values()[i];
        }
      }
    }
    totals[item] = 0;
  }

  private static Gains changes(Served demand, int position) {
    try {
      return demand.tracker().serve(position);
    } catch (RuntimeException failure) {
      Offer.passOver(failure);
      return Gains.NONE;
    }
  }
}
