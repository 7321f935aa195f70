package dev.setlist.engine.live.admission;

import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.protocol.Posted;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import java.util.List;
import java.util.Objects;

/** What an item that is posted to a function-arriving run must meet. */
public final class ItemCheck extends AdmissionCheck<Item> {
  private final ItemRegistry registry;

  public ItemCheck(Conditions run, ItemRegistry registry) {
    super("item", run);
    this.registry = registry;
  }

  @Override
  String idOf(Item item) {
    return item.id();
  }

  @Override
  List<Item> find(String id) {
    return registry.find(id, run.step());
  }

  @Override
  Item validate(Posted<Item> posted) {
    Item item = posted.value();
    if (posted.timed()) {
      requireNotPassed(item.id(), "from", item.from());
    }
    Limits.check("from", item.from(), 0, run.step() + Limits.STEPS);
    vectorLength = DemandRegistry.vectorLengthWith(item.vector(), vectorLength);
    if (registry.size() + accepted.size() >= run.max()) {
      throw new BadInputException(
              "a run takes " + run.max() + " items, apart from those that have reached a pool")
          .asTooLarge();
    }
    reserve(Footprint.ofPostedItem(item), "give it a pool");
    return posted.timed() || run.step() == 0 ? item : item.availableFrom(run.step());
  }

  @Override
  boolean isRetry(Posted<Item> posted, Item known) {
    Item item = posted.value();
    return (!posted.timed() || item.from() == known.from())
        && item.until() == known.until()
        && item.duration() == known.duration()
        && item.label().equals(known.label())
        && item.covers().equals(known.covers())
        && item.allGroups().equals(known.allGroups())
        && Objects.equals(item.vector(), known.vector());
  }
}
