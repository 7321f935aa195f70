package dev.setlist.cli;

import dev.setlist.constraint.Shortfall;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Breach;
import dev.setlist.policy.online.Breaches;
import dev.setlist.policy.online.SkippedEntries;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says what the rules made a run skip, and where it falls short of them. */
final class RuleFindings {
  private static final int MAX_SHORTFALLS = 5;

  private RuleFindings() {}

  static List<String> of(Scenario scenario, List<@Nullable Item> sequence) {
    List<String> lines = new ArrayList<>();
    Map<String, Long> skipped = SkippedEntries.of(scenario, sequence.size());
    if (!skipped.isEmpty()) {
      lines.add(
          Phrases.format(
              "skipped entries: %,d, counting each round of the playlist. `setlist check` names the"
                  + " breaches in the list as it is. By rule:",
              skipped.values().stream().mapToLong(Long::longValue).sum()));
      skipped.forEach((rule, count) -> lines.add(counted(count, rule)));
    }
    if (scenario.pool().isEmpty() && Shortfall.total(scenario, sequence, 0) > 0) {
      List<Breach> shortfalls =
          Breaches.of(scenario, sequence, /* gapsAreSilent= */ true).stream()
              .filter(breach -> breach.cause() != null)
              .toList();
      shortfalls.stream()
          .limit(MAX_SHORTFALLS)
          .forEach(
              each ->
                  lines.add(
                      "shortfall from " + each.time() + ": " + each.rule() + ". " + why(each)));
      if (shortfalls.size() > MAX_SHORTFALLS) {
        lines.add("more spans fall short; `setlist check` lists them all");
      }
    }
    return lines;
  }

  static String counted(long count, String rule) {
    return Phrases.format("%,7d  %s", count, rule);
  }

  static String why(Breach breach) {
    return breach.detail() + (breach.cause() == null ? "" : ". " + breach.cause()) + ".";
  }
}
