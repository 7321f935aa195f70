package dev.setlist.server.review;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.spi.Feature;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What demands want: items, targets to cover, or groups. */
final class Wants {
  private final Map<String, Item> items;

  Wants(Map<String, Item> items) {
    this.items = items;
  }

  /** Empty for a utility that any item may add to. */
  static List<Feature> of(Demand demand) {
    return UtilityTypes.wantedFeatures(demand.utility()).orElse(List.of());
  }

  /**
   * Names a feature exactly, which its label does not: {@code id::7} or {@code group:genre:pop}.
   */
  static String key(Feature feature) {
    return feature.kind().name().toLowerCase(Locale.ROOT)
        + ":"
        + feature.heading()
        + ":"
        + feature.value();
  }

  static boolean has(Demand demand, String key) {
    return of(demand).stream().anyMatch(feature -> key(feature).equals(key));
  }

  /** The names of what the demand wants, the most valuable first. */
  List<String> names(Demand demand) {
    ServedSet nothing = UtilityTypes.newServedSet(demand.utility());
    return of(demand).stream()
        .map(feature -> Map.entry(name(feature), nothing.gain(feature.asItem())))
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  String name(Feature feature) {
    Item item = itemOf(feature);
    return item == null ? feature.value() : item.label();
  }

  boolean match(Demand demand, Search search) {
    for (Feature feature : of(demand)) {
      Item item = itemOf(feature);
      if (item == null ? search.matches(feature.value()) : search.matches(item)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The group under this heading that has most of what the demand wants, or null if none has any.
   */
  @Nullable String mainGroup(Demand demand, String by) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (Feature feature : of(demand)) {
      String group =
          Objects.requireNonNullElseGet(itemOf(feature), feature::asItem).groups().get(by);
      if (group != null) {
        counts.merge(group, 1, Integer::sum);
      }
    }
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  private @Nullable Item itemOf(Feature feature) {
    return feature.kind() == Feature.Kind.ID ? items.get(feature.value()) : null;
  }
}
