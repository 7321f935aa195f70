package dev.setlist.spi;

import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A kind of utility that scenarios can name. Reading and writing are all that it must implement:
 * the other methods fall back on {@link Utility#value}, and can be overridden for speed.
 *
 * @param <U> the utility. It must implement {@code equals}, by which retried demands are
 *     recognised.
 */
public interface UtilityType<U extends Utility> extends Extension {
  /** The exact class of the utilities that {@link #read} returns. */
  Class<U> utilityClass();

  U read(Node node, ReadContext context);

  /** Writes the fields from which {@link #read} builds an equal utility. */
  void write(U utility, FieldWriter out);

  /** The fields of the short form, besides {@code type}. */
  default List<Field> shortFormFields() {
    return List.of();
  }

  /**
   * Reads an audience's {@code utility} field, and returns how to turn one demand's preferences
   * into a utility.
   *
   * @param options an object with {@code type} and any of the {@link #shortFormFields}
   * @param items the catalog, or the first items of a generated stream
   */
  default Function<Preferences, U> shortForm(Node options, List<Item> items) {
    throw options.error(name() + " has no short form; list the demands, each with its utility");
  }

  /** Starts an empty set of served items. Rankings, bounds and the default tracker use it. */
  default ServedSet newServedSet(U utility) {
    return ServedSet.byValue(utility);
  }

  /**
   * Tracks the gains of one arriving demand. The default recomputes all of them after each item.
   */
  default GainTracker newTracker(U utility, double weight, TrackerContext context) {
    return GainTracker.recomputing(utility, newServedSet(utility), weight, context.catalog());
  }

  /**
   * The features that the utility wants, each once, or empty if any item may gain. An item that
   * arrives during a run is offered only to the demands that want one of its features.
   */
  default Optional<List<Feature>> wantedFeatures(U utility) {
    return Feature.namedBy(utility);
  }

  /** An upper bound on the value of so many items. The dashboard shows satisfaction against it. */
  default double ceiling(U utility, int items) {
    return 1;
  }

  /** About how many items gain anything. The server estimates a demand's memory from it. */
  default int offerSize(U utility, int catalogSize) {
    return utility.namedItems().map(List::size).orElse(catalogSize);
  }
}
