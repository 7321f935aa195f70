package dev.setlist.model;

import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One demand's stay and utility, given the picks that it sees. Runs, their reviews, bounds and
 * comparisons all get these figures here. Not thread-safe.
 */
public final class Visit {
  private final ToDoubleFunction<Item> scorer;

  /** Most visits are told their gains, and never need a set of their own. */
  private Set<Item> gainedFrom = Set.of();

  private Demand demand;
  private double utility;
  private int usefulItems;
  private long waitingSince;

  /**
   * Internal: starts a visit.
   *
   * @param scorer returns what an item adds before weight, and counts it as served if it adds any
   */
  public Visit(Demand demand, ToDoubleFunction<Item> scorer) {
    this.demand = demand;
    this.scorer = scorer;
    waitingSince = demand.arrival();
  }

  /** The demand's visit during a sequence, which has null where no item starts. */
  public static Visit of(Demand demand, List<@Nullable Item> sequence) {
    Set<Item> served = new LinkedHashSet<>();
    double[] value = {0};
    ToDoubleFunction<Item> byValue =
        item -> {
          double before = value[0];
          served.add(item);
          value[0] = demand.utility().value(served);
          if (value[0] <= before) {
            served.remove(item);
          }
          return value[0] - before;
        };
    return new Visit(demand, byValue).seeAll(sequence);
  }

  /** Internal: sees a whole sequence. */
  public Visit seeAll(List<@Nullable Item> sequence) {
    return seeAll(demand.slotsBefore(sequence.size()), step -> sequence.get((int) step));
  }

  /** Internal: sees the items that start at these rising steps, until it leaves. */
  public Visit seeAll(LongStream steps, LongFunction<@Nullable Item> itemAt) {
    PrimitiveIterator.OfLong each = steps.iterator();
    while (each.hasNext()) {
      long step = each.nextLong();
      if (step >= end()) {
        break;
      }
      Item item = itemAt.apply(step);
      if (item != null) {
        see(step, item);
      }
    }
    return this;
  }

  /**
   * Internal: sees an item start. An id gains once, though a pool may hold it again.
   *
   * @return what the item adds, before weight
   */
  public double see(long step, Item item) {
    double gain = gainedFrom.contains(item) ? 0 : scorer.applyAsDouble(item);
    if (gain > 0) {
      gainedFrom = gainedFrom.isEmpty() ? new ObjectLinkedOpenHashSet<>(4) : gainedFrom;
      gainedFrom.add(item);
      count(step + item.duration(), demand.weight() * gain, gain);
    }
    return gain;
  }

  /** Internal: sees an item start whose gain, with weight, is already known. */
  public void see(long step, Item item, double gain) {
    count(step + item.duration(), gain, gain / demand.weight());
  }

  private void count(long itemEnd, double gain, double unweighted) {
    utility += gain;
    usefulItems += gain > 0 ? 1 : 0;
    if (Demand.renewsPatience(unweighted)) {
      waitingSince = itemEnd;
    }
  }

  /** Internal: the demand is gone from this step on. */
  public void dismiss(long step) {
    demand = demand.leavingAt(step);
  }

  /** Internal: continues a stored visit. First let it see {@link #gainedFrom} again. */
  public void resume(double savedUtility, int savedUsefulItems, long savedWaitingSince) {
    utility = savedUtility;
    usefulItems = savedUsefulItems;
    waitingSince = savedWaitingSince;
  }

  /** Internal: the items that the scorer has found a gain for, in order. */
  public Set<Item> gainedFrom() {
    return Collections.unmodifiableSet(gainedFrom);
  }

  /** Internal: its arrival, or else the step after the last item that renewed its patience. */
  public long waitingSince() {
    return waitingSince;
  }

  /** Internal: the demand, without the end that its patience sets. */
  public Demand demand() {
    return demand;
  }

  /** The step from which it is gone unless it gains again, or {@link Long#MAX_VALUE}. */
  public long end() {
    return Math.min(demand.end(), patienceEnd());
  }

  private long patienceEnd() {
    OptionalInt patience = demand.patience();
    return patience.isPresent() ? waitingSince + patience.getAsInt() : Long.MAX_VALUE;
  }

  /** How the demand fares if it gains nothing more. */
  public Outcome outcome() {
    Demand asItLeaves = patienceEnd() < demand.end() ? demand.impatientAt(patienceEnd()) : demand;
    return new Outcome(asItLeaves, utility, usefulItems, null);
  }
}
