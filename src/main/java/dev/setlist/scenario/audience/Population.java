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
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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
 * @param generated whether any chunk may be asked for, and gives new people. It is so for {@link
 *     #drawn} and for an endless population.
 * @param past for a log with a hold-out, the part before it
 */
public record Population(
    Iterable<Item> items,
    long size,
    LongFunction<Iterator<DemandSpec>> demands,
    @Nullable String start,
    boolean generated,
    @Nullable Past past) {
  /** No run reaches this chunk, so those from here on hold people who are never scored. */
  static final long FIRST_SPARE_CHUNK = 1L << 40;

  /**
   * The part of a log before its hold-out.
   *
   * @param people each user with its items of that time, or empty if the log has no items
   * @param stretches by number from 0, visits that are moved to the steps of the run
   */
  record Past(List<DemandSpec> people, IntFunction<Stream<DemandSpec>> stretches) {
    /** Whether the log has items, so that its earlier rows tell of tastes. */
    boolean hasTastes() {
      return !people.isEmpty();
    }

    Past withEach(UnaryOperator<DemandSpec> change) {
      return new Past(
          people.stream().map(change).toList(), number -> stretches.apply(number).map(change));
    }
  }

  public Population {
    Objects.requireNonNull(items, "items");
    Objects.requireNonNull(demands, "demands");
    if (size != Scenario.ENDLESS) {
      Limits.check("the number of demands", size, 0, Limits.DEMANDS);
    }
  }

  public Population(
      Iterable<Item> items,
      long size,
      LongFunction<Iterator<DemandSpec>> demands,
      @Nullable String start) {
    this(items, size, demands, start, size == Scenario.ENDLESS, null);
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
              chunk,
              chunk < FIRST_SPARE_CHUNK ? size : Scenario.ENDLESS,
              number -> new DemandSpec(prefix + "-" + number, utilities.get()));
        },
        null,
        /* generated= */ true,
        null);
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
    for (DemandSpec spec : specs) {
      spec.utility().namedItems().ifPresent(catalog::addAll);
      if (spec.told() != null) {
        spec.told().namedItems().ifPresent(catalog::addAll);
      }
    }
    return new Population(catalog.stream().map(Item::of).toList(), specs);
  }

  /** A copy whose people, and those of its past, each get the utility that the function gives. */
  Population withUtilities(Function<DemandSpec, Utility> utilityOf) {
    UnaryOperator<DemandSpec> change = spec -> spec.mapUtilities(utilityOf);
    return withEach(change).withPast(past == null ? null : past.withEach(change));
  }

  /** A copy whose demands are changed as they are drawn. */
  Population withEach(UnaryOperator<DemandSpec> change) {
    return withDemands(size, chunk -> stream(demands.apply(chunk)).map(change).iterator());
  }

  Population withPast(@Nullable Past other) {
    return new Population(items, size, demands, start, generated, other);
  }

  static <T> Stream<T> stream(Iterator<T> values) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(values, Spliterator.ORDERED), false);
  }

  Population withItems(Iterable<Item> others) {
    return new Population(others, size, demands, start, generated, past);
  }

  Population withDemands(long count, LongFunction<Iterator<DemandSpec>> others) {
    return new Population(items, count, others, start, generated, past);
  }

  /** The first demand, by which an unfit audience can be refused before the run. */
  Optional<DemandSpec> first() {
    return stream(demands.apply(0)).findFirst();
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
