package dev.setlist.ladder;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What each way of choosing gains over today. The terminal, the reports and the API all show this.
 *
 * @param today null, with no rungs, if the scenario hides nothing; a note then names what to add
 */
public record Ladder(@Nullable Today today, List<Rung> rungs, List<String> notes) {
  /**
   * What the gains are measured against.
   *
   * @param name such as "your playlist"
   */
  public record Today(String policy, String name, double utility) {}

  /**
   * One way of choosing.
   *
   * @param action completes "If you"
   * @param utility null if the policy cannot run
   * @param gain as a share of today's utility; null if the policy cannot run or today's is 0
   * @param interval null if the audience is too small for one
   * @param figure the gain, for display
   * @param basis what the policy knew and what it was scored on, or else why it cannot run
   */
  public record Rung(
      String policy,
      String action,
      @Nullable Double utility,
      @Nullable Double gain,
      @Nullable Interval interval,
      String figure,
      String basis) {}

  /**
   * A 95% interval of a gain.
   *
   * @param resampled "days", "users" or "people"
   * @param text the interval and its method, for display
   */
  public record Interval(double low, double high, String resampled, String text) {}
}
