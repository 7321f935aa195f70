package dev.setlist.scenario.audience;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A generated audience with long-tailed tastes. Items are dealt out to communities in order of
 * popularity; each demand belongs to one, and draws most of its likes from it.
 */
final class TastesAudience {

  private static final int MAX_LIKES = 100_000;
  private static final int MAX_COMMUNITIES = 10_000;

  private static final int MAX_VECTOR_COMPONENTS = 100_000_000;

  /** Gives two items of one community a cosine of about 0.8. */
  private static final double VECTOR_SPREAD = 0.5;

  /** A steep skew keeps drawing the same few items, so the tries for each like are limited. */
  private static final int TRIES_PER_LIKE = 20;

  private final List<Item> items = new ArrayList<>();
  private final List<String> communities;
  private final Distribution likes;
  private final Zipf popularity;
  private final double loyalty;
  private final boolean scored;

  /** With a catalog: for each item, the indexes of its genre's items. Otherwise empty. */
  private final List<IntList> genres = new ArrayList<>();

  /**
   * @param catalog the items, or empty to make them up
   */
  private TastesAudience(Node audience, List<Item> catalog, AudienceContext context) {
    int itemCount =
        catalog.isEmpty()
            ? audience.get("items").countOr(1000, 1, Limits.CATALOG_ITEMS)
            : catalog.size();
    communities =
        catalog.isEmpty()
            ? names(audience.get("communities"), "community", Math.min(itemCount, MAX_COMMUNITIES))
            : List.of();
    likes = Distribution.read(audience.get("likes"), 20, MAX_LIKES);
    popularity = new Zipf(itemCount, audience.get("skew").numberOr(0.8, 0, 5));
    loyalty = audience.get("loyalty").numberOr(0.8, 0, 1);
    scored = Audiences.needsStrengths(audience);
    if (catalog.isEmpty()) {
      makeItems(audience, itemCount, context);
    } else {
      takeItems(audience, catalog, context);
    }
  }

  /** A catalog says nothing of popularity, so each seed ranks its items at random. */
  private void takeItems(Node audience, List<Item> catalog, AudienceContext context) {
    List<String> unused =
        Stream.of("items", "communities", "artists", "label", "dimensions")
            .filter(audience::has)
            .toList();
    if (!unused.isEmpty()) {
      context.note(
          "the catalog gives the items, so these fields of the audience are not used: "
              + String.join(", ", unused));
    }
    items.addAll(catalog);
    Collections.shuffle(items, new Random(context.hash("popularity")));
    Map<String, IntList> byGenre = new HashMap<>();
    for (int index = 0; index < items.size(); index++) {
      IntList genre =
          byGenre.computeIfAbsent(
              items.get(index).groups().getOrDefault("genre", ""), name -> new IntArrayList());
      genre.add(index);
      genres.add(genre);
    }
  }

  private void makeItems(Node audience, int itemCount, AudienceContext context) {
    String label = audience.get("label").textOr("{title}");
    List<Map<String, String>> groups =
        communities.stream().map(name -> Map.of("community", name)).toList();
    int artists = audience.get("artists").countOr(0, communities.size(), Limits.CATALOG_ITEMS);
    SplittableRandom random = context.random("artists");
    for (int index = 0; index < itemCount; index++) {
      int community = index % communities.size();
      String name =
          label
              .replace("{title}", Titles.of(index))
              .replace("{rank}", Integer.toString(index / communities.size() + 1))
              .replace("{community}", communities.get(community));
      Item item = Item.of("item-" + (index + 1)).withLabel(name).withGroups(groups.get(community));
      items.add(artists == 0 ? item : withArtist(item, community, artists, random));
    }
    if (audience.has("dimensions")) {
      int maxLength = Math.min(Limits.VECTOR_LENGTH, MAX_VECTOR_COMPONENTS / itemCount);
      addVectors(audience.get("dimensions").count(1, maxLength), context.random("vectors"));
    }
  }

  /** Artists are dealt out to communities as items are, and an item gets one of its community. */
  private Item withArtist(Item item, int community, int artists, SplittableRandom random) {
    String artist =
        Titles.artist(
            community + (long) communities.size() * random.nextInt(shareOf(community, artists)));
    return item.withLabel(item.label().replace("{artist}", artist))
        .withGroups(Map.of("community", communities.get(community), "artist", artist));
  }

  /** How many of {@code count} things the community is dealt. */
  private int shareOf(int community, int count) {
    return Math.floorDiv(count - community - 1, communities.size()) + 1;
  }

  private void addVectors(int length, SplittableRandom random) {
    List<double[]> centres =
        communities.stream().map(name -> random.doubles(length, -1, 1).toArray()).toList();
    for (int index = 0; index < items.size(); index++) {
      double[] vector = centres.get(index % centres.size()).clone();
      for (int axis = 0; axis < length; axis++) {
        vector[axis] += random.nextDouble(-VECTOR_SPREAD, VECTOR_SPREAD);
      }
      items.set(index, items.get(index).withVector(Embedding.of(vector)));
    }
  }

  static Population read(Node audience, List<Item> catalog, AudienceContext context) {
    long size = Population.count(audience.get("size"), Limits.DEMANDS);
    TastesAudience tastes = new TastesAudience(audience, catalog, context);
    return Population.drawn(
        catalog.isEmpty() ? tastes.items : catalog,
        size,
        "demand",
        context,
        chunk -> {
          SplittableRandom random = chunk.random("tastes");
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
    return node.texts();
  }

  /** Draws a demand's community, and returns what draws the indexes of its items. */
  private IntSupplier drawHome(SplittableRandom random) {
    if (!genres.isEmpty()) {
      // A genre has listeners in proportion to its items.
      IntList genre = genres.get(random.nextInt(genres.size()));
      return () -> genre.getInt(popularity.draw(random, genre.size()));
    }
    int home = random.nextInt(communities.size());
    int homeItems = shareOf(home, items.size());
    return () -> home + communities.size() * popularity.draw(random, homeItems);
  }

  private Utility draw(SplittableRandom random) {
    IntSupplier home = drawHome(random);
    int wanted = Math.min(items.size(), likes.draw(random));
    Set<String> liked = new ObjectLinkedOpenHashSet<>(wanted);
    for (int tries = 0; liked.size() < wanted && tries < TRIES_PER_LIKE * wanted; tries++) {
      int index =
          random.nextDouble() < loyalty ? home.getAsInt() : popularity.draw(random, items.size());
      liked.add(items.get(index).id());
    }
    if (!scored) {
      return new Likes(List.copyOf(liked));
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    liked.forEach(id -> scores.put(id, random.nextInt(1, 101) / 100.0));
    return new Scores(scores);
  }

  /** The service that makes this audience available to scenarios. */
  public static final class Source extends AbstractExtension implements AudienceSource {
    public Source() {
      super(
          "tastes",
          "generated tastes with a long tail",
          "{type: tastes, size: 10, items: 30, likes: 4, communities: 3}",
          Population.sizeField(/* required= */ true),
          Field.optional(
              "items",
              Schema.wholeNumber(1, Limits.CATALOG_ITEMS),
              "The size of the catalog. Default 1000."),
          Field.optional(
              "communities",
              Schema.anyOf(Schema.wholeNumber(1, 10_000), Schema.listOf(Schema.ID)),
              "How many, or their names. Default 1."),
          Field.optional(
              "artists",
              Schema.wholeNumber(1, Limits.CATALOG_ITEMS),
              "Gives each item one of this many artists, as the group artist. Default: none."),
          Field.optional(
              "likes",
              Schema.defined("distribution"),
              "How many items a demand likes. Default 20."),
          Field.optional("skew", Schema.number(0, 5), "How steeply popularity falls. Default 0.8."),
          Field.optional(
              "loyalty",
              Schema.number(0, 1),
              "The share of likes from a demand's own community. Default 0.8."),
          Field.optional(
              "label",
              Schema.TEXT,
              "The items' names, made of {title}, {artist}, {community} and {rank}."),
          Field.optional(
              "dimensions",
              Schema.wholeNumber(1, Limits.VECTOR_LENGTH),
              "Gives each item a vector of this length, near its community's centre. Default: no"
                  + " vectors."));
    }

    @Override
    public Population read(Node audience, AudienceContext context) {
      return TastesAudience.read(audience, List.of(), context);
    }
  }
}
