package dev.setlist.utility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.setlist.engine.Engine;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.Policies;
import dev.setlist.policy.bound.Bound;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.JsonLines;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.UtilityType;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Examples;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One suite for every registered utility type, against the plain value and brute force. */
class EveryUtilityTest {
  private static final int ITEMS = 7;
  private static final Engine ENGINE = Engine.start();

  @AfterAll
  static void stop() {
    ENGINE.close();
  }

  static Set<String> types() {
    return UtilityTypes.REGISTRY.names();
  }

  private static void forSeeds(
      String name, int seeds, BiConsumer<UtilityType<Utility>, Random> check) {
    for (int seed = 0; seed < seeds; seed++) {
      try {
        check.accept(UtilityTypes.REGISTRY.find(name).orElseThrow(), new Random(seed * 7919L));
      } catch (AssertionError failure) {
        throw new AssertionError(
            name + " with seed " + seed + ": " + failure.getMessage(), failure);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void isNormalisedNonDecreasingSubmodularAndBelowItsCeiling(String name) {
    forSeeds(
        name,
        300,
        (type, random) -> {
          List<Item> items = Examples.items(random, ITEMS);
          Utility utility = Examples.utility(type, random, items, ITEMS);
          Collections.shuffle(items, random);
          int large = random.nextInt(ITEMS);
          List<Item> superset = items.subList(0, large);
          List<Item> subset = items.subList(0, random.nextInt(large + 1));

          assertThat(utility.value(Set.of())).isZero();
          assertThat(gain(utility, superset, items.get(large)))
              .isBetween(-1e-12, gain(utility, subset, items.get(large)) + 1e-12);
          assertThat(utility.value(Set.copyOf(superset)))
              .isLessThanOrEqualTo(type.ceiling(utility, large) + 1e-12);
        });
  }

  @ParameterizedTest
  @MethodSource("types")
  void trackerAndServedSetEqualThePlainValue(String name) {
    forSeeds(
        name,
        200,
        (type, random) -> {
          List<Item> items = Examples.items(random, ITEMS);
          Utility utility = Examples.utility(type, random, items, 4);
          TrackerCheck.againstPlainValue(utility, items, random);

          Collections.shuffle(items, random);
          ServedSet served = type.newServedSet(utility);
          for (int size = 0; size < ITEMS; size++) {
            List<Item> before = items.subList(0, size);
            assertThat(served.value()).isCloseTo(utility.value(Set.copyOf(before)), within(1e-9));
            assertThat(served.gain(items.get(size)))
                .isCloseTo(gain(utility, before, items.get(size)), within(1e-9));
            served.add(items.get(size));
          }
        });
  }

  @ParameterizedTest
  @MethodSource("types")
  void isReadBackAsItWasWritten(String name) {
    forSeeds(
        name,
        20,
        (type, random) -> {
          for (Demand demand :
              Examples.scenario(type, Model.FUNCTION_ARRIVING, random).build().demands()) {
            StringWriter text = new StringWriter();
            try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
              ExplicitWriter.write(demand, json);
            } catch (IOException impossible) {
              throw new UncheckedIOException(impossible);
            }
            Utility read =
                ExplicitReader.forDocument()
                    .demand(new JsonLines("line").read(1, text.toString()))
                    .utility();
            assertThat(read).isEqualTo(demand.utility());
            assertThat(read.namedItems()).isEqualTo(demand.utility().namedItems());
          }
        });
  }

  @ParameterizedTest
  @MethodSource("types")
  void everyPolicyKeepsItsGuaranteeAndTheBoundHolds(String name) {
    for (Model model : Model.values()) {
      forSeeds(
          name,
          12,
          (type, random) -> {
            Scenario base = Examples.scenario(type, model, random).build();
            double optimum = Definitions.optimum(base);
            for (PolicyType policy : Policies.all(model)) {
              Scenario scenario = base.withPolicy(policy.example());
              if (Policies.fits(scenario)) {
                Result result = ENGINE.run(scenario);
                double least = optimum / policy.factor(scenario).orElse(Double.POSITIVE_INFINITY);
                assertThat(result.utility())
                    .as(policy.name())
                    .isCloseTo(Definitions.utility(scenario, result.sequence()), within(1e-9))
                    .isBetween(least - 1e-9, optimum + 1e-9);
                assertThat(new Bound(scenario).effort(Bound.QUICK, () -> false).above(result))
                    .isGreaterThanOrEqualTo(optimum);
              }
            }
          });
    }
  }

  static double gain(Utility utility, List<Item> served, Item extra) {
    return utility.value(new HashSet<>(Definitions.plus(served, extra)))
        - utility.value(new HashSet<>(served));
  }
}
