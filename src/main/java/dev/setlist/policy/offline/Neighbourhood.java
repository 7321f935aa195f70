package dev.setlist.policy.offline;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.spi.Matroid;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The moves of a local search on one assignment. A move that does not improve is taken back. */
final class Neighbourhood {
  /** A smaller relative improvement is treated as a rounding error. */
  private static final double MIN_IMPROVEMENT = 1e-9;

  private static final int FARTHEST_SWAP = 128;
  private static final long MAX_DEEP_TRIALS = 100_000_000;

  private final List<Candidate> candidates;
  private final Assignment assignment;
  private final SlotGains tally;
  private final double threshold;
  private final BooleanSupplier hurried;
  private long trials;
  private long trialLimit;

  /**
   * @param candidates with their worth alone as bound, largest first
   */
  Neighbourhood(
      List<Candidate> candidates, Assignment assignment, double utility, BooleanSupplier hurried) {
    this.hurried = hurried;
    this.candidates = candidates;
    this.assignment = assignment;
    this.tally = assignment.tally();
    this.threshold = MIN_IMPROVEMENT * utility;
  }

  /** Tries an exchange of up to {@code depth} pairs at every slot. Returns whether any improved. */
  boolean exchange(int depth) {
    trialLimit = depth == 1 ? Long.MAX_VALUE : trials + MAX_DEEP_TRIALS;
    boolean improved = false;
    for (int slot = 0; slot < assignment.slots() && !hurried.getAsBoolean(); slot++) {
      improved |= enter(slot, depth, 0);
    }
    return improved;
  }

  /** Tries letting two slots trade their items, which single exchanges cannot do. */
  boolean swap() {
    boolean improved = false;
    for (int a = 0; a < assignment.slots() && !hurried.getAsBoolean(); a++) {
      for (int b = a + 1; b < Math.min(assignment.slots(), a + FARTHEST_SWAP); b++) {
        IndexedItem first = assignment.at(a);
        IndexedItem second = assignment.at(b);
        double change = -take(a) - take(b) + put(second, a) + put(first, b);
        if (change > threshold) {
          improved = true;
        } else {
          assignment.clear(a);
          assignment.clear(b);
          restore(first, a);
          restore(second, b);
        }
      }
    }
    return improved;
  }

  private boolean enter(int slot, int depth, double changeSoFar) {
    IndexedItem occupant = assignment.at(slot);
    double change = changeSoFar - take(slot);
    double laterGains = candidates.isEmpty() ? 0 : (depth - 1) * candidates.get(0).bound();
    for (Candidate candidate : candidates) {
      if (change + candidate.bound() + laterGains <= threshold) {
        break;
      }
      if (++trials > trialLimit) {
        throw new BadInputException(
            "this scenario is too large for so deep a search; use local-search-1");
      }
      // Whatever else has to go can only lower the total, so this bounds the move.
      if (change + tally.gain(candidate.profile(), slot) + laterGains > threshold
          && makeRoom(candidate.profile(), slot, depth, change)) {
        return true;
      }
    }
    restore(occupant, slot);
    return false;
  }

  /** Tries each way to remove the items that block this one, and then places it. */
  private boolean makeRoom(IndexedItem profile, int slot, int depth, double change) {
    Item item = profile.item();
    if (assignment.admits(item)) {
      return complete(profile, slot, depth, change);
    }
    int own = assignment.slotOf(item);
    Matroid full =
        assignment.matroids().stream()
            .filter(matroid -> !matroid.admits(item))
            .findFirst()
            .orElse(null);
    for (int other = 0; other < assignment.slots(); other++) {
      IndexedItem member = assignment.at(other);
      boolean bars =
          own == Assignment.NOWHERE
              ? member != null && full != null && full.makesRoom(member.item(), item)
              : other == own;
      if (bars) {
        if (makeRoom(profile, slot, depth, change - take(other))) {
          return true;
        }
        restore(member, other);
      }
    }
    return false;
  }

  private boolean complete(IndexedItem profile, int slot, int depth, double changeSoFar) {
    double gain = put(profile, slot);
    boolean improved = gain > 0 && changeSoFar + gain > threshold;
    for (int next = slot + 1; depth > 1 && !improved && next < assignment.slots(); next++) {
      improved = enter(next, depth - 1, changeSoFar + gain);
    }
    if (!improved) {
      assignment.clear(slot);
    }
    return improved;
  }

  /** Frees the slot, and returns the utility lost. */
  private double take(int slot) {
    IndexedItem profile = assignment.clear(slot);
    return profile == null ? 0 : tally.gain(profile, slot);
  }

  private double put(@Nullable IndexedItem profile, int slot) {
    double gain = profile == null ? 0 : tally.gain(profile, slot);
    restore(profile, slot);
    return gain;
  }

  private void restore(@Nullable IndexedItem profile, int slot) {
    if (profile != null) {
      assignment.place(profile, slot);
    }
  }
}
