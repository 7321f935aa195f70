package dev.setlist.policy.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.ranking.RankingEvaluator;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.RankingSorter;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.PolicyType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import dev.setlist.utility.Modular;
import dev.setlist.utility.Scores;
import dev.setlist.utility.slots.IndexedItem;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.alg.matching.MaximumWeightBipartiteMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite for all item-arriving policies, against brute force and JGraphT. */
class EveryPolicyTest {
  private static final List<String> POLICIES =
      Stream.concat(
              Policies.all(Model.ITEM_ARRIVING).stream().map(PolicyType::example),
              Stream.of("local-search-1", "local-search-3", "exchange-1.5", "exchange-3"))
          .toList();

  private record Run(List<Item> sequence, double utility, int peakHeld) {}

  private static Run run(String name, Scenario scenario) {
    RankingProblem problem = RankingProblem.of(scenario);
    StreamPolicy policy = Policies.newStreamPolicy(scenario.withPolicy(name), problem);
    int peak = 0;
    for (Item item : scenario.items()) {
      peak = Math.max(peak, policy.held() + 1);
      policy.offer(problem.demandIndex().index(item));
    }
    List<IndexedItem> ranking = policy.finish();
    List<Item> sequence =
        ranking.stream().map(indexed -> indexed == null ? null : indexed.item()).toList();
    double utility = new RankingEvaluator(problem.demandIndex()).utility(ranking);
    assertThat(Definitions.isFeasible(scenario, sequence)).as("%s is feasible", name).isTrue();
    assertThat(utility)
        .as(name)
        .isCloseTo(Definitions.utility(scenario, sequence), withinPercentage(1e-7));
    List<Item> sorted =
        RankingSorter.sort(ranking, problem).stream()
            .map(indexed -> indexed == null ? null : indexed.item())
            .toList();
    assertThat(Definitions.isFeasible(scenario, sorted)).isTrue();
    assertThat(Definitions.utility(scenario, sorted))
        .as("sorting costs nothing")
        .isGreaterThanOrEqualTo(utility * (1 - 1e-9));
    return new Run(sequence, utility, peak);
  }

  /** The factors from the literature, written independently of the policy types. */
  private static double factor(String name, int quotas, boolean modular) {
    double p = Math.max(1, quotas);
    return switch (name) {
      case "exchange", "shortlist" -> 4 * (p + 1);
      case "exchange-1.5", "exchange-3" -> 4.5 * (p + 1);
      case "local-ratio" -> 5.8284;
      case "buyback" -> quotas < 2 ? 5.8284 : 9.899;
      case "matching" -> 1;
      case "edge-greedy" -> modular ? p + 1 : p + 2;
      case "local-search-1" -> p + 2;
      case "local-search" -> p + 1.5;
      case "local-search-3" -> p + 1.3333;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  @Property(seed = "1", tries = 1000)
  void isFeasibleAndWithinItsGuarantee(@ForAll long seed) {
    Random random = new Random(seed);
    int quotas = random.nextInt(3);
    Scenario scenario = Instances.streaming(random, 6, 4, random.nextBoolean(), quotas).build();
    boolean modular =
        RankingProblem.of(scenario).demandIndex().demands().stream()
            .allMatch(d -> d.utility() instanceof Modular);
    double optimum = Definitions.optimum(scenario);

    for (String name : POLICIES) {
      PolicyType entry = Policies.requireKnown(name, Model.ITEM_ARRIVING);
      if (entry.objection(scenario).isEmpty()) {
        double factor = factor(name, quotas, modular);
        assertThat(1 / entry.factor(scenario).orElse(Double.POSITIVE_INFINITY))
            .as(name)
            .isCloseTo(1 / factor, within(1e-4));
        assertThat(run(name, scenario).utility())
            .as(name)
            .isBetween(optimum / factor - 1e-9, optimum + 1e-9);
      }
    }
  }

  @Test
  void exchangeReplacesAnItemAtItsRatio() {
    Scenario scenario =
        Scenario.builder(Model.ITEM_ARRIVING)
            .items(List.of(Item.of("a"), Item.of("b"), Item.of("c")))
            .demand(Demand.of("d", 1, new Scores(Map.of("a", 1.0, "b", 1.1, "c", 1.15))))
            .build();
    assertThat(
            Stream.of("exchange", "exchange-2", "exchange-1.05", "exchange-1.01")
                .map(name -> run(name, scenario).utility()))
        .containsExactly(1.0, 1.0, 1.1, 1.15);
    assertThat(Policies.guarantee(scenario.withPolicy("exchange-1.05"), 0)).contains("1/44.1 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "1.0", "0.5", "-2", "1,05", "1e1", "NaN", "1000", ""})
  void exchangeRefusesABadRatio(String ratio) {
    assertThatThrownBy(() -> Policies.requireKnown("exchange-" + ratio, Model.ITEM_ARRIVING))
        .hasMessageContaining("the ratio is above 1");
  }

  @Property(seed = "2", tries = 200)
  void staysWithinItsMemoryOnLongStreamsWithRepeatedIds(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder =
        Instances.streaming(random, 150, 5, random.nextBoolean(), random.nextInt(3));
    Scenario once = builder.build();
    List<Item> twice =
        Stream.of(once.items(), once.items())
            .flatMap(items -> StreamSupport.stream(items.spliterator(), false))
            .toList();
    Scenario.Builder again = Scenario.builder(Model.ITEM_ARRIVING).items(twice);
    once.demands().forEach(again::demand);
    once.constraints().forEach(again::constraint);
    Scenario scenario = again.build();
    int slots = Definitions.length(scenario);

    for (String name : List.of("exchange", "buyback", "matching", "random", "shortlist")) {
      if (Policies.fits(scenario.withPolicy(name))) {
        assertThat(run(name, scenario).peakHeld())
            .as(name)
            .isLessThanOrEqualTo(name.equals("shortlist") ? 8 * slots : slots + 1);
      }
    }
    assertThat(run("shortlist", scenario).utility())
        .isGreaterThanOrEqualTo(run("exchange", scenario).utility());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.001, 1.3, 1.71, 3})
  void localRatioMemoryIsLogarithmicInTheRangeOfGains(double growth) {
    Map<String, Double> scores = new LinkedHashMap<>();
    for (double score = 1; score < 1e6; score *= growth) {
      scores.put("i" + scores.size(), score);
    }
    Scenario scenario =
        Scenario.builder(Model.ITEM_ARRIVING).demand(Demand.of("d", 3, new Scores(scores))).build();

    assertThat((double) run("local-ratio", scenario).peakHeld())
        .isLessThanOrEqualTo(3 * (3 + 1.3 * Math.log(1e6) / Math.log(2)) + 1);
  }

  @Property(seed = "3", tries = 200)
  void matchingEqualsJGraphTsOptimum(@ForAll long seed) {
    Scenario scenario = Instances.streaming(new Random(seed), 25, 12, true, 0).build();
    Graph<Object, DefaultWeightedEdge> graph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    Set<Object> slots =
        new HashSet<>(IntStream.range(0, Definitions.length(scenario)).boxed().toList());
    Set<Object> items = new HashSet<>();
    slots.forEach(graph::addVertex);
    for (Item item : scenario.items()) {
      items.add(item);
      graph.addVertex(item);
      for (int slot = 0; slot < slots.size(); slot++) {
        double weight =
            Definitions.utility(scenario, Definitions.plus(Collections.nCopies(slot, null), item));
        graph.setEdgeWeight(graph.addEdge(item, slot), weight);
      }
    }

    double optimum =
        new MaximumWeightBipartiteMatching<>(graph, items, slots).getMatching().getWeight();

    assertThat(run("matching", scenario).utility()).isCloseTo(optimum, withinPercentage(1e-8));
  }

  @Property(seed = "4", tries = 300)
  void offlineGreedyTakesTheBestItemForEachSlot(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = Instances.streaming(random, 10, 5, false, random.nextInt(3)).build();

    List<Item> sequence = run("offline-greedy", scenario).sequence();

    for (int slot = 0; slot < sequence.size(); slot++) {
      List<Item> before = sequence.subList(0, slot);
      for (Item other : scenario.items()) {
        if (Definitions.allows(scenario, before, other)) {
          assertThat(Definitions.utility(scenario, Definitions.plus(before, other)))
              .isLessThanOrEqualTo(
                  Definitions.utility(scenario, sequence.subList(0, slot + 1)) + 1e-9);
        }
      }
    }
  }

  @Test
  void exchangeOffersEverySlotAndNotJustTheFirstThatAccepts() {
    Scenario scenario =
        Scenario.builder(Model.ITEM_ARRIVING)
            .demand(Demand.inSlots("small", new int[] {0}, Likes.of("a")))
            .demand(Demand.inSlots("large", new int[] {1}, Likes.of("a")).withWeight(100))
            .build();

    assertThat(run("exchange", scenario).sequence()).containsExactly(null, Item.of("a"));
  }

  @Test
  void topOrdersByIndividualUtilityAndRandomSamplesEvenly() {
    Scenario.Builder builder =
        Scenario.builder(Model.ITEM_ARRIVING)
            .demand(
                Demand.of(
                    "d",
                    2,
                    new Scores(new TreeMap<>(Map.of("a", 1.0, "b", 3.0, "c", 2.0, "d", 1.0)))));

    assertThat(run("top", builder.build()).sequence())
        .extracting(Item::id)
        .containsExactly("b", "c");
    assertThat(
            IntStream.range(0, 2000)
                .mapToObj(seed -> run("random", builder.seed(seed).build()).sequence().get(0))
                .collect(Collectors.groupingBy(Item::id, Collectors.counting())))
        .hasSize(4)
        .allSatisfy((id, times) -> assertThat(times).isBetween(420L, 580L));
  }
}
