package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.testing.Instances;
import dev.setlist.testing.TestServer;
import dev.setlist.utility.Coverage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The library, a live run, its review and both kinds of comparison give the same figures. */
class AgreementTest {
  private static final List<String> POLICIES = List.of("greedy", "plan", "random");
  private static TestServer server;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = TestServer.with("");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("setlist.seeds", 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void onRandomScenarios(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    Scenario timed =
        Instances.restrict(random, Instances.timed(random, 8, 10, 10, 8)).seed(1).build();
    Scenario scenario = seed % 2 == 0 ? timed : throughAPool(timed, random);

    if (seed % 4 >= 2) {
      scenario = Instances.misinformed(random, scenario, random.nextBoolean()).build();
    }

    assertAgreement(scenario.withPolicy(POLICIES.get(seed % POLICIES.size())));
  }

  /** Most ids come again, with other targets and vectors but nothing else to tell them apart. */
  private static Scenario throughAPool(Scenario scenario, Random random) {
    List<Item> items = new ArrayList<>(scenario.listedItems());
    for (Item other : Instances.items(random, items.size())) {
      Item first = scenario.catalog().get(scenario.catalog().indexOf(other.id()));
      if (!scenario.pinnedItems().contains(other.id())) {
        items.add(
            other
                .withGroups(first.groups())
                .withDuration(first.duration())
                .availableFrom(random.nextInt(8)));
      }
    }
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .pool(1 + random.nextInt(3))
            .items(items)
            .repeats(scenario.repeats());
    scenario.allConstraints().forEach(builder::constraint);
    scenario.demands().forEach(builder::demand);
    return builder.build();
  }

  @Test
  void whenAnIdReturnsToAPoolWithOtherTargets() throws IOException {
    Item a = Item.of("a");
    Scenario scenario =
        Scenario.builder(Model.FUNCTION_ARRIVING)
            .pool(1)
            .items(
                List.of(
                    a.withCovers(List.of("x")).availableUntil(1),
                    a.withCovers(List.of("y")).availableFrom(1)))
            .demand(Demand.of("first", 1, Coverage.of("x")))
            .demand(Demand.of("second", 1, Coverage.of("y")).arrivingAt(1))
            .build();

    assertThat(assertAgreement(scenario).turnout().unserved()).isZero();
  }

  private Result assertAgreement(Scenario scenario) throws IOException {
    Map<String, Outcome> outcomes = new HashMap<>();
    RunObserver observer =
        new RunObserver() {
          @Override
          public void left(Outcome outcome) {
            outcomes.put(outcome.demand().id(), outcome);
          }
        };
    Result library = server.engine.run(scenario, observer);
    Path file = folder.resolve("scenario.json");
    try (OutputStream out = Files.newOutputStream(file)) {
      ExplicitWriter.write(scenario, out);
    }
    long steps = outcomes.values().stream().mapToLong(Outcome::steps).sum();
    long impatient = outcomes.values().stream().filter(Outcome::impatient).count();
    double demands = (double) library.turnout().demands();

    String run = server.client.start(Files.readString(file));
    server.client.await(run, status -> status.get("state").asText().equals("finished"));
    JsonNode live = server.client.get(run + "/result").ok();
    assertThat(live.get("sequence").valueStream().map(JsonNode::textValue))
        .isEqualTo(
            library.sequence().stream().map(item -> item == null ? null : item.id()).toList());
    assertThat(live.get("utility").asDouble()).isEqualTo(library.utility());
    assertThat(live.at("/demands/unserved").asLong()).isEqualTo(library.turnout().unserved());
    assertThat(live.at("/demands/steps").asLong()).isEqualTo(steps);
    assertThat(live.at("/demands/impatient").asLong()).isEqualTo(impatient);

    JsonNode reviewed = server.client.get(run + "/outcomes").ok().get("rows");
    assertThat(reviewed).hasSize(outcomes.size());
    for (JsonNode row : reviewed) {
      Outcome outcome = outcomes.get(row.get("demand").asText());
      assertThat(row.get("utility").asDouble()).isCloseTo(outcome.utility(), within(1e-9));
      assertThat(row.get("stay").asLong()).isEqualTo(outcome.steps());
      assertThat(row.get("impatient").asBoolean()).isEqualTo(outcome.impatient());
      assertThat(row.get("usefulItems").asInt()).isEqualTo(outcome.usefulItems());
    }
    server.client.send("DELETE", run, "");

    String compare =
        "compare " + file + " --json --no-bound --seeds 1 --policies " + scenario.policy();
    for (String command : List.of(compare, compare + " --url " + server.server.url())) {
      JsonNode row = Cli.run(command.split(" ")).succeeded().json().at("/results/0");
      assertThat(row.at("/utility/mean").asDouble()).as(command).isEqualTo(library.utility());
      assertThat(row.get("stepsListened").asDouble()).as(command).isEqualTo((double) steps);
      assertThat(row.get("impatientShare").asDouble())
          .as(command)
          .isEqualTo((double) impatient / demands);
      assertThat(row.get("unservedShare").asDouble())
          .as(command)
          .isEqualTo((double) library.turnout().unserved() / demands);
      assertThat(
              row.get("byBudget")
                  .valueStream()
                  .mapToDouble(
                      each -> each.get("demands").asInt() * each.get("meanUtility").asDouble())
                  .sum())
          .as(command)
          .isCloseTo(library.utility(), within(1e-9));
    }
    return library;
  }
}
