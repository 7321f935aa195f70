package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.scenario.text.Node;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A generated audience with long-tailed tastes. Items are dealt out to communities in order of
 * popularity; each demand belongs to one, and draws most of its likes from it.
 */
final class TastesAudience {
  static final List<String> FIELDS =
      List.of("size", "items", "communities", "likes", "skew", "loyalty", "utility", "label");

  private static final int MOST_LIKES = 100_000;
  private static final int MOST_COMMUNITIES = 10_000;

  /** A steep tail keeps drawing the same few items; past this many tries a like is given up. */
  private static final int TRIES_PER_LIKE = 20;

  private final List<Item> items = new ArrayList<>();
  private final List<String> communities;
  private final Distribution likes;
  private final Zipf popularity;
  private final double loyalty;
  private final boolean scored;

  private TastesAudience(Node audience) {
    int itemCount = audience.get("items").countOr(1000, 1, Limits.CATALOG_ITEMS);
    communities =
        names(audience.get("communities"), "community", Math.min(itemCount, MOST_COMMUNITIES));
    likes = Distribution.read(audience.get("likes"), 20, MOST_LIKES);
    popularity = new Zipf(itemCount, audience.get("skew").numberOr(0.8, 0, 5));
    loyalty = audience.get("loyalty").numberOr(0.8, 0, 1);
    scored =
        audience
            .get("utility")
            .or("likes", node -> node.choice("utility", List.of("likes", "scores")))
            .equals("scores");
    String label = audience.get("label").textOr("{title}");
    List<Map<String, String>> groups =
        communities.stream().map(name -> Map.of("community", name)).toList();
    for (int index = 0; index < itemCount; index++) {
      int community = index % communities.size();
      String name =
          label
              .replace("{title}", Titles.of(index))
              .replace("{rank}", Integer.toString(index / communities.size() + 1))
              .replace("{community}", communities.get(community));
      items.add(Item.of("item-" + (index + 1)).withLabel(name).withGroups(groups.get(community)));
    }
  }

  static Population read(Node audience, AudienceContext setting) {
    long size = Population.count(audience.get("size"), Limits.DEMANDS);
    TastesAudience tastes = new TastesAudience(audience);
    return Population.drawn(
        tastes.items,
        size,
        "demand",
        setting,
        chapter -> {
          SplittableRandom random = chapter.random("tastes");
          return () -> tastes.draw(random);
        });
  }

  /** A list of names, or a number of them to make up. */
  static List<String> names(Node node, String noun, int most) {
    if (!node.isList()) {
      return IntStream.rangeClosed(1, node.countOr(1, 1, most))
          .mapToObj(n -> noun + " " + n)
          .toList();
    }
    node.locate(() -> Limits.check("the number of names", node.elements().size(), 1, most));
    return node.list(Node::text);
  }

  private Utility draw(SplittableRandom random) {
    int home = random.nextInt(communities.size());
    int homeItems = Math.floorDiv(items.size() - home - 1, communities.size()) + 1;
    int wanted = Math.min(items.size(), likes.draw(random));
    Set<String> liked = new ObjectLinkedOpenHashSet<>(wanted);
    for (int tries = 0; liked.size() < wanted && tries < TRIES_PER_LIKE * wanted; tries++) {
      int index =
          random.nextDouble() < loyalty
              ? home + communities.size() * popularity.draw(random, homeItems)
              : popularity.draw(random, items.size());
      liked.add(items.get(index).id());
    }
    if (!scored) {
      return new Likes(List.copyOf(liked));
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    liked.forEach(id -> scores.put(id, random.nextInt(1, 101) / 100.0));
    return new Scores(scores);
  }
}
