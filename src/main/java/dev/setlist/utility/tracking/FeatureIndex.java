package dev.setlist.utility.tracking;

import dev.setlist.spi.Feature;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds values by their features. A value that has no list of features matches every search. */
public final class FeatureIndex<T> {
  private final Map<Feature, Set<T>> byFeature = new HashMap<>();
  private final Set<T> matchingAll = new HashSet<>();

  public void add(T value, Optional<List<Feature>> features) {
    if (features.isEmpty()) {
      matchingAll.add(value);
    }
    for (Feature feature : features.orElse(List.of())) {
      byFeature.computeIfAbsent(feature, absent -> new ObjectOpenHashSet<>(2)).add(value);
    }
  }

  /** Removes a value that was added with these features. */
  public void remove(T value, Optional<List<Feature>> features) {
    matchingAll.remove(value);
    for (Feature feature : features.orElse(List.of())) {
      byFeature.computeIfPresent(
          feature, (key, values) -> values.remove(value) && values.isEmpty() ? null : values);
    }
  }

  /** The values that have any of these features, in no particular order. */
  public Set<T> find(List<Feature> features) {
    Set<T> found = new HashSet<>(matchingAll);
    features.forEach(feature -> found.addAll(byFeature.getOrDefault(feature, Set.of())));
    return found;
  }
}
