package dev.setlist.policy.online;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import org.jspecify.annotations.Nullable;

/** The gains that one demand currently offers. The engine extends it with the demand's actor. */
public class OpenOffer {
  int[] items = Gains.NONE.keys();
  double[] gains = Gains.NONE.values();

  /**
   * What policies know of the demand. If {@link Demand#told} is present, its utility is that one,
   * and may not be the truth.
   */
  public final Demand told;

  /** The step at which the demand arrived. */
  public final long arrival;

  /**
   * The step at which the budget runs out, or {@link Long#MAX_VALUE}. The demand may leave earlier.
   */
  public final long budgetEnd;

  private long waitingSince;

  /** The board's copy of the wait, or null if the offer is not on the board. */
  @Nullable Waits waits;

  /** The number of this offer on the board, or -1 if it is not on the board. */
  int number = -1;

  /** The position at which the search for a free one goes on. */
  int nextFree;

  /** What {@link Learner} knows of the demand, if it is not told the truth. */
  @Nullable Profile profile;

  public OpenOffer(Demand told) {
    this.told = told;
    arrival = told.arrival();
    budgetEnd = told.budgetEnd();
    waitingSince = arrival;
  }

  /** Its arrival, or else the step after the last item that it gained from, as far as is known. */
  public final long waitingSince() {
    return waitingSince;
  }

  public final void waitFrom(long step) {
    waitingSince = step;
    if (waits != null) {
      waits.update(this);
    }
  }
}
