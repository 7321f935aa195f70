package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.testing.Client;
import dev.setlist.testing.Instances;
import dev.setlist.testing.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program that observes a run and makes its picks. */
class OutsidePolicyTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;

  private static final String RULED =
      """
      {'clock': 'manual', 'policy': 'outside-mine', 'race': ['greedy'], 'feedback': true,
       'items': [{'id': 'long', 'duration': 3}, 'a', 'b', {'id': 'late', 'from': 50}, 'news'],
       'constraints': [{'type': 'cooldown', 'steps': 5}, {'type': 'pin', 'item': 'news', 'at': 4}],
       'demands': [
         {'id': 'ann', 'budget': 20, 'leaves': 9, 'patience': 7,
          'utility': {'type': 'likes', 'items': ['long', 'b']}, 'told': {'type': 'likes', 'items': ['a']}},
         {'id': 'bo', 'budget': 2, 'utility': {'type': 'likes', 'items': ['a', 'b']}},
         {'id': 'cy', 'arrival': 3, 'budget': 4, 'utility': {'type': 'likes', 'items': ['b']}}]}
      """;

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static JsonNode json(String text) throws IOException {
    return new ObjectMapper().readTree(text.replace('\'', '"'));
  }

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theFirstCandidateIsGreedysPick(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    Scenario timed = Instances.restrict(random, Instances.timed(random, 8, 10, 10, 8)).build();
    Scenario scenario = Instances.misinformed(random, timed, random.nextBoolean()).build();
    ByteArrayOutputStream explicit = new ByteArrayOutputStream();
    ExplicitWriter.write(scenario.withPolicy("random"), explicit);
    String more = seed % 3 == 0 ? "{'clock': 'manual', 'pool': 3," : "{'clock': 'manual',";
    String body = explicit.toString(StandardCharsets.UTF_8).replaceFirst("\\{", more);
    String greedy = API.start(body.replace("\"random\"", "\"greedy\""));
    API.post(greedy + "/finish", "").ok();

    String run = API.start(body);
    JsonNode seen = API.get(run + "/observation").ok();
    while (!seen.get("finished").asBoolean()) {
      JsonNode first = seen.at("/candidates/0/item");
      String pick =
          "{'item': " + (first.isMissingNode() ? null : first) + ", 'step': " + seen.get("step");
      seen = API.post(run + "/next", pick + ", 'observe': true}").ok().get("observation");
    }

    JsonNode result = API.get(run + "/result").ok();
    JsonNode expected = API.get(greedy + "/result").ok();
    assertThat(result.get("sequence")).isEqualTo(expected.get("sequence"));
    assertThat(result.get("utility")).isEqualTo(expected.get("utility"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theExportedScenarioRepeatsOutsidePicks(int seed, @TempDir Path folder) throws IOException {
    Random random = new Random(seed * 104729L);
    ByteArrayOutputStream explicit = new ByteArrayOutputStream();
    ExplicitWriter.write(
        Instances.restrict(random, Instances.timed(random, 8, 10, 10, 8))
            .policy(seed % 2 == 0 ? "outside-mine" : "plan")
            .build(),
        explicit);
    String more = seed % 3 == 0 ? "{'clock': 'manual', 'pool': 3," : "{'clock': 'manual',";
    String run = API.start(explicit.toString(StandardCharsets.UTF_8).replaceFirst("\\{", more));
    JsonNode seen = API.get(run + "/observation?allowed=true").ok();
    for (int picks = 0; picks < 6 && !seen.get("finished").asBoolean(); picks++) {
      JsonNode allowed = seen.get("allowed");
      JsonNode item = allowed.get(random.nextInt(Math.max(1, allowed.size())));
      String pick = "{'item': " + item + ", 'observe': {'allowed': true}}";
      seen = API.post(run + "/next", pick).ok().get("observation");
    }
    API.post(run + "/finish", "").ok();

    Path file = Files.writeString(folder.resolve("run.json"), API.get(run + "/scenario").body());
    Result again = SERVER.engine.run(ScenarioFile.open(file.toString()).resolve());

    JsonNode result = API.get(run + "/result").ok();
    assertThat(again.sequence().stream().map(item -> item == null ? null : item.id()).toList())
        .isEqualTo(result.get("sequence").valueStream().map(JsonNode::textValue).toList());
    assertThat(again.utility()).isEqualTo(result.get("utility").asDouble());
  }

  @Test
  void anObservationShowsWhatIsToldAndNothingElse() throws IOException {
    String run = API.start(RULED);

    assertThat(API.get(run + "/observation?catalog=true&allowed=true").ok())
        .isEqualTo(
            json(
                """
                {'step': 0, 'finished': false, 'present': 2, 'total': 2, 'demands': [
                  {'id': 'ann', 'arrival': 0, 'remainingBudget': 20, 'weight': 1.0,
                   'told': {'type': 'likes', 'items': ['a']}, 'toldTruth': false},
                  {'id': 'bo', 'arrival': 0, 'remainingBudget': 2, 'weight': 1.0,
                   'told': {'type': 'likes', 'items': ['a', 'b']}, 'toldTruth': true}],
                 'left': null, 'allowsSilence': true, 'lastPick': null, 'candidates': [
                  {'item': 'a', 'gain': 1.5, 'duration': 1}, {'item': 'b', 'gain': 0.5, 'duration': 1}],
                 'allowed': ['long', 'a', 'b'], 'history': [],
                 'catalog': [{'id': 'long', 'duration': 3}, 'a', 'b', 'news']}
                """));
  }

  @Test
  void aCrowdIsPagedAndAPickCanGiveJustWhatChanged() throws IOException {
    String run = API.start(RULED);
    JsonNode page = API.get(run + "/observation?offset=1&limit=1&candidates=1").ok();
    assertThat(page.get("demands").findValuesAsText("id")).containsExactly("bo");
    assertThat(page.get("candidates")).hasSize(1);
    API.post(run + "/next", "{'item': 'a'}").ok();

    JsonNode seen =
        API.post(run + "/next", "{'item': 'long', 'observe': {'changes': true}}")
            .ok()
            .get("observation");

    assertThat(seen.get("step").asInt()).isEqualTo(4);
    assertThat(seen.get("present").asInt()).isEqualTo(2);
    assertThat(seen.get("demands").findValuesAsText("id")).containsExactly("cy");
    assertThat(seen.get("left")).isEqualTo(json("['bo']"));
    assertThat(seen.get("lastPick"))
        .isEqualTo(json("{'step': 1, 'item': 'long', 'gained': ['ann']}"));
    assertThat(seen.get("candidates").findValuesAsText("item")).containsExactly("news");
    API.get(run + "/observation?limit=10001").refused(400, "limit");
  }

  @Test
  void aBarredPickNamesItsRuleAndChangesNothing() {
    String run = API.start(RULED);
    API.post(run + "/next", "{'item': 'long'}").ok();
    JsonNode before = API.get(run).ok();

    API.post(run + "/next", "{'item': 'long'}")
        .refused(409, "at step 3: At least 5 steps between two plays of an item (cooldown)");
    API.post(run + "/next", "{'item': 'late'}").refused(409, "not available");
    API.post(run + "/next", "{'item': 'nothing'}").refused(409, "not available");
    API.post(run + "/next", "{'item': 'a', 'step': 1}").refused(409, "step 1 has passed");
    API.post(run + "/next", "{'item': 'a', 'step': 4}").refused(409, "the next pick is for step 3");

    assertThat(API.get(run).ok()).isEqualTo(before);
    API.post(run + "/next", "{'item': 'a', 'step': 3}").ok();
    API.post(run + "/next", "{'item': null}").refused(409, "(pin). Its item is due");
  }

  @Test
  void ofTwoClientsThatPickForOneStepOneIsRefused() {
    String run = API.start(RULED);

    List<Integer> statuses =
        Stream.of("a", "b")
            .map(item -> "{'item': '" + item + "', 'step': 0}")
            .map(
                pick -> CompletableFuture.supplyAsync(() -> API.post(run + "/next", pick).status()))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList();

    assertThat(statuses).containsExactlyInAnyOrder(200, 409);
    assertThat(API.get(run).ok().get("step").asInt()).isEqualTo(1);
  }

  @Test
  void aPickIsRetriedWithItsKeyAndExplainedUnderItsOwnName() {
    String run = API.start(RULED);
    JsonNode first = API.post(run + "/next", "{'item': 'b'}", "Idempotency-Key", "k").ok();

    assertThat(API.post(run + "/next", "{'item': 'b'}", "Idempotency-Key", "k").ok())
        .isEqualTo(first);
    assertThat(first.at("/picks/0/gain").asDouble()).isEqualTo(1);
    assertThat(API.get(run).ok().get("racers").findValuesAsText("policy"))
        .containsExactly("outside-mine", "greedy");
    assertThat(API.get(run + "/schedule/0").ok().get("outside").asBoolean()).isTrue();
    assertThat(API.get(run + "/schedule/0?policy=greedy").ok().get("outside").asBoolean())
        .isFalse();
    assertThat(API.get(run + "/result").ok().get("guarantee").asText()).contains("outside");
  }

  @Test
  void whatIsPostedAfterAnObservationStillJoinsItsStep() {
    String run =
        API.start(
            "{'clock': 'manual', 'open': true, 'demands': [{'id': 'd', 'budget': 2, 'utility':"
                + " {'type': 'coverage', 'targets': ['x']}}]}");
    assertThat(API.get(run + "/observation").ok().get("candidates")).isEmpty();

    API.post(run + "/items", "{'id': 'new', 'covers': ['x']}").ok();
    API.post(
            run + "/demands",
            "{'id': 'e', 'budget': 1, 'utility': {'type': 'coverage', 'targets': ['x']}}")
        .ok();

    assertThat(API.get(run + "/observation").ok().at("/candidates/0/gain").asDouble()).isEqualTo(2);
    assertThat(API.post(run + "/next", "").ok().at("/picks/0/gain").asDouble()).isEqualTo(2);
  }

  @Test
  void onlyTheOwnPolicyOfAManualRunCanBeOutside() {
    API.post("/api/v1/runs", RULED.replace("'manual'", "'max'"))
        .refused(400, "can only be the policy");
    API.post("/api/v1/runs", RULED.replace("['greedy']", "['outside-other']"))
        .refused(400, "race[0]");
    assertThatThrownBy(
            () ->
                SERVER.engine.run(
                    Scenario.builder(Model.FUNCTION_ARRIVING).policy("outside").build()))
        .hasMessageContaining("on a server");
  }
}
