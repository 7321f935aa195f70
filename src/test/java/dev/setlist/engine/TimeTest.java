package dev.setlist.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pin;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.policy.Policies;
import dev.setlist.spi.PolicyType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;

/** Runs with durations, patience, pins and a changing catalog, against the definitions. */
class TimeTest {
  private static final Engine ENGINE = Engine.start();

  @AfterContainer
  static void stop() {
    ENGINE.close();
  }

  private static Scenario scenario(Random random) {
    Scenario.Builder builder = Instances.timed(random, 7, 9, 12, 8);
    Scenario scenario =
        (random.nextBoolean() ? builder : Instances.restrict(random, builder)).build();
    List<Item> items = scenario.catalog().items();
    return scenario.withPlaylist(
        random.ints(5, 0, items.size()).mapToObj(item -> items.get(item).id()).toList());
  }

  private static List<String> policies(Scenario scenario) {
    return Policies.all(Model.FUNCTION_ARRIVING).stream()
        .map(PolicyType::example)
        .filter(policy -> Policies.fits(scenario.withPolicy(policy)))
        .toList();
  }

  @Property(seed = "1", tries = 200)
  void everyPolicyObeysTheRulesAndReportsEachStay(@ForAll long seed) {
    Scenario scenario = scenario(new Random(seed));
    for (String policy : policies(scenario)) {
      List<Outcome> outcomes = new ArrayList<>();
      Result result =
          ENGINE.run(
              scenario.withPolicy(policy),
              new RunObserver() {
                @Override
                public void left(Outcome outcome) {
                  outcomes.add(outcome);
                }
              });
      assertThat(Definitions.isFeasible(scenario, result.sequence())).as(policy).isTrue();
      assertThat(result.utility())
          .isCloseTo(Definitions.utility(scenario, result.sequence()), within(1e-9));
      assertThat(outcomes).hasSameSizeAs(scenario.demands());
      for (Demand demand : scenario.demands()) {
        Outcome outcome =
            outcomes.stream()
                .filter(each -> each.demand().id().equals(demand.id()))
                .findAny()
                .orElseThrow();
        int seen = Definitions.slotsSeen(demand, result.sequence()).length;
        long planned =
            Math.min(demand.budgetEnd(), demand.leaves().orElse(Long.MAX_VALUE)) - demand.arrival();
        assertThat(outcome.steps()).isEqualTo(seen);
        assertThat(outcome.impatient()).isEqualTo(seen < planned);
        assertThat(demand.weight() * demand.utility().value(demand.served(result.sequence())))
            .isCloseTo(outcome.utility(), within(1e-9));
      }
    }
  }

  @Property(seed = "2", tries = 200)
  void greedyTakesTheLargestGainForEachStepFilled(@ForAll long seed) {
    Scenario scenario = scenario(new Random(seed));
    List<Item> sequence = ENGINE.run(scenario).sequence();
    for (int step = 0; step < sequence.size(); step++) {
      List<Item> before = sequence.subList(0, step);
      double base = Definitions.utility(scenario, before);
      ToDoubleFunction<Item> rate =
          item ->
              item == null
                  ? 0
                  : (Definitions.utility(scenario, Definitions.plus(before, item)) - base)
                      / item.duration();
      double best =
          scenario.catalog().items().stream()
              .filter(item -> Definitions.allows(scenario, before, item))
              .mapToDouble(rate)
              .max()
              .orElse(0);
      assertThat(rate.applyAsDouble(sequence.get(step))).isCloseTo(best, within(1e-9));
    }
  }

  @Property(seed = "3", tries = 200)
  void whatIsHiddenChangesNoEarlierPick(@ForAll long seed) {
    Random random = new Random(seed);
    Scenario scenario = scenario(random);
    int now = 1 + random.nextInt(12);
    for (String policy : policies(scenario)) {
      Scenario original = scenario.withPolicy(policy);
      if (!Policies.needsAudience(original)) {
        List<Item> picks = ENGINE.run(original).sequence();
        List<Item> others = ENGINE.run(withOtherFuture(original, picks, now, random)).sequence();
        int common = Math.min(now, Math.min(picks.size(), others.size()));
        assertThat(others.subList(0, common)).as(policy).isEqualTo(picks.subList(0, common));
      }
    }
  }

  /** Changes everything that has had no effect before this step. */
  private static Scenario withOtherFuture(
      Scenario scenario, List<Item> picks, int now, Random random) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .seed(scenario.seed())
            .policy(scenario.policy())
            .repeats(scenario.repeats());
    scenario.allConstraints().forEach(builder::constraint);
    List<Item> items = new ArrayList<>();
    for (Item item : scenario.items()) {
      Item other = item;
      if (item.from() >= now) {
        other =
            other.availableFrom((long) now + random.nextInt(9)).withDuration(1 + random.nextInt(9));
      }
      items.add(
          item.until() >= now && item.until() < Long.MAX_VALUE
              ? other.availableUntil((long) now + random.nextInt(9))
              : other);
    }
    builder.items(items);
    for (Demand demand : scenario.demands()) {
      boolean staysOn = demand.arrival() + Definitions.slotsSeen(demand, picks).length >= now;
      if (demand.arrival() < now) {
        builder.demand(
            staysOn
                ? demand
                    .leavingAt((long) now + random.nextInt(30))
                    .withPatience(now + random.nextInt(9))
                : demand);
      }
    }
    return builder.build().withPlaylist(scenario.playlist());
  }

  @Example
  void silenceIsFilledWithTheItemUnplayedLongest() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .items(Stream.of("a", "b", "c", "jingle").map(Item::of).toList())
            .constraint(new NoSilence())
            .constraint(new Pin("jingle", 3, 0))
            .demand(Demand.of("fan", 7, Likes.of("b")))
            .build();

    assertThat(ENGINE.run(scenario).sequence())
        .extracting(Item::id)
        .containsExactly("b", "a", "c", "jingle", "b", "a", "c");
  }

  /** The example in docs/library.md. */
  @Example
  void aDemandLeavesWhenItsPatienceRunsOut() {
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .clock(StepClock.of(60).startingAt("2026-03-02T06:00"))
            .items(List.of(Item.of("song").withDuration(3), Item.of("jingle"), Item.of("news")))
            .constraint(new Pin("news", 0, 60))
            .constraint(new NoSilence())
            .demand(Demand.withoutBudget("ann", Likes.of("song")).leavingAt(30).withPatience(2))
            .build();

    assertThat(ENGINE.run(scenario).sequence())
        .map(item -> item == null ? "-" : item.id())
        .containsExactly("news", "song", "-", "-", "jingle", "song");
  }
}
