package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One listener, viewer or intent: a utility, and the steps at which it pays attention. Immutable.
 */
public final class Demand {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long LATEST_ARRIVAL = Long.MAX_VALUE / 2;
  private static final int UNLIMITED = Integer.MAX_VALUE;

  /** A gain before weight must exceed this to renew a demand's patience. */
  private static final double NOTICEABLE_GAIN = 1e-12;

  private final String id;
  private final Utility utility;
  private final @Nullable Utility told;
  private final long arrival;
  private final int budget;
  private final double weight;
  private final int @Nullable [] ownSlots;
  private final Leaving leaving;

  /**
   * What policies are not told.
   *
   * @param impatientAt the step at which its patience ran out in a run
   */
  private record Leaving(long step, int patience, long impatientAt) {
    static final Leaving NONE = new Leaving(NEVER, UNLIMITED, NEVER);
  }

  private Demand(
      String id,
      Utility utility,
      @Nullable Utility told,
      long arrival,
      int budget,
      double weight,
      int @Nullable [] ownSlots,
      Leaving leaving) {
    this.id = requireNonNull(id);
    this.utility = requireNonNull(utility);
    this.told = told;
    this.arrival = Limits.check("arrival", arrival, 0, LATEST_ARRIVAL);
    this.budget = budget;
    this.weight = Limits.check("weight", weight, 0, Limits.MAGNITUDE);
    this.ownSlots = ownSlots;
    this.leaving = leaving;
  }

  /** A demand of weight 1 that is served for {@code budget} steps from step 0. */
  public static Demand of(String id, int budget, Utility utility) {
    Limits.check("budget", budget, 0, Limits.STEPS);
    return new Demand(id, utility, null, 0, budget, 1, null, Leaving.NONE);
  }

  /** A demand that stays until it leaves. Say when with {@link #leavingAt}. */
  public static Demand withoutBudget(String id, Utility utility) {
    return new Demand(id, utility, null, 0, UNLIMITED, 1, null, Leaving.NONE);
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
    return new Demand(id, utility, null, 0, sorted.length, 1, sorted, Leaving.NONE);
  }

  public Demand arrivingAt(long step) {
    if (ownSlots != null) {
      throw new BadInputException("a demand with slots has no arrival");
    }
    return new Demand(id, utility, told, step, budget, weight, null, leaving);
  }

  /**
   * The demand is gone from this step on, whatever is left of its budget. Policies are not told.
   */
  public Demand leavingAt(long step) {
    return with(
        new Leaving(
            Limits.check("leaves", step, 0, NEVER), leaving.patience(), leaving.impatientAt()));
  }

  /**
   * The demand leaves after this many steps in a row that give it nothing. Policies are not told.
   */
  public Demand withPatience(int steps) {
    Limits.check("patience", steps, 0, Limits.STEPS);
    return with(new Leaving(leaving.step(), steps, NEVER));
  }

  /** The demand as an {@link Outcome} has it, if its patience ran out at this step. */
  public Demand impatientAt(long step) {
    return with(new Leaving(leaving.step(), leaving.patience(), step));
  }

  private Demand with(Leaving other) {
    return new Demand(id, utility, told, arrival, budget, weight, ownSlots, other);
  }

  public Demand withWeight(double weight) {
    return new Demand(id, utility, told, arrival, budget, weight, ownSlots, leaving);
  }

  /**
   * Policies see the gains of this utility in place of the demand's own. Only its own is scored,
   * and renews its patience.
   */
  public Demand withTold(Utility shown) {
    return new Demand(
        id, utility, requireNonNull(shown), arrival, budget, weight, ownSlots, leaving);
  }

  /** What policies are told of its tastes, unless that is the truth. */
  public Optional<Utility> told() {
    return Optional.ofNullable(told);
  }

  /** Internal: a copy whose policies are told the truth. */
  public Demand withoutTold() {
    return told == null
        ? this
        : new Demand(id, utility, null, arrival, budget, weight, ownSlots, leaving);
  }

  /** Internal: a copy whose utility is what policies are told. */
  public Demand withoutTruth() {
    return told == null
        ? this
        : new Demand(id, told, told, arrival, budget, weight, ownSlots, leaving);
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

  public boolean hasBudget() {
    return budget != UNLIMITED;
  }

  /**
   * How many steps or slots it intends to stay, or {@link Integer#MAX_VALUE} if it has no budget.
   */
  public int budget() {
    return budget;
  }

  /** The step at which its budget runs out, or {@link Long#MAX_VALUE} if it has no budget. */
  public long budgetEnd() {
    return hasBudget() ? arrival + budget : NEVER;
  }

  /** Whether it has neither a budget nor a step at which it leaves. */
  public boolean isOpenEnded() {
    return !hasBudget() && leaving.step() == NEVER;
  }

  public OptionalLong leaves() {
    return leaving.step() == NEVER ? OptionalLong.empty() : OptionalLong.of(leaving.step());
  }

  public OptionalInt patience() {
    return leaving.patience() == UNLIMITED
        ? OptionalInt.empty()
        : OptionalInt.of(leaving.patience());
  }

  /** Whether a gain of this size, before weight, renews a demand's patience. */
  public static boolean renewsPatience(double gain) {
    return gain > NOTICEABLE_GAIN;
  }

  public double weight() {
    return weight;
  }

  public boolean hasOwnSlots() {
    return ownSlots != null;
  }

  /** The slots that it sees if its patience holds, in rising order. */
  public int[] slots() {
    if (ownSlots != null) {
      return ownSlots.clone();
    }
    return IntStream.range(Math.toIntExact(arrival), Math.toIntExact(end())).toArray();
  }

  /** The items of a sequence that it sees. */
  public Set<Item> served(List<@Nullable Item> sequence) {
    Set<Item> served = new LinkedHashSet<>();
    after(sequence)
        .slotsBefore(sequence.size())
        .forEach(slot -> served.add(sequence.get((int) slot)));
    served.remove(null);
    return served;
  }

  /** The demand as an {@link Outcome} has it after this sequence. */
  public Demand after(List<@Nullable Item> sequence) {
    return patience().isPresent() ? Visit.of(this, sequence).outcome().demand() : this;
  }

  /** Internal: the slots before this one that it sees if its patience holds. */
  public LongStream slotsBefore(long limit) {
    return ownSlots != null
        ? IntStream.of(ownSlots).asLongStream().filter(slot -> slot < limit)
        : LongStream.range(arrival, Math.min(end(), limit));
  }

  /** Internal: what policies may know of the demand when it arrives. */
  public Demand asTold() {
    return (leaving.equals(Leaving.NONE) ? this : with(Leaving.NONE)).withoutTruth();
  }

  /** One past the last slot that it sees if its patience holds, or 0 if it sees none. */
  public long end() {
    if (ownSlots != null) {
      return budget == 0 ? 0 : ownSlots[budget - 1] + 1L;
    }
    long end = Math.min(Math.min(budgetEnd(), leaving.step()), leaving.impatientAt());
    return end > arrival && leaving.patience() > 0 ? end : 0;
  }

  /** How many steps or slots it sees if its patience holds. */
  public long steps() {
    return ownSlots != null ? budget : Math.max(0, end() - arrival);
  }

  /** Whether patience ends its stay before its budget or its {@code leaves} would. */
  boolean isImpatient() {
    long goneFrom = leaving.patience() == 0 ? arrival : leaving.impatientAt();
    return goneFrom < Math.min(budgetEnd(), leaving.step());
  }

  @Override
  public String toString() {
    return id;
  }
}
