package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a scenario's rules allowed at a past step, found by replaying the picks before it. */
public final class RulesAtStep {
  private final Catalog catalog;
  private final boolean hasPool;
  private final Rules rules;

  /**
   * @param scenario lists every item that was placed
   */
  public RulesAtStep(Scenario scenario) {
    hasPool = scenario.pool().isPresent();
    Scenario own = hasPool ? scenario.withEmptyPool() : scenario;
    catalog = own.catalog();
    rules = new Rules(own);
    IntStream.range(0, catalog.size()).forEach(rules::itemAdded);
  }

  /** Moves on by one step, at which this item starts. */
  public void advance(@Nullable Item item) {
    rules.advance(item == null ? Rule.NONE : indexOf(item));
  }

  public boolean allows(Item item) {
    return rules.test(indexOf(item));
  }

  /** The first rule that bars an item that is available, but not allowed. */
  public BarringRule barring(Item item) {
    return rules.barringRule(indexOf(item));
  }

  /** In a pool, another object with the same id is a new item, which replaces the earlier one. */
  @SuppressWarnings("ReferenceEquality")
  private int indexOf(Item item) {
    int index = catalog.indexOf(item.id());
    if (!hasPool || (index >= 0 && catalog.get(index) == item)) {
      return index;
    }
    if (index >= 0) {
      rules.itemRemoved(index);
    } else {
      index = catalog.size();
    }
    catalog.put(index, item, index);
    rules.itemAdded(index);
    return index;
  }
}
