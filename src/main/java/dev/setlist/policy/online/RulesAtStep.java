package dev.setlist.policy.online;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a scenario's rules allowed at a past step, found by replaying the picks before it. */
public final class RulesAtStep {
  private final Scenario scenario;
  private final Rules rules;

  /**
   * Replays the picks.
   *
   * @param scenario has no pool, and lists every item that was placed
   * @param before the picks from step 0 on
   */
  public RulesAtStep(Scenario scenario, Iterator<Pick> before) {
    this.scenario = scenario;
    this.rules = new Rules(scenario);
    IntStream.range(0, scenario.catalog().size()).forEach(rules::itemAdded);
    before.forEachRemaining(
        pick -> {
          Item item = pick.item();
          rules.advance(item == null ? Rule.NONE : scenario.catalog().indexOf(item.id()));
        });
  }

  /** Whether the item could start at the step. */
  public boolean allows(Item item) {
    return rules.test(scenario.catalog().indexOf(item.id()));
  }

  /** The first constraint that bars the item. It is empty if only {@code repeats} does. */
  public Optional<AnyConstraint> barring(Item item) {
    int position = rules.firstBarring(scenario.catalog().indexOf(item.id()));
    return position < 0 ? Optional.empty() : Optional.of(scenario.allConstraints().get(position));
  }
}
