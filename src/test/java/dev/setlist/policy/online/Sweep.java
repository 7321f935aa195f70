package dev.setlist.policy.online;

import dev.setlist.engine.Engine;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.utility.Chances;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Seeded audiences under seeded rules, for comparing plan with greedy. */
public final class Sweep {
  /** Who listens, and what they want. */
  public enum Audience {
    /** Communities of listeners with long-tailed likes, at a steady rate. */
    STEADY,
    /** The same, arriving in bursts. */
    BURSTS,
    /** Few listeners at a time. */
    SPARSE,
    /** Many short visits, and scores for a catalog of 40. */
    SIGNAGE,
    /** No item is more popular than another. */
    FLAT,
    /** Weights that span three orders of magnitude. */
    WEIGHTED,
    /** Items cover topics, so their gains overlap. */
    COVERAGE,
    /** Each liked item may satisfy the listener, so each gain shrinks the others. */
    CHANCES
  }

  /** The rules and the features of time. */
  public enum Setting {
    PLAIN,
    GENRE_QUOTA,
    TIGHT_QUOTA,
    ARTIST_QUOTA,
    COOLDOWN,
    NO_REPEATS,
    DURATIONS,
    PATIENCE,
    NO_BUDGETS,
    PINS,
    HOURS,
    SHORT_LIVED,
    POOL,
    STATION
  }

  private static final int GENRES = 6;
  private static final int TOPICS = 300;

  private final Audience audience;
  private final Setting setting;
  private final Random random;
  private final int itemCount;

  /** The mean length of an item. Stays and windows are stretched by it. */
  private final int pace;

  private final int steps;

  private Sweep(Audience audience, Setting setting, int picks, long seed) {
    this.audience = audience;
    this.setting = setting;
    random = new Random(new SplittableRandom(seed).nextLong());
    itemCount = audience == Audience.SIGNAGE ? 40 : 600;
    pace = is(Setting.DURATIONS) ? 4 : 1;
    steps = picks * pace;
  }

  /** A scenario in which demands arrive during about this many picks. */
  public static Scenario scenario(Audience audience, Setting setting, int picks, long seed) {
    return new Sweep(audience, setting, picks, seed).build();
  }

  /** Plan's utility over greedy's, each summed over the seeds from {@code firstSeed} on. */
  public static double lead(
      Engine engine, Audience audience, Setting setting, int picks, int firstSeed, int seeds) {
    double plan = 0;
    double greedy = 0;
    for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
      Scenario scenario = scenario(audience, setting, picks, seed);
      plan += engine.run(scenario.withPolicy("plan")).utility();
      greedy += engine.run(scenario.withPolicy("greedy")).utility();
    }
    return plan / greedy;
  }

  /** A station has most of the other settings at once. */
  private boolean is(Setting part) {
    return setting == part
        || (setting == Setting.STATION
            && Set.of(
                    Setting.ARTIST_QUOTA,
                    Setting.COOLDOWN,
                    Setting.DURATIONS,
                    Setting.PATIENCE,
                    Setting.NO_BUDGETS,
                    Setting.PINS,
                    Setting.HOURS)
                .contains(part));
  }

  private Scenario build() {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).repeats(!is(Setting.NO_REPEATS));
    if (is(Setting.POOL)) {
      builder.pool(20);
    }
    builder.items(IntStream.range(0, itemCount).mapToObj(this::item).toList());
    constraints().forEach(builder::constraint);
    double perPick = audience == Audience.SPARSE ? 0.2 : audience == Audience.SIGNAGE ? 3 : 1;
    for (int number = 0; number < perPick * steps / pace; number++) {
      builder.demand(demand("d" + number));
    }
    return builder.build();
  }

  private Item item(int index) {
    Item item =
        Item.of("i" + index)
            .withGroups(
                Map.of(
                    "genre",
                    "g" + index % GENRES,
                    "artist",
                    "a" + index % GENRES + "-" + index / GENRES / 4));
    if (audience == Audience.COVERAGE) {
      item = item.withCovers(names("t", 1 + random.nextInt(4), () -> skewed(TOPICS)));
    }
    if (is(Setting.DURATIONS)) {
      item = item.withDuration(random.nextInt(1, 2 * pace));
    }
    if (is(Setting.SHORT_LIVED) || is(Setting.POOL)) {
      int from = random.nextInt(-20, steps);
      item =
          item.availableFrom(Math.max(0, from))
              .availableUntil(Math.max(0, from + random.nextInt(5, 60)));
    }
    return item;
  }

  private List<AnyConstraint> constraints() {
    List<AnyConstraint> rules = new ArrayList<>();
    if (is(Setting.GENRE_QUOTA)) {
      int max = random.nextInt(1, 3);
      rules.add(new Constraint.Quota("genre", max, Map.of(), max * random.nextInt(3, 6)));
    }
    if (is(Setting.TIGHT_QUOTA)) {
      int max = random.nextInt(1, 3);
      rules.add(new Constraint.Quota("genre", max, Map.of(), max * random.nextInt(7, 25)));
    }
    if (is(Setting.ARTIST_QUOTA)) {
      rules.add(new Constraint.Quota("artist", 1, Map.of(), pace * random.nextInt(5, 25)));
      rules.add(new Constraint.Quota("artist", 3, Map.of(), pace * 60));
    }
    if (is(Setting.COOLDOWN)) {
      rules.add(new Constraint.Cooldown(pace * random.nextInt(5, 80)));
    }
    if (is(Setting.PINS)) {
      rules.add(new Pin("i" + (itemCount - 1), 0, pace * random.nextInt(3, 16)));
      rules.add(new NoSilence());
    }
    if (is(Setting.HOURS)) {
      rules.add(new Hours("genre", "g0", 0, 20 * pace, 50 * pace));
    }
    return rules;
  }

  private Demand demand(String id) {
    int arrival = random.nextInt(steps);
    if (audience == Audience.BURSTS) {
      arrival = arrival / (40 * pace) * 40 * pace + random.nextInt(4);
    }
    int usualStay = pace * (audience == Audience.SIGNAGE ? 6 : 25);
    Demand demand =
        is(Setting.NO_BUDGETS)
            ? Demand.withoutBudget(id, utility())
                .leavingAt(
                    arrival
                        + (long)
                            Math.ceil(
                                usualStay
                                    * Math.min(8, StrictMath.exp(random.nextGaussian() - 0.5))))
            : Demand.of(id, random.nextInt(1, 2 * usualStay), utility());
    demand = demand.arrivingAt(arrival);
    if (audience == Audience.WEIGHTED) {
      demand = demand.withWeight(StrictMath.pow(10, 3 * random.nextDouble()));
    }
    return is(Setting.PATIENCE) ? demand.withPatience(pace * random.nextInt(3, 10)) : demand;
  }

  private Utility utility() {
    if (audience == Audience.COVERAGE) {
      return new Coverage(names("t", 10, () -> skewed(TOPICS)));
    }
    int home = skewed(GENRES);
    int count = audience == Audience.SIGNAGE ? random.nextInt(2, 8) : random.nextInt(5, 30);
    List<String> liked = names("i", count, () -> likedItem(home));
    Map<String, Double> values = new LinkedHashMap<>();
    liked.forEach(item -> values.put(item, 0.05 + 0.6 * random.nextDouble()));
    return switch (audience) {
      case SIGNAGE -> new Scores(values);
      case CHANCES -> new Chances(values);
      default -> new Likes(liked);
    };
  }

  private int likedItem(int home) {
    if (audience == Audience.FLAT) {
      return random.nextInt(itemCount);
    }
    int genre = random.nextInt(5) > 0 ? home : random.nextInt(GENRES);
    return genre + GENRES * skewed(itemCount / GENRES);
  }

  /** A number below the count, with a chance of about 1 / (number + 2). */
  private int skewed(int count) {
    return (int) (2 * StrictMath.pow(count / 2.0 + 1, random.nextDouble())) - 2;
  }

  private static List<String> names(String prefix, int draws, IntSupplier number) {
    return IntStream.generate(number).limit(draws).distinct().mapToObj(n -> prefix + n).toList();
  }
}
