package dev.setlist.policy.bound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.Engine;
import dev.setlist.model.Constraint;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.StreamSupport;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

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

  @Property(seed = "1", tries = 400)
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

  @Property(seed = "2", tries = 400)
  void noRankingIsWorthMore(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario =
        Instances.streaming(random, 6, 4, random.nextBoolean(), random.nextInt(3))
            .policy(random.nextBoolean() ? "exchange" : "random")
            .build();
    Result result = ENGINE.run(scenario);
    double simple = StreamBound.atRanking(scenario, scenario.items(), result.sequence());
    assertThat(new Bound(scenario).above(result))
        .isBetween(Definitions.optimum(scenario), simple * (1 + 1e-8));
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
