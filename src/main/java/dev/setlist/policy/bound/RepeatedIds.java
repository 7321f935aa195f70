package dev.setlist.policy.bound;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Prepares the bound of a scenario whose pool sees some ids more than once. A demand gains from an
 * id only once, so one item that is at least as good as each of them can stand for them all.
 */
final class RepeatedIds {
  private RepeatedIds() {}

  /** One item for each id: as short, as long available and with as many targets as any of them. */
  static List<Item> merge(List<Item> items) {
    Map<String, Item> merged = new LinkedHashMap<>();
    items.forEach(item -> merged.merge(item.id(), item, RepeatedIds::merge));
    return List.copyOf(merged.values());
  }

  private static Item merge(Item first, Item again) {
    if (!first.allGroups().equals(again.allGroups())
        || !Objects.equals(first.vector(), again.vector())) {
      throw new BadInputException(
          "there is no bound, because the id "
              + Spelling.quote(first.id())
              + " comes again with other groups or another vector");
    }
    return first
        .withCovers(
            Stream.concat(first.covers().stream(), again.covers().stream()).distinct().toList())
        .withDuration(Math.min(first.duration(), again.duration()))
        .availableFrom(Math.min(first.from(), again.from()))
        .availableUntil(Math.max(first.until(), again.until()));
  }

  /** Rules count the original items differently, so the merged ones are bounded without any. */
  static Scenario withoutRules(List<Item> merged) {
    return Scenario.builder(Model.FUNCTION_ARRIVING).items(merged).build();
  }
}
