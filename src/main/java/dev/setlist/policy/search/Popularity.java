package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Gains;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What each of the most wanted items is worth to the average demand, by the hour of its arrival.
 * Without a clock, the run has 24 equal parts in place of hours. An hour's own figures count only
 * as far as they predict the other half of the draws.
 */
final class Popularity {
  private static final int HOURS = 24;
  private static final int SECONDS_IN_HOUR = 3_600;
  private static final int MAX_ITEMS = 5_000;

  /** Limits the steps times the items, which is what a first list may cost. */
  private static final int MAX_CHOICES = 200_000_000;

  /** The weights tried for the whole day's figures, each as a number of demands. */
  private static final double[] PRIORS = {1e12, 1e5, 3e4, 1e4, 3e3, 1e3, 300, 100, 30, 10, 3};

  private final Catalog catalog;
  private final byte[] hourOfStep;

  /** The most wanted items. */
  private final int[] items;

  /** By item, its position among the most wanted ones, or -1. */
  private final int[] ranks;

  /** By hour and rank. */
  private final double[][] worths = new double[HOURS][];

  /** By hour, the items in falling order of worth for each step that they fill. */
  private final int[][] orders = new int[HOURS][];

  /** The worths and the number of some demands, summed by hour. The last hour is the whole day. */
  private static final class Tally {
    final double[][] sums;
    final double[] demands = new double[HOURS + 1];

    Tally(int items) {
      sums = new double[HOURS + 1][items];
    }

    void add(int hour, Gains gains, int[] ranks) {
      demands[hour]++;
      demands[HOURS]++;
      for (int i = 0; i < gains.keys().length; i++) {
        int rank = ranks[gains.keys()[i]];
        if (rank >= 0) {
          sums[hour][rank] += gains.values()[i];
          sums[HOURS][rank] += gains.values()[i];
        }
      }
    }

    double[] estimate(int hour, double prior) {
      double[] means = new double[sums[hour].length];
      double share = prior / Math.max(1, demands[HOURS]);
      Arrays.setAll(
          means, rank -> (sums[hour][rank] + share * sums[HOURS][rank]) / (demands[hour] + prior));
      return means;
    }

    /** The squared error of the estimates for the other's demands, less a constant. */
    double errorOn(Tally other, double prior) {
      double error = 0;
      for (int hour = 0; hour < HOURS; hour++) {
        double[] means = estimate(hour, prior);
        for (int rank = 0; rank < means.length; rank++) {
          error += means[rank] * (means[rank] * other.demands[hour] - 2 * other.sums[hour][rank]);
        }
      }
      return error;
    }
  }

  Popularity(Scenario scenario, Draws draws) {
    catalog = scenario.catalog();
    double stepsInHour =
        scenario
            .clock()
            .map(clock -> SECONDS_IN_HOUR / clock.stepSeconds())
            .orElse((double) draws.steps / HOURS);
    hourOfStep = new byte[draws.steps];
    for (int step = 0; step < draws.steps; step++) {
      hourOfStep[step] = (byte) ((long) (step / stepsInHour) % HOURS);
    }
    items = mostWanted(scenario, draws);
    ranks = new int[catalog.size()];
    Arrays.fill(ranks, -1);
    IntStream.range(0, items.length).forEach(rank -> ranks[items[rank]] = rank);

    Tally all = new Tally(items.length);
    Tally[] halves = {new Tally(items.length), new Tally(items.length)};
    for (int i = 0; i < draws.offers.size(); i++) {
      Offer offer = draws.offers.get(i);
      all.add(hourOfStep[offer.arrival()], offer.gains(), ranks);
      halves[draws.halfOf(i)].add(hourOfStep[offer.arrival()], offer.gains(), ranks);
    }
    double prior = bestPrior(halves[0], halves[1]);
    for (int hour = 0; hour < HOURS; hour++) {
      set(hour, all.estimate(hour, prior));
    }
  }

  private Popularity(Popularity other) {
    catalog = other.catalog;
    hourOfStep = other.hourOfStep;
    items = other.items;
    ranks = other.ranks;
  }

  /** A copy in which each item's worth is multiplied by its factor. */
  Popularity times(IntToDoubleFunction factorOfItem) {
    Popularity scaled = new Popularity(this);
    for (int hour = 0; hour < HOURS; hour++) {
      double[] byRank = worths[hour].clone();
      Arrays.setAll(byRank, rank -> byRank[rank] * factorOfItem.applyAsDouble(items[rank]));
      scaled.set(hour, byRank);
    }
    return scaled;
  }

  private void set(int hour, double[] byRank) {
    worths[hour] = byRank;
    double[] forStep = new double[items.length];
    Arrays.setAll(forStep, rank -> byRank[rank] / catalog.get(items[rank]).duration());
    int[] order =
        Candidates.best(IntStream.range(0, items.length).toArray(), forStep, items.length);
    orders[hour] = IntStream.of(order).map(rank -> items[rank]).toArray();
  }

  private static int[] mostWanted(Scenario scenario, Draws draws) {
    Catalog catalog = scenario.catalog();
    double[] totals = new double[catalog.size()];
    for (Offer offer : draws.offers) {
      for (int i = 0; i < offer.size(); i++) {
        int item = offer.gains().keys()[i];
        totals[item] += offer.gains().values()[i] / catalog.get(item).duration();
      }
    }
    Set<String> pinned = scenario.pinnedItems();
    return Candidates.best(
        IntStream.range(0, totals.length)
            .filter(item -> totals[item] > 0 && !pinned.contains(catalog.get(item).id()))
            .toArray(),
        totals,
        Math.min(MAX_ITEMS, MAX_CHOICES / Math.max(1, draws.strides())));
  }

  private static double bestPrior(Tally one, Tally other) {
    double best = PRIORS[0];
    double leastError = Double.POSITIVE_INFINITY;
    for (double prior : PRIORS) {
      double error = one.errorOn(other, prior) + other.errorOn(one, prior);
      if (error < leastError) {
        leastError = error;
        best = prior;
      }
    }
    return best;
  }

  double worth(int item, int step) {
    return ranks[item] < 0 ? 0 : worths[hourOfStep[step]][ranks[item]];
  }

  /** The most wanted items at the step, in falling order of worth for each step that they fill. */
  int[] order(int step) {
    return orders[hourOfStep[step]];
  }
}
