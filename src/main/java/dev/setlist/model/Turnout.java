package dev.setlist.model;

/**
 * Counts the demands that have left.
 *
 * @param unserved how many of them got nothing
 * @param failed how many were withdrawn because their utility function failed
 */
public record Turnout(long demands, long unserved, long failed) {
  public static final Turnout NONE = new Turnout(0, 0, 0);

  public Turnout plus(Outcome outcome) {
    return new Turnout(
        demands + 1,
        unserved + (outcome.utility() > 0 ? 0 : 1),
        failed + (outcome.failure() == null ? 0 : 1));
  }
}
