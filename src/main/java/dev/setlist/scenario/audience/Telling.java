package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.model.Utility;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Modular;
import dev.setlist.utility.Scores;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads an audience's {@code told}, and keeps from policies what it does not tell them. */
final class Telling {
  static final Field FIELD =
      Field.optional(
          "told",
          Schema.defined("told"),
          "What policies know of the audience's tastes. Default: everything.");

  private static final int ALL = Integer.MAX_VALUE;
  private static final Pattern PERCENTAGE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?%");

  /**
   * An audience, divided.
   *
   * @param history what each of the earlier people liked
   */
  record Split(Population scored, List<List<String>> history, boolean hidesTastes) {}

  private final Node scenario;
  private final Node told;
  private final AudienceContext context;
  private final int likes;
  private final double recognised;
  private final boolean feedback;

  Telling(Node scenario, Model model, AudienceContext context) {
    this.scenario = scenario;
    this.context = context;
    Node node = scenario.get("audience").get("told");
    String word = node.isNull() ? "everything" : node.isObject() ? "" : node.written();
    if (!node.isObject() && !word.matches("everything|nothing")) {
      throw node.error(
          "must be everything, nothing, or fields such as {likes: 3, history: 50%}, not "
              + Spelling.quote(word));
    }
    if (model == Model.ITEM_ARRIVING && !word.equals("everything")) {
      throw node.error("is for function-arriving scenarios");
    }
    told =
        node.isObject()
            ? node.only("likes", "recognised", "history", "feedback")
            : node.asEmptyObject();
    likes = word.equals("nothing") ? 0 : told.get("likes").or(ALL, Telling::readLikes);
    recognised =
        told.get("recognised").or(1.0, part -> share(part).orElseGet(() -> part.number(0, 1)));
    feedback = told.get("feedback").or(false, Node::flag);
    for (String field : List.of("history", "feedback")) {
      if (told.has(field) && scenario.has(field)) {
        throw told.get(field).error("is also given at the top of the scenario; give only one");
      }
    }
  }

  private static int readLikes(Node node) {
    String text = node.written();
    if (!text.matches("all|none|\\d+")) {
      throw node.error("must be all, none or a whole number, not " + Spelling.quote(text));
    }
    return text.equals("all") ? ALL : text.equals("none") ? 0 : node.count(0, Limits.CATALOG_ITEMS);
  }

  /** The share that a percentage stands for, or empty if the node holds something else. */
  private static OptionalDouble share(Node node) {
    Matcher percentage = PERCENTAGE.matcher(node.written());
    if (!percentage.matches()) {
      return OptionalDouble.empty();
    }
    double share = Double.parseDouble(percentage.group(1)) / 100;
    if (share > 1) {
      throw node.error("must be from 0% to 100%, not " + node.written());
    }
    return OptionalDouble.of(share);
  }

  /** Takes the earlier people out, and gives each of the others what is known of them. */
  Split split(Population everyone) {
    Population.Past past = everyone.past();
    Split split;
    if (past != null && past.hasTastes()) {
      for (Node history : List.of(told.get("history"), scenario.get("history"))) {
        if (!history.isNull()) {
          throw history.error("cannot go with holdOut, which makes the earlier rows the history");
        }
      }
      split = new Split(everyone, likesOf(past.people().iterator(), past.people().size()), true);
    } else if (!told.has("history")) {
      split = new Split(everyone, List.of(), false);
    } else if (everyone.generated()) {
      Iterator<DemandSpec> further = everyone.demands().apply(Population.FIRST_SPARE_CHUNK);
      split = new Split(everyone, likesOf(further, historySize(everyone.size())), false);
    } else {
      split = takeOutHistory(everyone);
    }
    boolean limitsLikes = likes < ALL || recognised < 1;
    boolean hides = split.hidesTastes() || limitsLikes;
    Population scored = limitsLikes ? withLikesLimited(split.scored()) : split.scored();
    boolean keepsOrder = scenario.has("catalog") || (!hides && split.history().isEmpty());
    return new Split(keepsOrder ? scored : withItemsMixed(scored), split.history(), hides);
  }

  private long historySize(long people) {
    Node node = told.get("history");
    OptionalDouble share = share(node);
    if (share.isPresent() && people == Scenario.ENDLESS) {
      throw node.error("an endless audience has no share; give a number of people, such as 1000");
    }
    if (share.isEmpty() && !node.written().matches("\\d+")) {
      throw node.error(
          "must be a number of people, or a share such as 50%, not "
              + Spelling.quote(node.written()));
    }
    return share.isPresent()
        ? Math.round(share.getAsDouble() * (double) people)
        : node.wholeNumber(0, Limits.DEMANDS);
  }

  private Split takeOutHistory(Population everyone) {
    Map<String, DemandSpec> people = new LinkedHashMap<>();
    everyone.demands().apply(0).forEachRemaining(spec -> people.putIfAbsent(spec.person(), spec));
    long size = historySize(people.size());
    if (size > 0 && size >= people.size()) {
      throw told.get("history")
          .error(
              String.format(
                  Locale.ROOT,
                  "leaves nobody to score: it takes %,d people out of an audience of %,d",
                  size,
                  people.size()));
    }
    List<DemandSpec> earlier =
        people.values().stream()
            .map(spec -> Map.entry(context.hash("history: " + spec.person()), spec))
            .sorted(Map.Entry.comparingByKey())
            .limit(size)
            .map(Map.Entry::getValue)
            .toList();
    Set<String> gone = earlier.stream().map(DemandSpec::person).collect(Collectors.toSet());
    Iterable<DemandSpec> rest =
        () ->
            Population.stream(everyone.demands().apply(0))
                .filter(spec -> !gone.contains(spec.person()))
                .iterator();
    Population scored =
        everyone.withDemands(Population.stream(rest.iterator()).count(), chunk -> rest.iterator());
    return new Split(scored, likesOf(earlier.iterator(), size), false);
  }

  private List<List<String>> likesOf(Iterator<DemandSpec> people, long count) {
    Node place =
        told.has("history") ? told.get("history") : scenario.get("audience").get("holdOut");
    List<List<String>> history = new ArrayList<>();
    long total = 0;
    while (history.size() < count) {
      if (!(people.next().utility() instanceof Modular liked)) {
        throw place.error("needs an audience whose demands like or score items");
      }
      history.add(liked.items());
      total += liked.items().size();
      if (total > Limits.HISTORY_LIKES) {
        throw place.error(
            String.format(
                Locale.ROOT,
                "the earlier people have more than the %,d likes that a history may hold",
                Limits.HISTORY_LIKES));
      }
    }
    return history;
  }

  private Population withLikesLimited(Population population) {
    // An unfit audience is refused now, whether or not its first person is recognised.
    population.first().ifPresent(this::fewLikes);
    UnaryOperator<DemandSpec> limit =
        spec ->
            likes == 0 || context.random("recognised: " + spec.person()).nextDouble() >= recognised
                ? spec.withTold(DemandSpec.STRANGER)
                : fewLikes(spec);
    Population.Past past = population.past();
    // The earlier rows of a log with items are all known, as its history.
    return population
        .withEach(limit)
        .withPast(past == null || past.hasTastes() ? past : past.withEach(limit));
  }

  private DemandSpec fewLikes(DemandSpec spec) {
    if (likes == ALL || likes == 0) {
      return spec;
    }
    Utility known = spec.asKnown().utility();
    if (known instanceof Likes all) {
      return spec.withTold(new Likes(some(spec, all.items())));
    }
    if (known instanceof Coverage all) {
      return spec.withTold(new Coverage(some(spec, List.copyOf(all.targets()))));
    }
    if (!(known instanceof Scores all)) {
      throw told.get("likes")
          .error("can be a number only if demands have likes, scores or targets; give all or none");
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    some(spec, IntStream.range(0, all.items().size()).boxed().toList())
        .forEach(position -> scores.put(all.items().get(position), all.worth(position)));
    return spec.withTold(scores.isEmpty() ? DemandSpec.STRANGER : new Scores(scores));
  }

  /** The lot depends on the person alone, and a larger number of likes includes a smaller one. */
  private <T> List<T> some(DemandSpec spec, List<T> all) {
    return all.size() <= likes
        ? all
        : context
            .random("told likes: " + spec.person())
            .ints(0, all.size())
            .distinct()
            .limit(likes)
            .sorted()
            .mapToObj(all::get)
            .toList();
  }

  /**
   * An audience lists its items by who likes them, or by popularity, and policies break ties in
   * that order. This one depends on the ids alone.
   */
  private static Population withItemsMixed(Population population) {
    if (!(population.items() instanceof List<Item> items)) {
      return population;
    }
    Comparator<Item> byHash =
        Comparator.comparingInt(item -> HashCommon.murmurHash3(item.id().hashCode()));
    return population.withItems(items.stream().sorted(byHash.thenComparing(Item::id)).toList());
  }

  /** Gives the history and feedback to a builder that has its items, and notes what is told. */
  void addTo(Scenario.Builder builder, Split split) {
    if (!split.history().isEmpty()) {
      told.locate(() -> builder.history(split.history()));
    }
    if (feedback) {
      told.locate(() -> builder.feedback(true));
    }
    if (split.hidesTastes() || !split.history().isEmpty() || feedback) {
      context.note(describe(split));
    } else if (split.scored().past() != null) {
      context.note(describeHoldOut(split) + "policies are told all likes of each person");
    }
  }

  private String describe(Split split) {
    Population.Past past = split.scored().past();
    String kind = past == null || !past.hasTastes() ? "like" : "earlier like";
    String count = likes == ALL ? "all" : String.format(Locale.ROOT, "up to %,d", likes);
    String whom =
        recognised == 1
            ? "each person"
            : String.format(
                Locale.ROOT, "the %.0f%% of people who are recognised", 100 * recognised);
    List<String> parts = new ArrayList<>();
    parts.add(
        likes == 0 || recognised == 0
            ? "no likes of those who are scored"
            : count + " " + kind + (likes == 1 ? "" : "s") + " of " + whom);
    if (!split.history().isEmpty()) {
      int people = split.history().size();
      parts.add(
          String.format(
              Locale.ROOT,
              "the likes of %,d earlier %s",
              people,
              people == 1 ? "person" : "people"));
    }
    if (feedback) {
      parts.add("who gained from each pick");
    }
    String last = parts.remove(parts.size() - 1);
    return (past == null ? "" : describeHoldOut(split))
        + "policies are told "
        + (parts.isEmpty() ? "" : String.join(", ", parts) + ", and ")
        + last;
  }

  private String describeHoldOut(Split split) {
    return String.format(
        Locale.ROOT,
        "only the last %s is scored, with %,d visit%s; ",
        scenario.get("audience").get("holdOut").written().replaceFirst("^\\d+$", "$0 steps"),
        split.scored().size(),
        split.scored().size() == 1 ? "" : "s");
  }
}
