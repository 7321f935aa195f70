package dev.setlist.utility.tracking;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.model.Visit;
import dev.setlist.spi.Feature;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Preferences;
import dev.setlist.spi.ReadContext;
import dev.setlist.spi.Registry;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.UtilityType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Finds the type of a utility, and through it the way to track, bound and write the utility. */
public final class UtilityTypes {
  @SuppressWarnings("unchecked") // Each type is used only with utilities of its own class.
  public static final Registry<UtilityType<Utility>> REGISTRY =
      new Registry<>((Class<UtilityType<Utility>>) (Class<?>) UtilityType.class, "utility");

  private UtilityTypes() {}

  /** The utility's type, or empty for a utility that a library user implemented without one. */
  public static Optional<UtilityType<Utility>> of(Utility utility) {
    List<UtilityType<Utility>> types = REGISTRY.all();
    for (int i = 0; i < types.size(); i++) {
      if (types.get(i).utilityClass() == utility.getClass()) {
        return Optional.of(types.get(i));
      }
    }
    REGISTRY.requireNotFromPlugin(utility);
    return Optional.empty();
  }

  /** Reads an object with a {@code type} and that type's fields. */
  public static Utility read(Node node, ReadContext context) {
    if (node.isNull()) {
      throw node.error("is missing; give one of type " + String.join(", ", REGISTRY.names()));
    }
    UtilityType<Utility> type = REGISTRY.named(node.get("type"));
    return checked(type, type.read(Field.requireOnly(type.fields(), node), context));
  }

  /**
   * Reads an audience's {@code utility}: the name of a type, or an object with its options.
   *
   * @param items the catalog, or the first items of a generated stream
   */
  public static Function<Preferences, Utility> readShortForm(Node node, List<Item> items) {
    UtilityType<Utility> type = REGISTRY.named(node.isObject() ? node.get("type") : node);
    Node options =
        node.isObject() ? Field.requireOnly(type.shortFormFields(), node) : node.asEmptyObject();
    Function<Preferences, Utility> maker = type.shortForm(options, items);
    return preferences -> checked(type, maker.apply(preferences));
  }

  /** The engine calls {@code namedItems} directly, so a plug-in's is tried here first. */
  private static Utility checked(UtilityType<Utility> type, Utility utility) {
    if (Registry.isPlugin(type)) {
      if (utility.getClass() != type.utilityClass()) {
        throw new PluginException(type, "returned a utility that is not of its utilityClass()");
      }
      try {
        utility.namedItems().ifPresent(ids -> ids.forEach(Objects::requireNonNull));
      } catch (RuntimeException | LinkageError failure) {
        throw new PluginException(type, "failed in namedItems(): " + failure);
      }
    }
    return utility;
  }

  public static ServedSet newServedSet(Utility utility) {
    return of(utility)
        .map(type -> type.newServedSet(utility))
        .orElseGet(() -> ServedSet.byValue(utility));
  }

  public static Visit newVisit(Demand demand) {
    return new Visit(demand, newServedSet(demand.utility())::serve);
  }

  /** See {@link UtilityType#wantedFeatures}. */
  public static Optional<List<Feature>> wantedFeatures(Utility utility) {
    Optional<UtilityType<Utility>> type = of(utility);
    return type.isPresent() ? type.get().wantedFeatures(utility) : Feature.namedBy(utility);
  }

  /** See {@link UtilityType#ceiling}. */
  public static double ceiling(Utility utility, int items) {
    Optional<UtilityType<Utility>> type = of(utility);
    return type.isPresent() ? type.get().ceiling(utility, items) : 1;
  }

  /** See {@link UtilityType#offerSize}. */
  public static int offerSize(Utility utility, int catalogSize) {
    Optional<UtilityType<Utility>> type = of(utility);
    return type.isPresent()
        ? type.get().offerSize(utility, catalogSize)
        : utility.namedItems().map(List::size).orElse(catalogSize);
  }
}
