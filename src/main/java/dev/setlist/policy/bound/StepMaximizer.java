package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/**
 * Sells each step to the item whose prices, summed over the demands that see the step, are highest
 * after tolls. No sequence is worth more than the takings, the fees and the refund of tolls.
 */
final class StepMaximizer {
  /** A bid further below the best than so many times the softness gets no share of the step. */
  private static final double WIDEST_GAP = 9;

  /**
   * A demand starts or stops seeing steps.
   *
   * @param last whether it sees no later step
   */
  private record Event(long step, boolean comes, int demand, boolean last) {}

  /** A demand between its first step and its last. */
  private record Bidder(Envelope envelope, double[] plays) {}

  /**
   * @param steps how many steps any demand sees
   * @param work about how many numbers the round went through
   */
  record Round(double bound, long steps, long work) {}

  private final List<Event> events = new ArrayList<>();
  private final ConstraintPrices tolls;
  private final double[] plays;

  /** The items that a demand present has a price for, with their bids after tolls. */
  private final int[] live;

  private final double[] bids;
  private final int[] places;
  private final int[] bidders;
  private final int[] close;
  private final double[] odds;
  private int liveCount;

  StepMaximizer(List<Demand> demands, int items, ConstraintPrices tolls) {
    this.tolls = tolls;
    plays = new double[items];
    live = new int[items];
    bids = new double[items];
    places = new int[items];
    bidders = new int[items];
    close = new int[items];
    odds = new double[items];
    for (int index = 0; index < demands.size(); index++) {
      Demand demand = demands.get(index);
      if (demand.hasOwnSlots()) {
        for (int slot : demand.slots()) {
          addStay(index, slot, slot + 1L, demand.end());
        }
      } else {
        addStay(index, demand.arrival(), demand.end(), demand.end());
      }
    }
    events.sort(Comparator.comparingLong(Event::step).thenComparing(Event::comes));
  }

  private void addStay(int demand, long from, long to, long end) {
    events.add(new Event(from, true, demand, false));
    events.add(new Event(to, false, demand, to == end));
  }

  /** How often each item was placed in the latest round. */
  double[] plays() {
    return plays;
  }

  /**
   * Goes through all steps once.
   *
   * @param envelopes asked for each demand's when it first comes
   * @param softness how close bids must be to share a step, which makes the plays change smoothly
   *     with the prices. The bound is that of the best bids all the same.
   * @param leaving hears each demand's plays once it has gone
   */
  Round hold(
      IntFunction<Envelope> envelopes, double softness, BiConsumer<Envelope, double[]> leaving) {
    Arrays.fill(plays, 0);
    Int2ObjectOpenHashMap<Bidder> present = new Int2ObjectOpenHashMap<>();
    double bound = tolls.refund();
    long step = 0;
    long steps = 0;
    long work = plays.length;
    for (Event event : events) {
      if (event.step() > step && liveCount > 0) {
        bound += sell((double) (event.step() - step), softness);
        steps += event.step() - step;
        work += liveCount;
      }
      step = event.step();
      Bidder bidder = present.get(event.demand());
      if (bidder == null) {
        Envelope envelope = envelopes.apply(event.demand());
        bidder = new Bidder(envelope, new double[envelope.items.length]);
        present.put(event.demand(), bidder);
        bound += envelope.fee;
      }
      count(bidder, event.comes() ? 1 : -1);
      work += 2L * bidder.plays().length;
      if (event.last()) {
        present.remove(event.demand());
        leaving.accept(bidder.envelope(), bidder.plays());
      }
    }
    return new Round(bound, steps, work);
  }

  private void count(Bidder bidder, int sign) {
    Envelope envelope = bidder.envelope();
    for (int position = 0; position < envelope.items.length; position++) {
      int item = envelope.items[position];
      bidder.plays()[position] -= sign * plays[item];
      if (bidders[item] == 0) {
        places[item] = liveCount;
        live[liveCount] = item;
        bids[liveCount++] = -tolls.charged[item];
      }
      int place = places[item];
      bids[place] += sign * envelope.prices[position];
      bidders[item] += sign;
      if (bidders[item] == 0) {
        live[place] = live[--liveCount];
        bids[place] = bids[liveCount];
        places[live[place]] = place;
      }
    }
  }

  /** Sells so many steps that the same demands see, and returns the takings. */
  private double sell(double steps, double softness) {
    double best = 0;
    int closeCount = 0;
    double floor = -WIDEST_GAP * softness;
    for (int place = 0; place < liveCount; place++) {
      if (bids[place] > floor) {
        close[closeCount++] = place;
        if (bids[place] > best) {
          best = bids[place];
          floor = best - WIDEST_GAP * softness;
        }
      }
    }
    if (softness > 0) {
      // A step may stay empty, which is a bid of 0.
      double all = nearness(best / softness);
      for (int i = 0; i < closeCount; i++) {
        odds[i] = nearness((best - bids[close[i]]) / softness);
        all += odds[i];
      }
      for (int i = 0; i < closeCount; i++) {
        plays[live[close[i]]] += steps * odds[i] / all;
      }
    }
    return steps * best;
  }

  /** Falls much as e to the -gap does, at less cost, and is 0 from the widest gap on. */
  private static double nearness(double gap) {
    double root = gap < WIDEST_GAP ? 1 - gap / WIDEST_GAP : 0;
    double squared = root * root;
    return squared * squared * squared * squared;
  }
}
