package dev.setlist.server.review;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.RulesAtStep;
import dev.setlist.spi.Phrases;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An item that could take a pick's place.
 *
 * @param rule the first rule that bars it after the picks before that step, or null
 */
public record Replacement(String item, String label, int duration, @Nullable String rule) {
  private static final int MAX_LISTED = 20;

  /** The first available items that match a search. Those that no rule bars come first. */
  public static List<Replacement> find(RunSnapshot run, long step, String words) {
    Scenario scenario = run.finishedScenario();
    if (step >= run.until()) {
      throw new BadInputException(Phrases.format("step: the run has %,d steps", run.until()));
    }
    RulesAtStep rules = new RulesAtStep(scenario);
    run.sequence().subList(0, (int) step).forEach(rules::advance);
    Set<String> pinned = scenario.pinnedItems();
    Search search = new Search(words);
    return run.itemsAt(step).stream()
        .filter(item -> !pinned.contains(item.id()) && search.matches(item))
        .sorted(Comparator.comparing(item -> !rules.allows(item)))
        .limit(MAX_LISTED)
        .map(
            item ->
                new Replacement(
                    item.id(),
                    item.label(),
                    item.duration(),
                    rules.allows(item) ? null : rules.barring(item).sentence()))
        .toList();
  }
}
