package dev.setlist.policy.stream;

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

/** Turns the items of a memo back into profiles, with one profile for each id. */
public final class SavedItems {
  private final Map<Item, IndexedItem> profiles = new HashMap<>();
  private final SavedState memo;
  private final DemandIndex valuation;

  public SavedItems(SavedState memo, DemandIndex valuation) {
    this.memo = memo;
    this.valuation = valuation;
  }

  /** The way there. */
  public static Stream<@Nullable Item> items(Collection<? extends @Nullable IndexedItem> held) {
    return held.stream().map(profile -> profile == null ? null : profile.item());
  }

  public SavedState memo() {
    return memo;
  }

  public List<@Nullable IndexedItem> ranking(String name) {
    return memo.itemsOf(name).stream()
        .<@Nullable IndexedItem>map(
            item -> item == null ? null : profiles.computeIfAbsent(item, valuation::profile))
        .toList();
  }

  /** For a list that has no gaps. */
  public List<IndexedItem> profiles(String name) {
    return ranking(name).stream().map(Objects::requireNonNull).toList();
  }
}
