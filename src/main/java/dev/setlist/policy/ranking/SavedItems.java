package dev.setlist.policy.ranking;

import dev.setlist.model.Item;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.DemandIndex;
import dev.setlist.utility.slots.IndexedItem;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads saved items back as indexed items, with one instance for each id. */
public final class SavedItems {
  private final Map<Item, IndexedItem> instances = new HashMap<>();
  private final SavedState state;
  private final DemandIndex demandIndex;

  public SavedItems(SavedState state, DemandIndex demandIndex) {
    this.state = state;
    this.demandIndex = demandIndex;
  }

  /** The plain items of a ranking or buffer, for saving. */
  public static Stream<@Nullable Item> items(Collection<? extends @Nullable IndexedItem> held) {
    return held.stream().map(indexed -> indexed == null ? null : indexed.item());
  }

  public SavedState state() {
    return state;
  }

  public List<@Nullable IndexedItem> ranking(String name) {
    return state.itemsOf(name).stream()
        .<@Nullable IndexedItem>map(
            item -> item == null ? null : instances.computeIfAbsent(item, demandIndex::index))
        .toList();
  }

  /** Reads a list that has no empty slots. */
  public List<IndexedItem> itemList(String name) {
    return ranking(name).stream().map(Objects::requireNonNull).toList();
  }
}
