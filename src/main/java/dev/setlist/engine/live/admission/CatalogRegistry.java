package dev.setlist.engine.live.admission;

import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.pool.NumberedItem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The items of a run without a pool. They join the catalog that all policies share, and stay in it.
 */
public final class CatalogRegistry extends ItemRegistry {
  /** An item's number is its catalog index. */
  public record Saved(List<NumberedItem> posted, List<Deletion> deletions) {}

  private final Catalog catalog;
  private final int ownItems;
  private final List<NumberedItem> posted = new ArrayList<>();
  private final BitSet deleted = new BitSet();
  private final List<AudienceProtocol.Command> commands = new ArrayList<>();
  private long bytes;

  public CatalogRegistry(Scenario scenario) {
    super(scenario);
    catalog = scenario.catalog();
    ownItems = catalog.size();
  }

  @Override
  List<Item> find(String id, long step) {
    int index = catalog.indexOf(id);
    if (index >= 0 && deleted.get(index)) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "item " + Spelling.quote(id) + ": it was deleted; post it under another id");
    }
    return index < 0 ? List.of() : List.of(catalog.get(index));
  }

  @Override
  public int size() {
    return catalog.size();
  }

  @Override
  public void add(Item item, long step) {
    posted.add(new NumberedItem(catalog.size(), item));
    catalog.add(item);
    bytes += Footprint.ofPostedItem(item);
    accepted++;
  }

  @Override
  public boolean delete(String id, long step) {
    int index = catalog.indexOf(id);
    if (index < 0) {
      throw unknown(id);
    }
    if (deleted.get(index)) {
      return false;
    }
    markDeleted(new Deletion(index, step));
    commands.add(new AudienceProtocol.Expire(index));
    return true;
  }

  private void markDeleted(Deletion deletion) {
    deletions.add(deletion);
    deleted.set((int) deletion.number());
    catalog.expire((int) deletion.number(), deletion.step());
  }

  @Override
  public List<AudienceProtocol.Command> takeCommands() {
    List<AudienceProtocol.Command> taken = List.copyOf(commands);
    commands.clear();
    return taken;
  }

  @Override
  public Optional<RunArrivals.Items> snapshot() {
    if (!scenario.listsItems() && posted.isEmpty() && deletions.isEmpty()) {
      return Optional.of(RunArrivals.Items.OWN);
    }
    List<Item> items = List.copyOf(catalog.items());
    List<String> named =
        IntStream.range(0, items.size())
            .filter(catalog::isNamed)
            .mapToObj(index -> items.get(index).id())
            .toList();
    return Optional.of(new RunArrivals.Items(items, named, Map.of()));
  }

  @Override
  public long records() {
    return (long) catalog.size() - ownItems + deletions.size();
  }

  @Override
  public long bytes() {
    long named = (long) catalog.size() - ownItems - posted.size();
    return bytes + named * Footprint.BYTES_PER_RECORD / 2;
  }

  /** The ids of all items that have joined the catalog, posted or named by a demand. */
  public List<String> addedIds() {
    return catalog.items().stream().skip(ownItems).map(Item::id).toList();
  }

  public Saved save() {
    return new Saved(List.copyOf(posted), List.copyOf(deletions));
  }

  /**
   * Restores what a checkpoint holds.
   *
   * @param saved null in store format 1
   */
  public void restore(List<String> addedIds, @Nullable Saved saved) {
    Deque<NumberedItem> items = new ArrayDeque<>(saved == null ? List.of() : saved.posted());
    for (String id : addedIds) {
      if (!items.isEmpty() && items.element().number() == catalog.size()) {
        add(items.remove().item(), 0);
      } else {
        catalog.addNamed(id);
      }
    }
    if (saved != null) {
      saved.deletions().forEach(this::markDeleted);
    }
  }
}
