package dev.setlist.spi;

import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Something that an item has and a demand can want: its id, a target that it covers, or its group
 * under a heading.
 *
 * @param heading empty unless the kind is {@code GROUP}
 */
public record Feature(Kind kind, String heading, String value) {
  /** The part of an item that a feature is. The names are stored. */
  public enum Kind {
    ID,
    COVER,
    GROUP
  }

  public static Feature id(String id) {
    return new Feature(Kind.ID, "", id);
  }

  public static Feature cover(String target) {
    return new Feature(Kind.COVER, "", target);
  }

  public static Feature group(String heading, String group) {
    return new Feature(Kind.GROUP, heading, group);
  }

  /** The item's features, each once, in an order that depends only on the item. */
  public static List<Feature> of(Item item) {
    List<Feature> features = new ArrayList<>(1 + item.covers().size() + item.groups().size());
    features.add(id(item.id()));
    for (String target :
        item.covers().size() > 1 ? new LinkedHashSet<>(item.covers()) : item.covers()) {
      features.add(cover(target));
    }
    if (!item.groups().isEmpty()) {
      item.allGroups()
          .forEach(
              (heading, groups) -> groups.forEach(group -> features.add(group(heading, group))));
    }
    return features;
  }

  /** An item that has this feature and nothing else that a demand could want. */
  public Item asItem() {
    return switch (kind) {
      case ID -> Item.of(value);
      case COVER -> Item.of("").withCovers(List.of(value));
      case GROUP -> Item.of("").withGroups(Map.of(heading, value));
    };
  }

  /** The ids that the utility names, or empty if it names none. */
  public static Optional<List<Feature>> namedBy(Utility utility) {
    return utility.namedItems().map(ids -> ids.stream().distinct().map(Feature::id).toList());
  }
}
