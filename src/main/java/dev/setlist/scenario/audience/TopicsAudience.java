package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.scenario.text.Node;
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
final class TopicsAudience {
  static final List<String> FIELDS =
      List.of("size", "topics", "targets", "items", "covers", "sources", "skew", "label");

  private static final int MOST_TOPICS_EACH = 10_000;
  private static final int MOST_SOURCES = 10_000;

  private final List<String> topics;
  private final Zipf popularity;

  private TopicsAudience(int count, double skew) {
    topics = IntStream.rangeClosed(1, count).mapToObj(n -> "topic-" + n).toList();
    popularity = new Zipf(count, skew);
  }

  static Population read(Node audience, AudienceContext setting) {
    long size = Population.count(audience.get("size"), Limits.DEMANDS);
    TopicsAudience topics =
        new TopicsAudience(
            audience.get("topics").countOr(1000, 1, Limits.CATALOG_ITEMS),
            audience.get("skew").numberOr(0.8, 0, 5));
    Distribution targets = Distribution.read(audience.get("targets"), 10, MOST_TOPICS_EACH);
    return Population.drawn(
        topics.items(audience, setting),
        size,
        "demand",
        setting,
        chapter -> {
          SplittableRandom random = chapter.random("targets");
          return () -> new Coverage(topics.draw(targets, random));
        });
  }

  private Iterable<Item> items(Node audience, AudienceContext setting) {
    long count = audience.get("items").or(0L, node -> Population.count(node, Long.MAX_VALUE));
    Distribution covers = Distribution.read(audience.get("covers"), 3, MOST_TOPICS_EACH);
    List<String> sources = TastesAudience.names(audience.get("sources"), "source", MOST_SOURCES);
    Zipf output = new Zipf(sources.size(), 1);
    String label = audience.get("label").textOr("{title}");
    ChunkedSequence.Author<Item> author =
        (chapter, time) -> {
          SplittableRandom random = setting.inChapter(chapter).random("items");
          return Population.numbered(
              chapter,
              count,
              number -> {
                String source = sources.get(output.draw(random, sources.size()));
                return Item.of("item-" + number)
                    .withLabel(
                        label.replace("{title}", Titles.of(number - 1)).replace("{source}", source))
                    .withCovers(draw(covers, random))
                    .withGroups(Map.of("source", source));
              });
        };
    return count > Limits.CATALOG_ITEMS
        ? new ChunkedSequence<>(author)
        : () -> author.write(0, new ChunkedSequence.Time());
  }

  /** A topic that comes up twice counts once. */
  private List<String> draw(Distribution howMany, SplittableRandom random) {
    Set<String> drawn = new ObjectLinkedOpenHashSet<>();
    for (int left = howMany.draw(random); left > 0; left--) {
      drawn.add(topics.get(popularity.draw(random, topics.size())));
    }
    return List.copyOf(drawn);
  }
}
