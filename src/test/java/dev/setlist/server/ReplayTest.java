package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.Result;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.testing.BothArriving;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a live run was controlled, replaying its exported scenario gives the same result. */
class ReplayTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;

  @TempDir Path folder;

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private void assertReplays(String run, String policy, ScenarioFile file) {
    JsonNode live = API.get(run + "/result?policy=" + policy).ok();
    Result replayed = SERVER.engine.run(file.with("policy", policy).resolve());

    assertThat(live.get("sequence").valueStream().map(JsonNode::textValue))
        .isEqualTo(
            replayed.sequence().stream().map(item -> item == null ? null : item.id()).toList());
    assertThat(live.get("utility").asDouble()).isEqualTo(replayed.utility());
  }

  private ScenarioFile exported(String run) throws IOException {
    return saved(API.get(run + "/scenario").body());
  }

  private ScenarioFile exported(String run, String policy) throws IOException {
    return saved(API.get(run + "/scenario?policy=" + policy).body());
  }

  private ScenarioFile saved(String scenario) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve("s.json"), scenario).toString());
  }

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anOpenRunWithSeveralPoliciesArrivalsAndDismissals(int seed) throws IOException {
    Random random = new Random(seed);
    String clock = List.of("'manual'", "'max'", "2000").get(seed % 3);
    String run =
        API.start(
            "{'open': true, 'race': ['random', 'plan'], 'clock': "
                + clock
                + ", 'repeats': "
                + random.nextBoolean()
                + ", 'constraints': [{'type': 'cooldown', 'steps': "
                + seed % 4
                + "}]}");
    for (int d = 0; d < 25; d++) {
      String likes =
          random.ints(3, 0, 12).mapToObj(n -> "'i" + n + "'").collect(Collectors.joining(","));
      String arrival =
          seed % 3 == 0 && random.nextBoolean()
              ? "'arrival': " + (3 * d + random.nextInt(5)) + ", "
              : "";
      API.post(
              run + "/demands",
              "{'id': 'd"
                  + d
                  + "', "
                  + arrival
                  + "'budget': "
                  + random.nextInt(9)
                  + ", 'utility': {'type': 'likes', 'items': ["
                  + likes
                  + "]}}")
          .ok();
      if (random.nextInt(3) == 0) {
        API.send("DELETE", run + "/demands/d" + Math.max(0, d - random.nextInt(3)), "").ok();
      }
      if (random.nextBoolean()) {
        API.post(run + "/step", "{'count': " + (1 + random.nextInt(3)) + "}").ok();
      }
    }
    API.post(run + "/finish", "").ok();

    assertReplays(run, "greedy", exported(run));
    assertReplays(run, "random", exported(run));
    assertReplays(run, "plan", exported(run));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anOpenRunThatTakesItemsAndDemands(int seed) throws IOException {
    Random random = new Random(seed);
    String run =
        API.start(
            "{'clock': "
                + (seed < 18 ? "'manual'" : "500")
                + ", "
                + BothArriving.SCENARIOS.get(seed % BothArriving.SCENARIOS.size())
                + "}");
    for (int number = 0; number < 60; number++) {
      BothArriving.act(API, run, number, random);
    }
    API.post(run + "/finish", "").ok();
    for (String policy : List.of("greedy", "plan", "random")) {
      assertReplays(run, policy, exported(run));
    }
  }

  @Test
  void aRacerThatKnowsTheWholeAudienceReplaysFromItsOwnScenario() throws IOException {
    String run =
        API.start(
            "{'race': ['loop-top-3'], 'clock': 'manual', 'audience': {'type': 'tastes', 'size':"
                + " 'endless', 'skew': 0.1, 'stay': 30}}");
    API.post(run + "/step", "{'count': 20}").ok();
    API.post(run + "/finish", "").ok();
    assertThat(API.get(run + "/scenario?policy=loop-top-3").ok().get("policy").asText())
        .isEqualTo("loop-top-3");
    assertReplays(run, "loop-top-3", exported(run, "loop-top-3"));
    API.get(run + "/scenario?policy=plan").refused(400, "loop-top-3");
  }

  @Test
  void aPoolThatStoppedAtAStepOnlyBecauseALaterItemWasPosted() throws IOException {
    String run = API.start("{'open': true, 'clock': 'manual', 'pool': 1}");
    String demand = "{'id': '%s', 'budget': %d, 'utility': {'type': 'likes', 'items': ['%s']}}";
    API.post(run + "/step", "").ok();
    API.post(run + "/items", "[{'id': 'a', 'from': 3}, {'id': 'b', 'from': 3}]").ok();
    API.post(run + "/demands", demand.formatted("gone", 1, "a")).ok();
    API.post(run + "/step", "").ok();
    API.post(run + "/demands", demand.formatted("stays", 5, "b")).ok();
    API.post(run + "/finish", "").ok();
    assertThat(API.get(run + "/result").ok().get("utility").asDouble()).isEqualTo(1);
    assertReplays(run, "greedy", exported(run));
  }

  @ParameterizedTest
  @ValueSource(strings = {"greedy", "plan", "loop-top-10"})
  void anEndlessAudienceWhoseRateWasChanged(String policy) throws IOException {
    String run =
        API.start(
            "{'policy': '"
                + policy
                + "', 'clock': 'manual', 'audience': {'type': 'tastes', 'size': 'endless', 'skew':"
                + " 0.1, 'stay': 30}}");
    API.post(run + "/step", "{'count': 50}").ok();
    API.send("PATCH", run, "{'arrivalRate': 3}").ok();
    API.post(run + "/step", "{'count': 50}").ok();
    API.post(run + "/finish", "").ok();

    assertReplays(run, policy, exported(run));
  }

  @ParameterizedTest
  @CsvSource({
    "radio,greedy,loop-top-10",
    "marketing,plan,random",
    "search,exchange,shortlist",
    "showtimes,matching,local-search"
  })
  void aBundledSimulationAtMaxSpeed(String name, String policy, String otherPolicy) {
    JsonNode started =
        API.raw(
                "POST",
                "/api/v1/runs?set=race=%5B" + otherPolicy + "%5D&set=policy=" + policy,
                Simulations.text(name),
                "Content-Type",
                "application/yaml")
            .ok();
    String run = "/api/v1/runs/" + started.get("id").asText();
    API.await(run, status -> status.get("state").asText().equals("finished"));

    assertReplays(run, policy, ScenarioFile.bundled(name));
    assertReplays(run, otherPolicy, ScenarioFile.bundled(name));
  }
}
