package dev.setlist.spi;

import dev.setlist.model.Item;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A limit on how often the items of each group are placed. */
public interface GroupLimit {
  /** The item's first group, or null if the limit does not apply to it. */
  @Nullable String groupOf(Item item);

  /** All groups that count the item. Only an item of a function-arriving run has several. */
  default List<String> groupsOf(Item item) {
    String group = groupOf(item);
    return group == null ? List.of() : List.of(group);
  }

  int limitOf(String group);

  /** How many consecutive steps the limit spans, or 0 for the whole sequence. */
  int window();

  /** A limit that takes each item as a group of its own, and allows it once in the window. */
  record EachItemOnce(int window) implements GroupLimit {
    @Override
    public String groupOf(Item item) {
      return item.id();
    }

    @Override
    public int limitOf(String id) {
      return 1;
    }
  }
}
