package dev.setlist.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.core.PlainLoop;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

/** The engine's runs against the definitions, a plain loop and brute force. */
class GreedyTest {
  private static final Engine ONE_THREAD = engine(1);
  private static final Engine EIGHT_THREADS = engine(8);

  private static Engine engine(int threads) {
    return Engine.start(
        ConfigFactory.parseMap(
            Map.of(
                "setlist.engine.threads-per-run",
                threads,
                "setlist.engine.worker-threads",
                threads)));
  }

  @AfterContainer
  static void stop() {
    ONE_THREAD.close();
    EIGHT_THREADS.close();
  }

  @Property(seed = "1", tries = 400)
  void everyStepTakesAnAllowedItemOfLargestGain(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder = Instances.arriving(random, 7, 8, 10, 6);
    Scenario scenario =
        (random.nextBoolean() ? builder : Instances.restrict(random, builder)).build();

    List<Item> sequence = ONE_THREAD.run(scenario).sequence();

    for (int step = 0; step < sequence.size(); step++) {
      List<Item> before = sequence.subList(0, step);
      double base = Definitions.utility(scenario, before);
      double best =
          scenario.catalog().items().stream()
              .filter(item -> Definitions.allows(scenario, before, item))
              .mapToDouble(
                  item -> Definitions.utility(scenario, Definitions.plus(before, item)) - base)
              .max()
              .orElse(0);
      assertThat(Definitions.utility(scenario, sequence.subList(0, step + 1)) - base)
          .isCloseTo(best, within(1e-9));
      assertThat(sequence.get(step) == null).isEqualTo(best < 1e-12);
    }
  }

  @Property(seed = "2", tries = 150)
  void actorsGiveThePlainLoopsSequenceOnOneAndOnEightThreads(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario.Builder builder = Instances.arriving(random, 30, 150, 40, 15);
    String policy = List.of("greedy", "plan", "random", "loop-top-4").get(random.nextInt(4));
    Scenario scenario =
        (random.nextBoolean() ? builder : Instances.restrict(random, builder))
            .policy(policy)
            .build();

    Result one = ONE_THREAD.run(scenario);
    Result eight = EIGHT_THREADS.run(scenario);

    assertThat(one.sequence()).isEqualTo(PlainLoop.run(scenario)).isEqualTo(eight.sequence());
    assertThat(one.utility())
        .isEqualTo(eight.utility())
        .isCloseTo(Definitions.utility(scenario, one.sequence()), within(1e-8));
    assertThat(Definitions.isFeasible(scenario, one.sequence())).isTrue();
  }

  @Property(seed = "3", tries = 200)
  void everyDemandsOutcomeIsItsUtility(@ForAll long seed) {
    Scenario scenario = Instances.arriving(new Random(seed), 7, 8, 10, 6).build();
    List<Outcome> outcomes = new ArrayList<>();

    Result result =
        EIGHT_THREADS.run(
            scenario,
            new RunObserver() {
              @Override
              public void left(Outcome outcome) {
                outcomes.add(outcome);
              }
            });

    assertThat(outcomes)
        .extracting(Outcome::demand)
        .containsExactlyInAnyOrderElementsOf(scenario.demands());
    for (Outcome outcome : outcomes) {
      assertThat(outcome.utility())
          .isCloseTo(Definitions.utility(outcome.demand(), result.sequence()), within(1e-9));
    }
    assertThat(result.turnout().unserved())
        .isEqualTo(outcomes.stream().filter(o -> o.utility() == 0).count());
  }

  @Property(seed = "4", tries = 200)
  void greedyReachesHalfOfTheOptimum(@ForAll long seed) {
    Scenario scenario = Instances.arriving(new Random(seed), 4, 5, 3, 3).build();
    double optimum = Definitions.optimum(scenario);

    assertThat(ONE_THREAD.run(scenario).utility()).isBetween(optimum / 2 - 1e-9, optimum + 1e-9);
  }

  @Example
  void theFactorOfTwoIsTight() {
    // Greedy serves the demand with the longer budget first, for a slightly higher gain, and so
    // misses the other demand.
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .demand(Demand.of("hasty", 1, Likes.of("a")))
            .demand(Demand.of("patient", 2, Likes.of("b")).withWeight(1.001))
            .build();

    assertThat(Definitions.optimum(scenario) / ONE_THREAD.run(scenario).utility())
        .isBetween(1.99, 2.0);
  }
}
