package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.core.PlainLoop;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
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
import org.junit.jupiter.params.provider.CsvSource;

/** GreedyTest shows that the actors give what the plain loop here does. */
class PlannerTest {
  private static List<Item> plan(Scenario scenario) {
    return PlainLoop.run(scenario.withPolicy("plan"));
  }

  private static Scenario with(Scenario like, Stream<Demand> demands) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).repeats(like.repeats()).items(like.items());
    like.constraints().forEach(builder::constraint);
    demands.forEach(builder::demand);
    return builder.build();
  }

  private static Stream<Demand> demands(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false);
  }

  @Test
  void itServesTheHastyFirst() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .demand(Demand.of("hasty", 1, Likes.of("a")))
            .demand(Demand.of("patient", 2, Likes.of("b")).withWeight(1.5))
            .build();
    assertThat(plan(scenario)).extracting(Item::id).containsExactly("a", "b");
  }

  @Property(seed = "1", tries = 200)
  void whatHappensLaterChangesNoEarlierPick(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder = Instances.arriving(random, 12, 60, 30, 12);
    Scenario scenario =
        (random.nextBoolean() ? builder : Instances.restrict(random, builder)).build();
    int cut = 1 + random.nextInt(30);
    // From the cut on, other demands arrive, and those present leave at other times.
    Stream<Demand> changed =
        demands(scenario)
            .filter(demand -> demand.arrival() < cut || random.nextBoolean())
            .map(
                demand ->
                    demand.arrival() < cut ? demand : demand.withWeight(1e6 * random.nextDouble()))
            .map(
                demand ->
                    demand.leaves().orElse(cut) < cut
                        ? demand
                        : demand.leavingAt(cut + random.nextInt(5)));
    List<Item> one = plan(with(scenario, demands(scenario)));
    List<Item> other = plan(with(scenario, changed));
    int shared = Math.min(cut, Math.min(one.size(), other.size()));
    assertThat(other.subList(0, shared)).isEqualTo(one.subList(0, shared));
  }

  @Property(seed = "2", tries = 200)
  void itsGainsKeepUpWithHalfOfTheLargestOnOffer(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario drawn = Instances.arriving(random, 7, 14, 6, 8).build();
    List<Demand> weighted =
        demands(drawn).map(demand -> demand.withWeight(Math.pow(4, demand.budget()))).toList();
    // One demand without a budget makes it use the other kind of plan.
    Demand unannounced =
        Demand.withoutBudget("unannounced", weighted.get(0).utility()).leavingAt(1);
    Scenario scenario =
        with(
            drawn,
            Stream.concat(Stream.of(unannounced).limit(random.nextInt(2)), weighted.stream()));
    List<Item> sequence = plan(scenario);
    double largestGains = 0;
    for (int step = 0; step < sequence.size(); step++) {
      List<Item> before = sequence.subList(0, step);
      double base = Definitions.utility(scenario, before);
      largestGains +=
          scenario.catalog().items().stream()
              .mapToDouble(
                  item -> Definitions.utility(scenario, Definitions.plus(before, item)) - base)
              .max()
              .orElse(0);
      assertThat(Definitions.utility(scenario, sequence.subList(0, step + 1)))
          .isGreaterThanOrEqualTo(largestGains / 2 - 1e-6);
    }
  }

  @Property(seed = "3", tries = 150)
  void itReachesAThirdOfTheOptimum(@ForAll long seed) {
    Scenario scenario = Instances.arriving(new Random(seed), 4, 5, 3, 3).build();
    assertThat(Definitions.utility(scenario, plan(scenario)))
        .isGreaterThanOrEqualTo(Definitions.optimum(scenario) / 3 - 1e-9);
  }

  @Property(seed = "4", tries = 60)
  void anyMixOfWeightsGivesAFeasibleSequence(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario drawn = Instances.restrict(random, Instances.arriving(random, 12, 60, 60, 6)).build();
    Scenario scenario =
        with(
            drawn,
            demands(drawn)
                .map(demand -> demand.withWeight(Math.pow(10, random.nextInt(-300, 100)))));
    assertThat(Definitions.isFeasible(scenario, plan(scenario))).isTrue();
  }

  @Property(seed = "5", tries = 200)
  void theMatchingIsAsHeavyAsJGraphTs(@ForAll long seed) {
    Random random = new Random(seed);
    int rows = 1 + random.nextInt(8);
    int columns = rows + random.nextInt(6);
    double[][] weights = new double[rows][columns];
    Graph<Integer, DefaultWeightedEdge> graph =
        new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    IntStream.range(-rows, columns).forEach(graph::addVertex);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        weights[row][column] = Math.max(0, random.nextInt(-4, 9));
        graph.setEdgeWeight(graph.addEdge(-1 - row, column), weights[row][column]);
      }
    }
    Map<Boolean, Set<Integer>> sides =
        graph.vertexSet().stream()
            .collect(Collectors.partitioningBy(vertex -> vertex < 0, Collectors.toSet()));
    int[] matched = Hungarian.match(weights, rows, columns);
    assertThat(matched).doesNotHaveDuplicates();
    assertThat(IntStream.range(0, rows).mapToDouble(row -> weights[row][matched[row]]).sum())
        .isEqualTo(
            new MaximumWeightBipartiteMatching<>(graph, sides.get(true), sides.get(false))
                .getMatching()
                .getWeight());
  }

  @ParameterizedTest
  @CsvSource({"1, 10, 1.03", "1, 30, 1.002", "2, 20, 1.03", "1, 4, 1.08", "2, 5, 1.09"})
  void itLeadsGreedyUnderAQuota(int max, int window, double lead) {
    Scenario scenario =
        ScenarioFile.bundled("radio")
            .with("audience.size", "1000")
            .with(
                "constraints",
                "[{type: quota, by: community, max: " + max + ", window: " + window + "}]")
            .resolve();
    assertThat(Definitions.utility(scenario, plan(scenario)))
        .isGreaterThan(lead * Definitions.utility(scenario, PlainLoop.run(scenario)));
  }
}
