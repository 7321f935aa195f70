package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Coverage;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Generated coverage: each demand cares about a few topics, and each item covers a few and comes
 * from a source. The items are made as they are read, so there may be any number of them.
 */
public final class TopicsAudience extends AbstractExtension implements AudienceSource {

  private static final int MAX_TOPICS_EACH = 10_000;
  private static final int MAX_SOURCES = 10_000;

  private record Topics(List<String> names, Zipf popularity) {
    /** A topic that comes up twice counts once. */
    List<String> draw(Distribution howMany, SplittableRandom random) {
      Set<String> drawn = new ObjectLinkedOpenHashSet<>();
      for (int left = howMany.draw(random); left > 0; left--) {
        drawn.add(names.get(popularity.draw(random, names.size())));
      }
      return List.copyOf(drawn);
    }
  }

  public TopicsAudience() {
    super(
        "topics",
        "generated demands and items over a set of topics",
        "{type: topics, size: 10, topics: 20, items: 30}",
        Population.sizeField(/* required= */ true),
        Field.optional(
            "topics",
            Schema.wholeNumber(1, Limits.CATALOG_ITEMS),
            "How many topics there are. Default 1000."),
        Field.optional(
            "targets", Schema.defined("distribution"), "Topics drawn for a demand. Default 10."),
        Field.optional(
            "items",
            Schema.anyOf(Schema.wholeNumber(0, Long.MAX_VALUE), Schema.choice("endless")),
            "How many items to generate. Default 0."),
        Field.optional(
            "covers", Schema.defined("distribution"), "Topics drawn for an item. Default 3."),
        Field.optional(
            "sources",
            Schema.anyOf(Schema.wholeNumber(1, 10_000), Schema.listOf(Schema.ID)),
            "How many, or their names. Default 1."),
        Field.optional(
            "skew", Schema.number(0, 5), "How steeply the topics' popularity falls. Default 0.8."),
        Field.optional(
            "itemsPerStep",
            Schema.number(ItemTimes.MIN_RATE, ItemTimes.MAX_RATE),
            "When demands arrive: how many items become available at each step. Default: all at"
                + " step 0."),
        Field.optional(
            "itemLifetime",
            Schema.defined("stepDistribution"),
            "When demands arrive: how long an item stays available. Default: for ever."),
        Field.optional("label", Schema.TEXT, "The items' names, made of {title} and {source}."));
  }

  @Override
  public boolean takesUtility() {
    return false;
  }

  @Override
  public Population read(Node audience, AudienceContext context) {
    long size = Population.count(audience.get("size"), Limits.DEMANDS);
    int count = audience.get("topics").countOr(1000, 1, Limits.CATALOG_ITEMS);
    Topics topics =
        new Topics(
            IntStream.rangeClosed(1, count).mapToObj(n -> "topic-" + n).toList(),
            new Zipf(count, audience.get("skew").numberOr(0.8, 0, 5)));
    Distribution targets = Distribution.read(audience.get("targets"), 10, MAX_TOPICS_EACH);
    return Population.drawn(
        items(topics, audience, context),
        size,
        "demand",
        context,
        chunk -> {
          SplittableRandom random = chunk.random("targets");
          return () -> new Coverage(topics.draw(targets, random));
        });
  }

  private static Iterable<Item> items(Topics topics, Node audience, AudienceContext context) {
    long count = audience.get("items").or(0L, node -> Population.count(node, Long.MAX_VALUE));
    Distribution covers = Distribution.read(audience.get("covers"), 3, MAX_TOPICS_EACH);
    List<String> sources = TastesAudience.names(audience.get("sources"), "source", MAX_SOURCES);
    Zipf output = new Zipf(sources.size(), 1);
    String label = audience.get("label").textOr("{title}");
    ItemTimes times = ItemTimes.read(audience, context.steps());
    ChunkedSequence.Generator<Item> generator =
        (chunk, time) -> {
          SplittableRandom random = context.inChunk(chunk).random("items");
          SplittableRandom lifetimes = context.inChunk(chunk).random("lifetimes");
          return Population.numbered(
              chunk,
              count,
              number -> {
                String source = sources.get(output.draw(random, sources.size()));
                return times
                    .apply(Item.of("item-" + number), number - 1, lifetimes)
                    .withLabel(
                        label.replace("{title}", Titles.of(number - 1)).replace("{source}", source))
                    .withCovers(topics.draw(covers, random))
                    .withGroups(Map.of("source", source));
              });
        };
    return count > Limits.CATALOG_ITEMS
        ? new ChunkedSequence<>(generator)
        : () -> generator.generate(0, new ChunkedSequence.Time());
  }
}
