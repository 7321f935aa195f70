package dev.setlist.server.review;

import dev.setlist.constraint.Locks;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.BarredCounts;
import dev.setlist.policy.online.Breaches;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.policy.online.OutsidePolicy;
import dev.setlist.policy.online.SkippedEntries;
import dev.setlist.scenario.document.Revisions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the rules did in a finished run, and what can be made from it. {@link BarredCounts}
 * describes the counts.
 *
 * @param refill null unless the run is an edit of another
 * @param whyNoEdits null if it can be edited
 * @param whyNoNextWeek null if a run can follow it
 */
public record RuleReport(
    long picks,
    long picksTried,
    int items,
    List<Row> rules,
    BreachList breaches,
    List<Locked> locks,
    @Nullable Refill refill,
    @Nullable String whyNoEdits,
    @Nullable String whyNoNextWeek) {
  /**
   * One rule's counts.
   *
   * @param skipped the entries of the playlist that the rule made the policy pass over
   */
  public record Row(String sentence, long barredAt, long barred, long skipped) {}

  /** A locked pick. */
  public record Locked(long step, String item, String label) {}

  /**
   * How an edited run differs from the one before it.
   *
   * @param planned the picks of the earlier run
   * @param kept those that start at the same step in this one
   * @param placed this run's other picks, including the edits
   * @param silence how many more steps are silent
   */
  public record Refill(int planned, long kept, long placed, long silence) {}

  public static RuleReport of(RunSnapshot run) {
    Scenario scenario = run.finishedScenario();
    List<@Nullable Item> sequence = run.sequence();
    BarredCounts counts = BarredCounts.of(scenario, sequence);
    Map<String, Long> skipped = SkippedEntries.of(scenario, sequence.size());
    List<Row> rows = new ArrayList<>();
    for (BarredCounts.Count count : counts.rules()) {
      long entries = Objects.requireNonNullElse(skipped.remove(count.sentence()), 0L);
      rows.add(new Row(count.sentence(), count.barredAt(), count.barred(), entries));
    }
    skipped.forEach((sentence, entries) -> rows.add(new Row(sentence, 0, 0, entries)));
    Catalog catalog = scenario.catalog();
    return new RuleReport(
        counts.picks(),
        counts.picksTried(),
        counts.items(),
        rows,
        BreachList.of(Breaches.of(scenario, sequence, /* gapsAreSilent= */ true)),
        Locks.of(scenario).entrySet().stream()
            .map(
                lock ->
                    new Locked(
                        lock.getKey(),
                        lock.getValue(),
                        catalog.get(catalog.indexOf(lock.getValue())).label()))
            .toList(),
        EditedPolicy.isOne(run.policy()) ? refill(scenario, sequence) : null,
        whyNoEdits(run).orElse(null),
        whyNoNextWeek(run).orElse(null));
  }

  static Optional<String> whyNoEdits(RunSnapshot run) {
    return run.whyNotRepeatable().or(() -> EditedPolicy.whyNotFor(run.scenario()));
  }

  public static Optional<String> whyNoNextWeek(RunSnapshot run) {
    return OutsidePolicy.isOne(EditedPolicy.original(run.policy()))
        ? Optional.of("a program made this run's picks, so it must start the next week too")
        : run.whyNotRepeatable().or(() -> Revisions.whyNoneFollows(run.scenario()));
  }

  private static Refill refill(Scenario scenario, List<@Nullable Item> sequence) {
    List<@Nullable String> before = scenario.lists().getOrDefault(EditedPolicy.EARLIER, List.of());
    List<@Nullable String> after = EditedPolicy.listOf(sequence);
    Map<Long, Integer> earlier = EditedPolicy.startsOf(before, scenario.catalog());
    Map<Long, Integer> now = EditedPolicy.startsOf(after, scenario.catalog());
    long kept = now.entrySet().stream().filter(earlier.entrySet()::contains).count();
    int silence = (after.size() - now.size()) - (before.size() - earlier.size());
    return new Refill(earlier.size(), kept, now.size() - kept, Math.max(0, silence));
  }
}
