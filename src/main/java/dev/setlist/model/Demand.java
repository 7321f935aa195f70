package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One listener, viewer or intent: a utility, and the steps at which it pays attention. Immutable.
 */
public final class Demand {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long LATEST_ARRIVAL = Long.MAX_VALUE / 2;

  private final String id;
  private final Utility utility;
  private final long arrival;
  private final int budget;
  private final long leaves;
  private final double weight;
  private final int @Nullable [] ownSlots;

  private Demand(
      String id,
      Utility utility,
      long arrival,
      int budget,
      long leaves,
      double weight,
      int @Nullable [] ownSlots) {
    this.id = requireNonNull(id);
    this.utility = requireNonNull(utility);
    this.arrival = Limits.check("arrival", arrival, 0, LATEST_ARRIVAL);
    this.budget = (int) Limits.check("budget", budget, 0, Limits.STEPS);
    this.leaves = Limits.check("leaves", leaves, 0, NEVER);
    this.weight = Limits.check("weight", weight, 0, Limits.MAGNITUDE);
    this.ownSlots = ownSlots;
  }

  /** A demand of weight 1 that is served for {@code budget} steps from step 0. */
  public static Demand of(String id, int budget, Utility utility) {
    return new Demand(id, utility, 0, budget, NEVER, 1, null);
  }

  /** A demand that sees just these slots. For item-arriving scenarios. */
  public static Demand inSlots(String id, int[] slots, Utility utility) {
    int[] sorted = slots.clone();
    Arrays.sort(sorted);
    for (int i = 0; i < sorted.length; i++) {
      Limits.check("a slot", sorted[i], 0, Limits.STEPS - 1);
      if (i > 0 && sorted[i] == sorted[i - 1]) {
        throw new BadInputException("slot " + sorted[i] + " is listed twice");
      }
    }
    return new Demand(id, utility, 0, sorted.length, NEVER, 1, sorted);
  }

  public Demand arrivingAt(long step) {
    if (ownSlots != null) {
      throw new BadInputException("a demand with slots has no arrival");
    }
    return new Demand(id, utility, step, budget, leaves, weight, null);
  }

  /**
   * The demand is gone from this step on, whatever is left of its budget. Policies are not told.
   */
  public Demand leavingAt(long step) {
    return new Demand(id, utility, arrival, budget, step, weight, ownSlots);
  }

  public Demand withWeight(double weight) {
    return new Demand(id, utility, arrival, budget, leaves, weight, ownSlots);
  }

  public String id() {
    return id;
  }

  public Utility utility() {
    return utility;
  }

  public long arrival() {
    return arrival;
  }

  /** How many steps or slots it intends to stay. */
  public int budget() {
    return budget;
  }

  public OptionalLong leaves() {
    return leaves == NEVER ? OptionalLong.empty() : OptionalLong.of(leaves);
  }

  public double weight() {
    return weight;
  }

  public boolean hasOwnSlots() {
    return ownSlots != null;
  }

  /** The slots that it sees, in rising order. */
  public int[] slots() {
    if (ownSlots != null) {
      return ownSlots.clone();
    }
    return IntStream.range(Math.toIntExact(arrival), Math.toIntExact(end())).toArray();
  }

  /** The items of a sequence that it sees. */
  public Set<Item> served(List<@Nullable Item> sequence) {
    IntStream seen =
        ownSlots != null
            ? IntStream.of(ownSlots)
            : IntStream.range(
                (int) Math.min(arrival, sequence.size()), (int) Math.min(end(), sequence.size()));
    return seen.takeWhile(slot -> slot < sequence.size())
        .mapToObj(sequence::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** One past the last slot that it sees, or 0 if it sees none. */
  public long end() {
    if (ownSlots != null) {
      return budget == 0 ? 0 : ownSlots[budget - 1] + 1L;
    }
    long end = Math.min(arrival + budget, leaves);
    return end > arrival ? end : 0;
  }

  @Override
  public String toString() {
    return id;
  }
}
