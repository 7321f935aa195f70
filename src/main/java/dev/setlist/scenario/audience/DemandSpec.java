package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A demand before its budget and arrival are drawn.
 *
 * @param utility if it is {@link Likes}, or {@link Scores} from 0 to 1, then the audience's {@code
 *     utility} field can turn it into another type
 * @param budget a fixed budget, or empty to draw one
 * @param stay when it is present, or null to draw that
 */
public record DemandSpec(
    String id, Utility utility, double weight, OptionalInt budget, @Nullable Stay stay) {
  /** The steps at which a demand with no budget arrives and is gone. */
  public record Stay(long arrival, long leaves) {}

  public DemandSpec {
    Objects.requireNonNull(id, "id");
    Objects.requireNonNull(utility, "utility");
    Limits.check("a weight", weight, 0, Limits.MAGNITUDE);
    Limits.check("a budget", budget.orElse(0), 0, Limits.STEPS);
  }

  public DemandSpec(String id, Utility utility, double weight, OptionalInt budget) {
    this(id, utility, weight, budget, null);
  }

  public DemandSpec(String id, Utility utility) {
    this(id, utility, 1, OptionalInt.empty());
  }

  DemandSpec withUtility(Utility other) {
    return new DemandSpec(id, other, weight, budget, stay);
  }
}
