package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.spi.Node;
import dev.setlist.spi.Preferences;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Turns the likes or scores of an audience's demands into the type that {@code utility} names. */
final class ShortFormUtility {
  /** How many items of a generated stream are searched for the liked ones. */
  private static final int MAX_STREAMED_ITEMS = 100_000;

  private final Node node;
  private final List<Item> items;
  private final Function<Preferences, Utility> maker;
  private final @Nullable Class<?> unchanged;
  private volatile @Nullable Map<String, Item> itemsById;

  private ShortFormUtility(Node node, List<Item> items) {
    this.node = node;
    this.items = items;
    maker = UtilityTypes.readShortForm(node, items);
    unchanged = node.isObject() ? null : UtilityTypes.REGISTRY.named(node).utilityClass();
  }

  /** What gives each of the population's demands its utility. */
  static Function<DemandSpec, Utility> read(Node node, Population population) {
    List<Item> items =
        population.items() instanceof List<Item> listed
            ? listed
            : StreamSupport.stream(population.items().spliterator(), false)
                .limit(MAX_STREAMED_ITEMS)
                .toList();
    return new ShortFormUtility(node, items)::convert;
  }

  private Utility convert(DemandSpec spec) {
    return spec.utility().getClass() == unchanged ? spec.utility() : maker.apply(preferences(spec));
  }

  private Preferences preferences(DemandSpec spec) {
    if (spec.utility() instanceof Likes likes) {
      return Preferences.of(find(likes.items()));
    }
    if (!(spec.utility() instanceof Scores scores)) {
      throw unfit(spec, "neither likes nor scores");
    }
    List<Double> strengths = new ArrayList<>();
    for (int position = 0; position < scores.items().size(); position++) {
      if (scores.worth(position) > 1) {
        throw unfit(spec, "a score above 1");
      }
      strengths.add(scores.worth(position));
    }
    return new Preferences(find(scores.items()), strengths, true);
  }

  private BadInputException unfit(DemandSpec spec, String fault) {
    return node.error(
        "cannot apply to the demand " + Spelling.quote(spec.id()) + ", which has " + fault);
  }

  private List<Item> find(List<String> ids) {
    Map<String, Item> byId = itemsById;
    if (byId == null) {
      // Built on first use, because demands that already have the type need no index.
      byId = new HashMap<>();
      for (Item item : items) {
        byId.put(item.id(), item);
      }
      itemsById = byId;
    }
    List<Item> found = new ArrayList<>(ids.size());
    for (String id : ids) {
      Item item = byId.get(id);
      if (item == null) {
        throw node.error(
            "the liked item "
                + Spelling.quote(id)
                + " is not among the audience's first "
                + items.size()
                + " items");
      }
      found.add(item);
    }
    return found;
  }
}
