package dev.setlist.model;

import org.jspecify.annotations.Nullable;

/**
 * How one demand fared.
 *
 * @param utility what it got, times its weight
 * @param usefulItems how many placements added to its utility
 * @param failure why it was withdrawn early, if its utility function failed
 */
public record Outcome(Demand demand, double utility, int usefulItems, @Nullable String failure) {
  /** How many steps or slots the demand saw. */
  public long steps() {
    return demand.steps();
  }

  /** Whether the demand's patience cut its stay short. */
  public boolean impatient() {
    return demand.isImpatient();
  }
}
