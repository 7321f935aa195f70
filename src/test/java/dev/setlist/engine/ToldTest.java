package dev.setlist.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.policy.online.Foresight;
import dev.setlist.spi.PolicyType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

/** Policies see what they are told, and are scored on the truth. */
class ToldTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  private static Scenario.Builder threeItems() {
    return Scenario.builder(Model.FUNCTION_ARRIVING)
        .items(Stream.of("a", "b", "c").map(Item::of).toList());
  }

  private static Scenario misinformed(Random random, boolean feedback) {
    Scenario timed = Instances.restrict(random, Instances.timed(random, 7, 9, 12, 8)).build();
    return Instances.misinformed(random, timed, feedback).build().withPlaylist(List.of("i3", "i1"));
  }

  private static List<String> policiesFor(Scenario scenario) {
    return Policies.all(Model.FUNCTION_ARRIVING).stream()
        .map(PolicyType::example)
        .filter(policy -> Policies.fits(scenario.withPolicy(policy)))
        .toList();
  }

  @Example
  void greedyFollowsWhatItIsToldAndALoopFollowsTheHistory() {
    Scenario scenario =
        threeItems()
            .history(List.of(List.of("a", "b"), List.of("b"), List.of("c", "x", "y")))
            .demand(Demand.of("ann", 2, Likes.of("b", "c")).withTold(Likes.of("a")))
            .build();

    Result greedy = ENGINE.run(scenario);
    assertThat(greedy.sequence()).containsExactly(Item.of("a"), null);
    assertThat(greedy.utility()).isZero();
    assertThat(greedy.guarantee()).contains("not told the true tastes");
    Result loop = ENGINE.run(scenario.withPolicy("loop-top-2"));
    assertThat(loop.sequence()).containsExactly(Item.of("b"), Item.of("a"));
    assertThat(loop.utility()).isEqualTo(0.5);
    assertThat(ENGINE.run(scenario.withTruthTold()).utility()).isEqualTo(1);
    assertThat(new Bound(scenario).above(greedy)).isGreaterThanOrEqualTo(1);
  }

  @Example
  void tellingNeedsListedItemsAndArrivingDemands() {
    Demand told = Demand.of("d", 1, Likes.of("a")).withTold(Likes.of("z"));

    assertThatThrownBy(() -> Scenario.builder(Model.FUNCTION_ARRIVING).demand(told).build())
        .hasMessageStartingWith("told needs items");
    assertThatThrownBy(() -> Scenario.builder(Model.ITEM_ARRIVING).feedback(true))
        .hasMessage("feedback is for function-arriving scenarios");
    assertThatThrownBy(() -> threeItems().demand(told).build())
        .hasMessage("told names the item \"z\", which is not in items");
  }

  @Property(seed = "1", tries = 100)
  void onlyTheTrueUtilityIsScoredAndRenewsPatience(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = misinformed(random, random.nextBoolean());
    for (String policy : policiesFor(scenario)) {
      Result result = ENGINE.run(scenario.withPolicy(policy));
      assertThat(Definitions.isFeasible(scenario, result.sequence())).as(policy).isTrue();
      assertThat(result.utility())
          .as(policy)
          .isCloseTo(Definitions.utility(scenario, result.sequence()), within(1e-9));
    }
  }

  /** Patience and feedback would show a part of the truth, so these demands have neither. */
  @Property(seed = "2", tries = 100)
  void anotherTruthChangesNoPick(@ForAll long seed) {
    Scenario scenario = misinformed(new Random(seed), false);
    Scenario one = withTruth(scenario, new Random(seed + 1));
    Scenario other = withTruth(scenario, new Random(seed + 2));
    for (String policy : policiesFor(one)) {
      if (!policy.equals("hindsight")) {
        assertThat(ENGINE.run(one.withPolicy(policy)).sequence())
            .as(policy)
            .isEqualTo(ENGINE.run(other.withPolicy(policy)).sequence());
      }
    }
  }

  private static Scenario withTruth(Scenario scenario, Random random) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(scenario.listedItems())
            .history(scenario.history())
            .repeats(scenario.repeats());
    scenario.allConstraints().forEach(builder::constraint);
    for (Demand demand : scenario.demands()) {
      builder.demand(
          Demand.of(
                  demand.id(),
                  (int) demand.steps(),
                  Instances.utility(random, random.nextInt(3), 7, 1))
              .arrivingAt(demand.arrival())
              .withTold(demand.told().orElse(demand.utility())));
    }
    return builder.build().withPlaylist(scenario.playlist());
  }

  @Example
  void aPolicyThatSeesTheAudienceInAdvanceSeesOnlyWhatItIsTold() {
    Scenario scenario =
        threeItems()
            .demand(Demand.of("ann", 2, Likes.of("b")).withTold(Likes.of("a")))
            .build()
            .withOtherDraws(number -> List.of(Demand.of("twin", 2, Likes.of("b"))));

    Scenario shown = Foresight.AUDIENCE.limit(scenario);

    assertThat(shown.demands()).extracting(Demand::utility).containsExactly(Likes.of("a"));
    assertThat(shown.otherDraws()).isEmpty();
    assertThat(Foresight.NONE.limit(scenario).demands()).isEmpty();
  }
}
