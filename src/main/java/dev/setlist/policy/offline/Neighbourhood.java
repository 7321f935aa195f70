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

/** The moves of a local search on one assignment. A move that does not improve is undone. */
final class Neighbourhood {
  /** A smaller relative improvement is treated as a rounding error. */
  private static final double MIN_IMPROVEMENT = 1e-9;

  private static final int MAX_SWAP_DISTANCE = 128;
  private static final long MAX_DEEP_TRIALS = 100_000_000;

  private final List<Candidate> candidates;
  private final Assignment assignment;
  private final SlotGains slotGains;
  private final double threshold;
  private final BooleanSupplier stopRequested;
  private long trials;
  private long trialLimit;

  /**
   * @param candidates sorted by bound, largest first; each bound is the item's gain on an empty
   *     ranking
   */
  Neighbourhood(
      List<Candidate> candidates,
      Assignment assignment,
      double utility,
      BooleanSupplier stopRequested) {
    this.stopRequested = stopRequested;
    this.candidates = candidates;
    this.assignment = assignment;
    this.slotGains = assignment.slotGains();
    this.threshold = MIN_IMPROVEMENT * utility;
  }

  /** Tries an exchange of up to {@code depth} pairs at every slot. Returns whether any improved. */
  boolean exchange(int depth) {
    trialLimit = depth == 1 ? Long.MAX_VALUE : trials + MAX_DEEP_TRIALS;
    boolean improved = false;
    for (int slot = 0; slot < assignment.slots() && !stopRequested.getAsBoolean(); slot++) {
      improved |= enter(slot, depth, 0);
    }
    return improved;
  }

  /** Tries swapping the items of two slots, which single exchanges cannot do. */
  boolean swap() {
    boolean improved = false;
    for (int a = 0; a < assignment.slots() && !stopRequested.getAsBoolean(); a++) {
      for (int b = a + 1; b < Math.min(assignment.slots(), a + MAX_SWAP_DISTANCE); b++) {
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
      // Removing more items can only lower the total, so this is an upper bound on the move.
      if (change + slotGains.gain(candidate.indexed(), slot) + laterGains > threshold
          && makeRoom(candidate.indexed(), slot, depth, change)) {
        return true;
      }
    }
    restore(occupant, slot);
    return false;
  }

  /** Tries each way to remove the items that block this one, and then places it. */
  private boolean makeRoom(IndexedItem indexed, int slot, int depth, double change) {
    Item item = indexed.item();
    if (assignment.admits(item)) {
      return complete(indexed, slot, depth, change);
    }
    int own = assignment.slotOf(item);
    Matroid full =
        assignment.matroids().stream()
            .filter(matroid -> !matroid.admits(item))
            .findFirst()
            .orElse(null);
    for (int other = 0; other < assignment.slots(); other++) {
      IndexedItem occupant = assignment.at(other);
      boolean blocks =
          own == Assignment.NOWHERE
              ? occupant != null && full != null && full.makesRoom(occupant.item(), item)
              : other == own;
      if (blocks) {
        if (makeRoom(indexed, slot, depth, change - take(other))) {
          return true;
        }
        restore(occupant, other);
      }
    }
    return false;
  }

  private boolean complete(IndexedItem indexed, int slot, int depth, double changeSoFar) {
    double gain = put(indexed, slot);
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
    IndexedItem indexed = assignment.clear(slot);
    return indexed == null ? 0 : slotGains.gain(indexed, slot);
  }

  private double put(@Nullable IndexedItem indexed, int slot) {
    double gain = indexed == null ? 0 : slotGains.gain(indexed, slot);
    restore(indexed, slot);
    return gain;
  }

  private void restore(@Nullable IndexedItem indexed, int slot) {
    if (indexed != null) {
      assignment.place(indexed, slot);
    }
  }
}
