package dev.setlist.policy.bound;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.engine.Engine;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pin;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.spi.UtilityType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Examples;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Saturating;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.matching.MaximumWeightBipartiteMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

class BoundTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  private static List<Demand> seeing(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false)
        .filter(demand -> demand.end() > 0)
        .toList();
  }

  @Property(seed = "1", tries = 200)
  void noSequenceIsWorthMore(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder = Instances.arriving(random, 4, 5, 3, 3);
    Scenario scenario =
        (random.nextBoolean() ? builder : Instances.restrict(random, builder))
            .policy(random.nextBoolean() ? "plan" : "random")
            .build();
    Result result = ENGINE.run(scenario);
    double optimum = Definitions.optimum(scenario);
    double simple =
        new PriceBound(scenario, scenario.catalog().items(), seeing(scenario), result.sequence())
            .atSequence();
    assertThat(new Bound(scenario).above(result)).isBetween(optimum, simple * (1 + 1e-8));
  }

  @Property(seed = "2", tries = 200)
  void noRankingIsWorthMore(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario =
        Instances.streaming(random, 6, 4, random.nextBoolean(), random.nextInt(3))
            .policy(random.nextBoolean() ? "exchange" : "random")
            .build();
    Result result = ENGINE.run(scenario);
    double simple = StreamBound.atRanking(scenario, result.sequence());
    assertThat(new Bound(scenario).above(result))
        .isBetween(Definitions.optimum(scenario), simple * (1 + 1e-8));
    ColumnGeneration columns = new ColumnGeneration(scenario, seeing(scenario));
    if (columns.applies()) {
      assertThat(columns.bound(result.sequence(), Bound.QUICK, () -> false))
          .isBetween(Definitions.optimum(scenario) - 1e-9, simple * (1 + 1e-8));
    }
  }

  @Property(seed = "3", tries = 300)
  void itHoldsWithDurationsAndEveryRule(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder = Instances.timed(random, 4, 5, 4, 4);
    Scenario scenario =
        (random.nextInt(3) == 0 ? builder : Instances.restrict(random, builder)).build();
    assertHolds(scenario.withPolicy(random.nextBoolean() ? "greedy" : "random"));
  }

  @Property(seed = "4", tries = 100)
  void itHoldsForEveryUtilityType(@ForAll long seed) {
    for (UtilityType<Utility> type : UtilityTypes.REGISTRY.all()) {
      Random random = new Random(seed);
      List<Item> items =
          Examples.items(random, 4).stream()
              .map(item -> item.withDuration(1 + random.nextInt(2)))
              .toList();
      Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).items(items);
      for (int d = 0; d < 3; d++) {
        int budget = 1 + random.nextInt(4);
        Demand demand =
            Demand.of("d" + d, budget, Examples.utility(type, random, items, budget))
                .arrivingAt(random.nextInt(3));
        builder.demand(random.nextBoolean() ? demand : demand.withPatience(1 + random.nextInt(2)));
      }
      if (random.nextBoolean()) {
        builder.constraint(new Pin("a", random.nextInt(3), 2 + random.nextInt(3)));
      }
      assertHolds(Instances.restrict(random, builder).policy("random").build());
    }
  }

  /** Demands of one step each make it matter whether a pin comes on time or late. */
  @Property(seed = "5", tries = 100)
  void itHoldsWhenPinsDelayEachOther(@ForAll long seed) {
    Random random = new Random(seed);
    List<Item> items =
        IntStream.range(0, 4)
            .mapToObj(i -> Item.of("i" + i).withDuration(1 + random.nextInt(3)))
            .toList();
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).items(items);
    for (int pin = random.nextInt(3); pin >= 0; pin--) {
      builder.constraint(
          new Pin(
              "i" + random.nextInt(2),
              random.nextInt(6),
              random.nextBoolean() ? 0 : 4 + random.nextInt(6)));
    }
    for (int step = 0; step < 10; step++) {
      builder.demand(Demand.of("d" + step, 1, Likes.of("i" + random.nextInt(3))).arrivingAt(step));
    }
    assertHolds(builder.build());
  }

  /** Long windows are priced in cells of several steps, which the small instances never reach. */
  @Property(seed = "6", tries = 100)
  void itHoldsUnderLongWindows(@ForAll long seed) {
    Random random = new Random(seed);
    int window = 2 + random.nextInt(70);
    int max = 1 + random.nextInt(2);
    int duration = 1 + random.nextInt(3);
    List<String> ids = List.of("a", "b");
    List<Request> requests =
        random
            .ints(0, 2 * window + 10)
            .distinct()
            .limit(10)
            .sorted()
            .mapToObj(
                step -> new Request(step, ids.get(random.nextInt(2)), 1 + random.nextDouble()))
            .toList();
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(
                ids.stream()
                    .map(id -> Item.of(id).withGroups(Map.of("kind", id)).withDuration(duration))
                    .toList())
            .constraint(new Constraint.Quota("kind", max, Map.of(), window));
    // It keeps one item listed throughout, so that a charge that is kept too long would show.
    builder.demand(Demand.of("idle", 2 * window + 10, Likes.of("a")).withWeight(0));
    for (Request request : requests) {
      builder.demand(
          Demand.of("d" + request.step(), 1, Likes.of(request.id()))
              .arrivingAt(request.step())
              .withWeight(request.weight()));
    }
    Scenario scenario = builder.build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario)))
        .isGreaterThanOrEqualTo(bestSubset(requests, duration, max, window));
  }

  /** A demand that sees one step and likes one item. */
  private record Request(int step, String id, double weight) {}

  /** The largest weight of requests that do not overlap, with at most max of an id in a window. */
  private static double bestSubset(List<Request> requests, int duration, int max, int window) {
    double best = 0;
    for (int subset = 0; subset < 1 << requests.size(); subset++) {
      List<Request> chosen =
          BitSet.valueOf(new long[] {subset}).stream().mapToObj(requests::get).toList();
      if (fits(chosen, 1, duration)
          && chosen.stream().collect(groupingBy(Request::id)).values().stream()
              .allMatch(ofId -> fits(ofId, max, window))) {
        best = Math.max(best, chosen.stream().mapToDouble(Request::weight).sum());
      }
    }
    return best;
  }

  private static boolean fits(List<Request> rising, int max, int window) {
    return IntStream.range(max, rising.size())
        .allMatch(i -> rising.get(i).step() - rising.get(i - max).step() >= window);
  }

  @Property(seed = "8", tries = 60)
  void itIsOfTheTrueTastesWhateverIsTold(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario truth = Instances.restrict(random, Instances.timed(random, 4, 5, 4, 4)).build();
    Scenario scenario = Instances.misinformed(random, truth, random.nextBoolean()).build();
    Result result = ENGINE.run(scenario);
    assertThat(new Bound(scenario).above(result))
        .isEqualTo(new Bound(truth).above(result))
        .isGreaterThanOrEqualTo(Definitions.optimum(truth));
  }

  /** With likes and no repeats, the optimum is a matching of items to steps. */
  @Property(seed = "7", tries = 5)
  void itIsCloseToAnExactMatchingWithoutRepeats(@ForAll long seed) {
    Random random = new Random(seed);
    int steps = 100;
    int items = 150;
    double[][] worth = new double[steps][items];
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING).repeats(false);
    for (int d = 0; d < 50; d++) {
      int arrival = random.nextInt(steps - 20);
      int budget = 1 + random.nextInt(20);
      int[] liked = random.ints(20, 0, 1 + random.nextInt(items)).distinct().toArray();
      String[] ids = IntStream.of(liked).mapToObj(item -> "i" + item).toArray(String[]::new);
      builder.demand(Demand.of("d" + d, budget, Likes.of(ids)).arrivingAt(arrival));
      for (int step = arrival; step < arrival + budget; step++) {
        for (int item : liked) {
          worth[step][item] += 1.0 / liked.length;
        }
      }
    }
    Graph<Integer, DefaultWeightedEdge> graph =
        new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    Set<Integer> left = IntStream.range(0, steps).boxed().collect(toSet());
    Set<Integer> right = IntStream.range(steps, steps + items).boxed().collect(toSet());
    for (int step : left) {
      for (int item : right) {
        Graphs.addEdgeWithVertices(graph, step, item, worth[step][item - steps]);
      }
    }
    double optimum =
        new MaximumWeightBipartiteMatching<>(graph, left, right).getMatching().getWeight();
    Scenario scenario = builder.build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isBetween(optimum, 1.01 * optimum);
  }

  private static void assertHolds(Scenario scenario) {
    Result result = ENGINE.run(scenario);
    double optimum = Definitions.optimum(scenario);
    assertThat(new Bound(scenario).above(result)).isGreaterThanOrEqualTo(optimum);
    assertThat(
            new PriceBound(
                    scenario, scenario.catalog().items(), seeing(scenario), result.sequence())
                .atSequence())
        .isGreaterThanOrEqualTo(optimum - 1e-9);
  }

  @Example
  void itIsCloseWithDurationsAndRules() {
    double optima = 0;
    double bounds = 0;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed * 7919L);
      Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING);
      Scenario timed = Instances.restrict(random, Instances.timed(random, 4, 5, 4, 4)).build();
      builder.items(timed.items()).repeats(timed.repeats());
      timed.allConstraints().forEach(builder::constraint);
      timed.demands().forEach(demand -> builder.demand(demand.withPatience(100)));
      Scenario patient = builder.build();
      optima += Definitions.optimum(patient);
      bounds += new Bound(patient).above(ENGINE.run(patient));
    }
    assertThat(bounds / optima).isBetween(1.0, 1.1);
  }

  @Example
  void aFullWindowCannotBorrowFromEmptyOnes() {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).constraint(new Constraint.Cooldown(2));
    IntStream.of(0, 1, 2, 30)
        .forEach(step -> builder.demand(Demand.of("d" + step, 1, Likes.of("a")).arrivingAt(step)));
    Scenario scenario = builder.build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isBetween(2.0, 2.1);
  }

  /** A window of 54 steps is not a whole number of cells of the usual length, which is 4. */
  @Example
  void aWindowIsPricedToItsLastStep() {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).constraint(new Constraint.Cooldown(53));
    IntStream.of(0, 53, 200)
        .forEach(step -> builder.demand(Demand.of("d" + step, 1, Likes.of("a")).arrivingAt(step)));
    Scenario scenario = builder.build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isBetween(2.0, 2.8);
  }

  @Example
  void aPinnedItemIsNeitherBarredNorCounted() {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(List.of(Item.of("news").withGroups(Map.of("kind", "x"))))
            .repeats(false)
            .constraint(new Constraint.Quota("kind", 0, Map.of(), 9))
            .constraint(new Constraint.Cooldown(9))
            .constraint(new Hours("kind", "x", 0, 0, 1))
            .constraint(new Pin("news", 0, 2));
    IntStream.range(0, 5)
        .forEach(
            step -> builder.demand(Demand.of("d" + step, 1, Likes.of("news")).arrivingAt(step)));
    Scenario scenario = builder.build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isBetween(3.0, 3.001);
  }

  @Example
  void aDemandThatRanOutOfPatienceCountsWithItsWholeStay() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .demand(Demand.of("hasty", 3, Likes.of("a", "b", "c")).withPatience(1).withWeight(3))
            .demand(Demand.of("other", 1, Likes.of("d")).withWeight(1.1))
            .build();
    List<Demand> left = new ArrayList<>();
    Result result =
        ENGINE.run(
            scenario,
            new RunObserver() {
              @Override
              public void left(Outcome outcome) {
                left.add(outcome.demand());
              }
            });
    assertThat(result.utility()).isEqualTo(1.1);
    assertThat(new Bound(scenario).demands(left).above(result)).isGreaterThanOrEqualTo(3);
  }

  @Example
  void aHugeWeightDoesNotEraseASmallOne() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(List.of(Item.of("a").availableFrom(2)))
            .demand(Demand.of("huge", 1, Likes.of("a")).arrivingAt(1).withWeight(1e30))
            .demand(Demand.of("small", 3, Likes.of("a")))
            .build();
    assertThat(
            new PriceBound(scenario, scenario.catalog().items(), seeing(scenario), List.of())
                .atSequence())
        .isGreaterThanOrEqualTo(1);
  }

  @Example
  void twoItemsWithOneIdMayDiffer() {
    Utility jazz = new Saturating("genre", Map.of("jazz", 5.0, "pop", 4.0), 1);
    Scenario scenario =
        Scenario.builder(Model.ITEM_ARRIVING)
            .items(
                List.of(
                    Item.of("a").withGroups(Map.of("genre", "pop")),
                    Item.of("a").withGroups(Map.of("genre", "jazz"))))
            .demand(Demand.of("d", 1, jazz))
            .build();
    Result result = ENGINE.run(scenario);
    assertThat(new Bound(scenario).above(result)).isGreaterThanOrEqualTo(5);
    assertThat(StreamBound.atRanking(scenario, result.sequence())).isGreaterThanOrEqualTo(5);
  }

  @Example
  void aVeryLongSequenceIsSolvedByIntervals() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(Stream.of("a", "b", "c").map(id -> Item.of(id).withDuration(2)).toList())
            .demand(Demand.of("late", 3, Likes.of("a", "b", "c")).arrivingAt(40_000_000))
            .build();
    assertThat(
            new PriceBound(scenario, scenario.catalog().items(), seeing(scenario), List.of())
                .descend(Bound.QUICK, () -> false))
        .isCloseTo(2.0 / 3, within(1e-9));
  }

  @Example
  void itIsCloseOnSmallInstancesOfEveryKind() {
    double optima = 0;
    double bounds = 0;
    for (int seed = 0; seed < 100; seed++) {
      Scenario scenario = Instances.arriving(new Random(seed), 4, 5, 3, 3).build();
      optima += Definitions.optimum(scenario);
      bounds += new Bound(scenario).above(ENGINE.run(scenario));
    }
    assertThat(bounds / optima).isBetween(1.0, 1.03);
  }

  @Example
  void aForbiddenItemAddsNothing() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(List.of(Item.of("a").withGroups(Map.of("kind", "x"))))
            .constraint(new Constraint.Quota("kind", 0, Map.of(), 1))
            .demand(Demand.of("d", 5, Likes.of("a")))
            .build();
    assertThat(new Bound(scenario).above(ENGINE.run(scenario))).isZero();
  }

  @Example
  void aShareIsNeverRoundedUp() {
    assertThat(Bound.inWords(90.69, 100)).isEqualTo("at least 90.6% of the best possible");
    assertThat(Bound.inWords(99.999, 100)).startsWith("at least 99.9%");
    assertThat(Bound.inWords(0, 0)).isEqualTo("the best possible");
  }
}
