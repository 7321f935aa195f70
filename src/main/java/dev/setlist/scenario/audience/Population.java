package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Modular;
import dev.setlist.utility.Scores;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The items and demands of an audience, before budgets and arrivals are drawn. Build one with
 * {@link #liking}, {@link #scoring}, {@link #drawn} or the constructor that takes a list.
 *
 * @param items a list, which is shuffled when items arrive; or any other iterable, which is read as
 *     a stream in its own order
 * @param size the number of demands, or {@link Scenario#ENDLESS}
 * @param demands gives the demands from the start of a chunk on, the same ones on every call. A
 *     finite population is asked for chunk 0 only.
 * @param start the time of step 0 in ISO 8601, if the data has one
 */
public record Population(
    Iterable<Item> items,
    long size,
    LongFunction<Iterator<DemandSpec>> demands,
    @Nullable String start) {
  public Population {
    Objects.requireNonNull(items, "items");
    Objects.requireNonNull(demands, "demands");
    if (size != Scenario.ENDLESS) {
      Limits.check("the number of demands", size, 0, Limits.DEMANDS);
    }
  }

  public Population(Iterable<Item> items, long size, LongFunction<Iterator<DemandSpec>> demands) {
    this(items, size, demands, null);
  }

  public Population(Iterable<Item> items, List<DemandSpec> demands) {
    this(items, demands.size(), chunk -> demands.iterator());
  }

  /** The field {@code size} of a generated audience. */
  static Field sizeField(boolean required) {
    return new Field(
        "size",
        required,
        Schema.anyOf(Schema.wholeNumber(0, Limits.DEMANDS), Schema.choice("endless")),
        "How many demands. A server can run an endless audience.");
  }

  /** Reads how many to generate: a number, or "endless". */
  public static long count(Node node, long most) {
    return isEndless(node) ? Scenario.ENDLESS : node.wholeNumber(0, most);
  }

  static boolean isEndless(Node node) {
    return !node.isList() && !node.isObject() && node.textOr("").equals("endless");
  }

  /**
   * Demands named {@code prefix-1} onward, each drawn when it is needed.
   *
   * @param draws starts the draws of one chunk; it must take its random numbers from the context
   *     that it is given
   */
  public static Population drawn(
      Iterable<Item> items,
      long size,
      String prefix,
      AudienceContext context,
      Function<AudienceContext, Supplier<Utility>> draws) {
    return new Population(
        items,
        size,
        chunk -> {
          Supplier<Utility> utilities = draws.apply(context.inChunk(chunk));
          return numbered(
              chunk, size, number -> new DemandSpec(prefix + "-" + number, utilities.get()));
        });
  }

  /** One demand for each entry, which likes the entry's items. The catalog is all liked items. */
  public static Population liking(Map<String, ? extends Collection<String>> likes) {
    return listing(likes, items -> new Likes(List.copyOf(items)));
  }

  /** Like {@link #liking}, but each item has a strength from 0 to 1, which is its score. */
  public static Population scoring(Map<String, Map<String, Double>> strengths) {
    return listing(strengths, Scores::new);
  }

  private static <T> Population listing(Map<String, T> byDemand, Function<T, Modular> utilityOf) {
    List<DemandSpec> specs = new ArrayList<>();
    byDemand.forEach((id, value) -> specs.add(new DemandSpec(id, utilityOf.apply(value))));
    return of(specs);
  }

  /** These demands, with a catalog of the items that their utilities name. */
  public static Population of(List<DemandSpec> specs) {
    Set<String> catalog = new ObjectLinkedOpenHashSet<>();
    specs.forEach(spec -> spec.utility().namedItems().ifPresent(catalog::addAll));
    return new Population(catalog.stream().map(Item::of).toList(), specs);
  }

  /** A copy whose demands each get the utility that the function gives, as they are drawn. */
  Population withUtilities(Function<DemandSpec, Utility> utilityOf) {
    LongFunction<Iterator<DemandSpec>> changed =
        chunk -> {
          Iterable<DemandSpec> specs = () -> demands.apply(chunk);
          return StreamSupport.stream(specs.spliterator(), false)
              .map(spec -> spec.withUtility(utilityOf.apply(spec)))
              .iterator();
        };
    return new Population(items, size, changed, start);
  }

  Population withItems(Iterable<Item> others) {
    return new Population(others, size, demands, start);
  }

  /** All demands of a finite population. */
  List<DemandSpec> listDemands() {
    return new ObjectArrayList<>(demands.apply(0));
  }

  /** Lazily makes the values numbered from the chunk's first to {@code count}. */
  static <T> Iterator<T> numbered(long chunk, long count, LongFunction<T> maker) {
    return LongStream.rangeClosed(1 + chunk * ChunkedSequence.LENGTH, count)
        .mapToObj(maker)
        .iterator();
  }
}
