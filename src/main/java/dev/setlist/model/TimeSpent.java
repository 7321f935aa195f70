package dev.setlist.model;

/**
 * How long the demands that have left stayed.
 *
 * @param steps the steps that they saw, summed
 * @param impatient how many had their stay cut short by their patience
 */
public record TimeSpent(long steps, long impatient) {
  public static final TimeSpent NONE = new TimeSpent(0, 0);

  public TimeSpent plus(Outcome outcome) {
    return new TimeSpent(steps + outcome.steps(), impatient + (outcome.impatient() ? 1 : 0));
  }
}
