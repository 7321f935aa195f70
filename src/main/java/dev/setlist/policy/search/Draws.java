package dev.setlist.policy.search;

import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.utility.tracking.GainTrackers;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Some other draws of a scenario's audience, taken together. They are split into two halves, so
 * that what is estimated on one half can be tested on the other.
 */
final class Draws {
  /** A list is fitted to so many strides at most. After them it starts again. */
  private static final int MAX_STRIDES = 200_000;

  private static final int MAX_DRAWS = 16;

  /** Pairs of a demand and an item that it wants. No draw is begun once there are so many. */
  private static final long ENOUGH_PAIRS = 1_000_000;

  /** A draw is cut short at so many. */
  private static final long MAX_PAIRS = 10_000_000;

  private record Drawn(Offer offer, int draw) {}

  /** In order of arrival. */
  final List<Offer> offers;

  final int steps;

  /** See {@link Strides}. */
  final int stride;

  private final BitSet secondHalf = new BitSet();

  Draws(Scenario scenario, IntFunction<Iterable<Demand>> source, Runnable throwIfCancelled) {
    GainTrackers trackers = new GainTrackers(scenario.catalog());
    stride = Strides.of(scenario.catalog());
    int maxSteps = MAX_STRIDES * stride;
    List<Drawn> all = new ArrayList<>();
    Set<Long> fingerprints = new HashSet<>();
    long pairs = 0;
    for (int draw = 0; draw < MAX_DRAWS && pairs < ENOUGH_PAIRS; draw++) {
      int before = all.size();
      long fingerprint = 0;
      Iterator<Demand> demands = source.apply(draw).iterator();
      while (pairs < MAX_PAIRS && demands.hasNext()) {
        throwIfCancelled.run();
        Demand demand = demands.next().withoutTold();
        if (Offer.isSeen(demand, maxSteps)) {
          Offer offer = Offer.of(demand, maxSteps, trackers);
          all.add(new Drawn(offer, draw));
          pairs += Math.max(1, offer.size());
          fingerprint = fingerprint(fingerprint, offer);
        }
      }
      // A source with few draws, such as a log, repeats them. They would vouch for their own noise.
      if (!fingerprints.add(fingerprint)) {
        all.subList(before, all.size()).clear();
        break;
      }
    }
    all.sort(Comparator.comparingInt(drawn -> drawn.offer().arrival()));
    offers = all.stream().map(Drawn::offer).toList();
    steps =
        Math.min(
            maxSteps,
            scenario.length().orElse(offers.stream().mapToInt(Offer::end).max().orElse(0)));
    for (int i = 0; i < all.size(); i++) {
      int number = fingerprints.size() > 1 ? all.get(i).draw() : HashCommon.murmurHash3(i);
      secondHalf.set(i, (number & 1) == 1);
    }
  }

  private static long fingerprint(long sofar, Offer offer) {
    long times = (long) offer.arrival() * MAX_STRIDES + offer.end();
    return HashCommon.murmurHash3(sofar + times) + Arrays.hashCode(offer.gains().keys());
  }

  /** The number of strides that hold all steps. */
  int strides() {
    return (steps + stride - 1) / stride;
  }

  /** Offers from all through the run, with about so many pairs at most. */
  List<Offer> sample(int pairs) {
    long gap = offers.stream().mapToLong(Offer::size).sum() / pairs + 1;
    return IntStream.range(0, offers.size())
        .filter(i -> i % gap == 0)
        .mapToObj(offers::get)
        .toList();
  }

  /** The half, 0 or 1, of the offer at this position. */
  int halfOf(int offer) {
    return secondHalf.get(offer) ? 1 : 0;
  }
}
