package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.utility.Likes;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A demand before its budget and arrival are drawn.
 *
 * @param utility if it is {@link Likes}, or {@link Scores} from 0 to 1, then the audience's {@code
 *     utility} field can turn it into another type
 * @param budget a fixed budget, or empty to draw one
 * @param stay when it is present, or null to draw that
 * @param person the same for all visits of one person, who is then recognised alike on each
 * @param told what is known of its tastes, or null if that is all of them
 */
public record DemandSpec(
    String id,
    Utility utility,
    double weight,
    OptionalInt budget,
    @Nullable Stay stay,
    String person,
    @Nullable Utility told) {
  /** What is known of someone of whom nothing is. */
  static final Utility STRANGER = Likes.of();

  /** The steps at which a demand with no budget arrives and is gone. */
  public record Stay(long arrival, long leaves) {}

  public DemandSpec {
    Objects.requireNonNull(id, "id");
    Objects.requireNonNull(utility, "utility");
    Objects.requireNonNull(person, "person");
    Limits.check("a weight", weight, 0, Limits.MAGNITUDE);
    Limits.check("a budget", budget.orElse(0), 0, Limits.STEPS);
  }

  public DemandSpec(
      String id, Utility utility, double weight, OptionalInt budget, @Nullable Stay stay) {
    this(id, utility, weight, budget, stay, id, null);
  }

  public DemandSpec(String id, Utility utility, double weight, OptionalInt budget) {
    this(id, utility, weight, budget, null);
  }

  public DemandSpec(String id, Utility utility) {
    this(id, utility, 1, OptionalInt.empty());
  }

  DemandSpec withUtility(Utility other) {
    return new DemandSpec(id, other, weight, budget, stay, person, told);
  }

  DemandSpec withTold(@Nullable Utility known) {
    return new DemandSpec(id, utility, weight, budget, stay, person, known);
  }

  /** One visit of a person who has these tastes. */
  DemandSpec visiting(String visitor, int number, Stay when) {
    return new DemandSpec(
        visitor + "#" + number, utility, weight, OptionalInt.empty(), when, visitor, told);
  }

  /** A copy whose tastes are only what is known of this one's. */
  DemandSpec asKnown() {
    return told == null ? this : withUtility(told).withTold(null);
  }

  /** Changes the utility, and in the same way what is known of it. */
  DemandSpec mapUtilities(Function<DemandSpec, Utility> utilityOf) {
    return withUtility(utilityOf.apply(this))
        .withTold(told == null || told.equals(STRANGER) ? told : utilityOf.apply(asKnown()));
  }
}
