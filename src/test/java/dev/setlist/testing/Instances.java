package dev.setlist.testing;

import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Embedding;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.utility.Coverage;
import dev.setlist.utility.Diverse;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Scores;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small random scenarios and their parts. */
public final class Instances {
  private static final int TARGETS = 8;

  private Instances() {}

  public static List<Item> items(Random random, int count) {
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Item item = Item.of("i" + i).withCovers(names(random, "t", TARGETS));
      Map<String, String> groups = new HashMap<>();
      for (String heading : List.of("genre", "decade")) {
        if (random.nextInt(5) > 0) {
          groups.put(heading, "g" + random.nextInt(3));
        }
      }
      items.add(
          (random.nextInt(10) == 0 ? item : item.withVector(vector(random))).withGroups(groups));
    }
    return items;
  }

  /** Kinds 0 and 1 are modular; 2, 3 and 4 are coverage, diverse and a custom function. */
  public static Utility utility(Random random, int kind, int items, int slots) {
    List<String> named = names(random, "i", items);
    return switch (kind) {
      case 0 -> new Likes(named);
      case 1 ->
          new Scores(
              named.stream()
                  .collect(
                      Collectors.toMap(
                          id -> id,
                          id -> random.nextInt(8) / 4.0,
                          (a, b) -> a,
                          LinkedHashMap::new)));
      case 2 -> new Coverage(names(random, "t", TARGETS + 1));
      case 3 ->
          new Diverse(
              vector(random),
              Stream.generate(() -> vector(random)).limit(1 + random.nextInt(4)).toList(),
              random.nextInt(5) / 4.0,
              random.nextInt(-1, 3) / 4.0,
              slots);
      default ->
          served ->
              Math.sqrt((double) served.stream().filter(item -> named.contains(item.id())).count());
    };
  }

  /** Mixed utilities and weights, with some demands leaving early. */
  public static Scenario.Builder arriving(
      Random random, int items, int demands, int horizon, int maxBudget) {
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).seed(random.nextLong());
    if (random.nextInt(4) > 0) {
      builder.items(items(random, items));
    }
    for (int d = 0; d < demands; d++) {
      int budget = random.nextInt(maxBudget + 1);
      Demand demand =
          Demand.of("d" + d, budget, utility(random, random.nextInt(5), items, budget))
              .arrivingAt(random.nextInt(horizon))
              .withWeight(random.nextBoolean() ? 1 : 3 * random.nextDouble());
      builder.demand(
          random.nextInt(4) == 0 ? demand.leavingAt(random.nextInt(horizon + maxBudget)) : demand);
    }
    return builder;
  }

  /**
   * Uses any of: durations, items that come and go, no budgets, patience, pins, hours and no
   * silence.
   */
  public static Scenario.Builder timed(
      Random random, int items, int demands, int horizon, int maxStay) {
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).seed(random.nextLong());
    int pinned = random.nextInt(3);
    int maxDuration = 1 + random.nextInt(3);
    List<Item> catalog = new ArrayList<>();
    for (Item plain : items(random, items)) {
      Item item = plain.withDuration(1 + random.nextInt(maxDuration));
      if (catalog.size() >= pinned && random.nextInt(4) == 0) {
        item = item.availableFrom(random.nextInt(horizon + 1));
      }
      if (catalog.size() >= pinned && random.nextInt(4) == 0) {
        item = item.availableUntil(random.nextInt(horizon + maxStay));
      }
      catalog.add(item);
    }
    builder.items(catalog);
    for (int pin = 0; pin < pinned; pin++) {
      builder.constraint(
          new Pin(
              "i" + random.nextInt(pinned),
              random.nextInt(horizon + 1),
              random.nextBoolean() ? 0 : 2 + random.nextInt(2 * maxStay)));
    }
    if (random.nextInt(3) == 0) {
      builder.constraint(
          new Hours("genre", "g1", random.nextInt(5), random.nextInt(5), 1 + random.nextInt(5)));
    }
    if (random.nextInt(3) == 0) {
      builder.constraint(new NoSilence());
    }
    for (int d = 0; d < demands; d++) {
      builder.demand(timedDemand(random, "d" + d, items, horizon, maxStay));
    }
    return builder;
  }

  private static Demand timedDemand(Random random, String id, int items, int horizon, int maxStay) {
    int stay = random.nextInt(maxStay + 1);
    int arrival = random.nextInt(horizon);
    Demand demand =
        random.nextBoolean()
            ? Demand.of(id, stay, utility(random, random.nextInt(4), items, stay))
            : Demand.withoutBudget(id, utility(random, random.nextInt(3), items, stay))
                .leavingAt((long) arrival + stay);
    demand = demand.arrivingAt(arrival).withWeight(random.nextInt(5) / 2.0);
    return random.nextBoolean() ? demand : demand.withPatience(random.nextInt(4));
  }

  /** The same scenario, in which most demands are told as having other tastes, with a history. */
  public static Scenario.Builder misinformed(Random random, Scenario scenario, boolean feedback) {
    int items = scenario.catalog().size();
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).seed(scenario.seed()).repeats(scenario.repeats());
    scenario.pool().ifPresent(builder::pool);
    builder
        .items(scenario.listedItems())
        .feedback(feedback)
        .history(
            Stream.generate(() -> names(random, "i", items + 1)).limit(random.nextInt(6)).toList());
    scenario.allConstraints().forEach(builder::constraint);
    for (Demand demand : scenario.demands()) {
      builder.demand(
          random.nextInt(4) == 0
              ? demand
              : demand.withTold(utility(random, random.nextInt(3), items, 1)));
    }
    return builder;
  }

  /** Adds any of: no repeats, a cooldown, and windowed quotas. */
  public static Scenario.Builder restrict(Random random, Scenario.Builder builder) {
    builder.repeats(random.nextInt(3) > 0);
    if (random.nextBoolean()) {
      builder.constraint(new Constraint.Cooldown(random.nextInt(4)));
    }
    for (String heading : List.of("genre", "decade")) {
      if (random.nextBoolean()) {
        builder.constraint(
            new Constraint.Quota(
                heading,
                1 + random.nextInt(2),
                Map.of("g0", random.nextInt(3)),
                1 + random.nextInt(6)));
      }
    }
    return builder;
  }

  /** A few names, some of them twice. */
  private static List<String> names(Random random, String prefix, int choices) {
    return random.ints(random.nextInt(6), 0, choices).mapToObj(n -> prefix + n).toList();
  }

  private static Embedding vector(Random random) {
    return Embedding.of(
        random.nextInt(12) == 0 ? new double[3] : random.doubles(3, -0.5, 1).toArray());
  }

  /** Budgets or slots of their own, up to two quotas, and sometimes a worst-case order. */
  public static Scenario.Builder streaming(
      Random random, int itemCount, int slots, boolean modular, int quotas) {
    List<Demand> demands = new ArrayList<>();
    for (int d = random.nextInt(6); d >= 0; d--) {
      int[] own = random.ints(1 + random.nextInt(slots), 0, slots).distinct().toArray();
      Utility utility =
          random.nextInt(3) == 0
              ? rising(random, itemCount)
              : utility(random, random.nextInt(modular ? 2 : 5), itemCount, own.length);
      Demand demand =
          random.nextBoolean()
              ? Demand.inSlots("d" + d, own, utility)
              : Demand.of("d" + d, own.length, utility);
      demands.add(demand.withWeight(Math.pow(2, 4 * random.nextDouble())));
    }
    List<Item> items = items(random, itemCount);
    Comparator<Item> byWorth =
        Comparator.comparingDouble(
            item ->
                demands.stream()
                    .mapToDouble(d -> d.weight() * d.utility().value(Set.of(item)))
                    .sum());
    switch (random.nextInt(3)) {
      case 0 -> items.sort(byWorth);
      case 1 -> items.sort(byWorth.reversed());
      default -> Collections.shuffle(items, random);
    }
    Scenario.Builder builder =
        Scenario.builder(Model.ITEM_ARRIVING).seed(random.nextLong()).items(items);
    demands.forEach(builder::demand);
    for (String heading : List.of("genre", "decade").subList(0, quotas)) {
      builder.constraint(
          new Constraint.Quota(heading, 1 + random.nextInt(2), Map.of("g0", random.nextInt(2)), 0));
    }
    return builder;
  }

  /** Scores that grow by a steady factor, near the thresholds at which policies exchange. */
  private static Scores rising(Random random, int items) {
    double growth = List.of(1.1, 1.7, 1.99, 2.01).get(random.nextInt(4));
    Map<String, Double> scores = new LinkedHashMap<>();
    IntStream.range(0, items).forEach(i -> scores.put("i" + i, Math.pow(growth, i) / items));
    return new Scores(scores);
  }
}
