package dev.setlist.policy.search;

import static dev.setlist.spi.Rule.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.constraint.Cues;
import dev.setlist.engine.Engine;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.ListCursor;
import dev.setlist.policy.online.Playthrough;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

class HindsightTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  private static Scenario ruled(Random random, int items, int demands, int steps, int stay) {
    Scenario.Builder builder = Instances.timed(random, items, demands, steps, stay);
    return (random.nextInt(4) == 0 ? builder : Instances.restrict(random, builder))
        .policy("hindsight")
        .build();
  }

  private static List<Offer> offersOf(Scenario scenario) {
    GainTrackers trackers = new GainTrackers(scenario.catalog());
    List<Offer> offers = new ArrayList<>();
    scenario
        .arrivals()
        .forEachRemaining(
            demand -> {
              if (Offer.isSeen(demand, 1_000)) {
                offers.add(Offer.of(demand, 1_000, trackers));
              }
            });
    return offers;
  }

  private static List<Item> itemsOf(IntStream indexes, Scenario scenario) {
    return indexes.mapToObj(item -> item == NONE ? null : scenario.catalog().get(item)).toList();
  }

  private static List<Item> itemsOf(Playthrough sequence, Scenario scenario) {
    return itemsOf(IntStream.range(0, sequence.steps()).map(sequence::itemAt), scenario);
  }

  @Example
  void almostAlwaysFindsTheOptimumOfASmallScenario() {
    Random random = new Random(1);
    int exact = 0;
    for (int trial = 0; trial < 150; trial++) {
      Scenario scenario = ruled(random, 4, 5, 3, 4);
      double optimum = Definitions.optimum(scenario);

      double found = ENGINE.run(scenario).utility();

      assertThat(found).isBetween(0.9 * optimum, optimum + 1e-9);
      exact += found > optimum - 1e-9 ? 1 : 0;
    }
    assertThat(exact).isGreaterThanOrEqualTo(147);
  }

  @Property(seed = "2", tries = 15)
  void keepsTheRulesOfALongerOneAndIsNeverBelowPlan(@ForAll long seed) {
    Scenario scenario = ruled(new Random(seed), 10, 30, 70, 12);

    Result result = ENGINE.run(scenario);

    assertThat(Definitions.isFeasible(scenario, result.sequence())).isTrue();
    assertThat(result.utility())
        .isGreaterThanOrEqualTo(ENGINE.run(scenario.withPolicy("plan")).utility() - 1e-9);
    assertThat(ENGINE.run(scenario).sequence()).isEqualTo(result.sequence());
  }

  @Property(seed = "3", tries = 100)
  void startsFromTheVerySequenceOfPlan(@ForAll long seed) {
    Scenario scenario = ruled(new Random(seed), 10, 20, 25, 10).withPolicy("plan");
    List<Item> planned = ENGINE.run(scenario).sequence();

    int[] rehearsed = Rehearsal.run(scenario, offersOf(scenario), planned.size(), () -> {});

    assertThat(itemsOf(IntStream.of(rehearsed), scenario)).isEqualTo(planned);
  }

  @Property(seed = "4", tries = 60)
  void theObjectiveFollowsTheDefinitionThroughEditsAndUndos(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = ruled(random, 7, 12, 15, 8);
    int steps = Definitions.length(scenario);
    Objective objective = TrueUtility.of(offersOf(scenario), scenario.catalog(), steps);
    Timeline timeline = new Timeline(scenario.catalog(), steps);
    Edit edit = new Edit();
    double worth = 0;
    for (int round = 0; round < 10; round++) {
      int[] list = random.ints(steps, NONE, scenario.catalog().size()).toArray();
      Playthrough other = new Playthrough(scenario, steps, new ListCursor(list, 0));
      timeline.differences(other, edit);
      double rise = objective.apply(edit);
      assertThat(worth + rise)
          .isCloseTo(Definitions.utility(scenario, itemsOf(other, scenario)), within(1e-9));
      if (random.nextBoolean()) {
        objective.undo(edit);
      } else {
        timeline.apply(edit);
        worth += rise;
      }
    }
  }

  /** Cues state neither open times nor a limit, like many a plug-in's rule. */
  @Example
  void searchesUnderARuleThatStatesNothingAboutItself() {
    Scenario.Builder builder = Scenario.builder(Model.FUNCTION_ARRIVING);
    for (int step = 0; step < 200; step++) {
      Likes likes = Likes.of(step % 2 == 0 ? "even" : "odd");
      builder.demand(Demand.of("d" + step, 1, likes).arrivingAt(step));
    }
    List<Long> cued = LongStream.range(0, 200).filter(step -> step % 5 > 0).boxed().toList();
    Scenario scenario = builder.constraint(new Cues(cued)).build();
    List<Offer> offers = offersOf(scenario);

    Playthrough found =
        new Annealer(
                scenario,
                new Playthrough(scenario, 200, (step, allowed) -> NONE),
                TrueUtility.of(offers, scenario.catalog(), 200),
                Candidates.of(offers, scenario, 200))
            .search(new Annealer.Effort(50_000, Long.MAX_VALUE, 0.1), () -> {});

    assertThat(Definitions.utility(scenario, itemsOf(found, scenario))).isBetween(155.0, 160.0);
  }

  private static Scenario.Builder misled() {
    return Scenario.builder(Model.FUNCTION_ARRIVING)
        .policy("hindsight")
        .items(List.of(Item.of("a"), Item.of("b"), Item.of("c")))
        .demand(Demand.of("ann", 2, Likes.of("b", "c")).withTold(Likes.of("a")));
  }

  @Example
  void knowsTheTruthAndSaysThatItIsAYardstick() {
    Scenario scenario = misled().build();

    Result result = ENGINE.run(scenario);

    assertThat(result.utility()).isEqualTo(1);
    assertThat(result.guarantee()).contains("yardstick");
    assertThat(Policies.isYardstick(scenario)).isTrue();
    assertThat(Policies.isBaseline(scenario)).isFalse();
    assertThat(Policies.isYardstick(scenario.withPolicy("plan"))).isFalse();
  }

  @Example
  void refusesWhatItCannotKnow() {
    Scenario pooled = Scenario.builder(Model.FUNCTION_ARRIVING).policy("hindsight").pool(2).build();
    Scenario cued = misled().constraint(new Cues(List.of(0L))).build();
    Scenario endless = misled().build().withAudience(List.of(), Scenario.ENDLESS);
    Scenario tooLong = misled().demand(Demand.of("bo", 6_000_000, Likes.of("a"))).build();

    assertThatThrownBy(() -> ENGINE.run(pooled)).hasMessageContaining("remove pool");
    assertThatThrownBy(() -> ENGINE.run(cued)).hasMessageContaining("when a player will ask");
    assertThatThrownBy(() -> ENGINE.run(endless)).hasMessageContaining("give it a size");
    assertThatThrownBy(() -> ENGINE.run(tooLong))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("hindsight takes at most 5,000,000 steps");
  }

  @Example
  void aCancelledSearchStops() {
    assertThatThrownBy(() -> Policies.newScheduler(misled().build(), () -> true).choose())
        .isInstanceOf(CancellationException.class);
  }
}
