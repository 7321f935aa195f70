package dev.setlist.server.review;

import dev.setlist.policy.online.Breach;
import java.util.List;

/**
 * Breaches in order of time.
 *
 * @param first up to 200 of them
 */
public record BreachList(int total, List<Breach> first) {
  private static final int MAX_LISTED = 200;

  static BreachList of(List<Breach> all) {
    return new BreachList(all.size(), all.stream().limit(MAX_LISTED).toList());
  }
}
