package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunOriginTest {
  private static final String RUNS = "/api/v1/runs";
  private static final String PLAYS = "user,item\nann,007\nann,b\nbo,007\ncy,null\n";

  @TempDir Path folder;

  private static String start(Client api, String query, String type, String body) {
    return api.raw("POST", RUNS + query, body, "Content-Type", type).ok().get("id").asText();
  }

  private static JsonNode result(Client api, String id) {
    api.post(RUNS + "/" + id + "/finish", "").ok();
    return api.get(RUNS + "/" + id + "/result")
        .ok()
        .<ObjectNode>deepCopy()
        .retain("utility", "sequence", "policy");
  }

  @Test
  void theListSaysWhatDiffersFromTheScenariosOwn() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String radio = Simulations.text("radio") + "\nclock: manual\n";
      Instant before = Instant.now().minusMillis(1);
      start(api, "", "application/yaml", radio);
      start(
          api,
          "?set=audience.budget.mean=10&set=name=mine&set=policy=random",
          "application/yaml",
          radio);
      start(
          api,
          "",
          "application/yaml",
          radio + "seed: 7\nconstraints: [{steps: 2, type: cooldown}]");
      start(
          api,
          "?set=audience.size=5&set=audience.items=9",
          "application/yaml",
          "{name: radio, clock: manual, audience: {type: tastes, size: 5}}");

      JsonNode runs = api.get(RUNS).ok();

      assertThat(runs.findValues("changed"))
          .extracting(JsonNode::toString)
          .containsExactly(
              "[]",
              "[\"audience.budget\"]",
              "[\"seed\",\"constraints.cooldown\"]",
              "[\"audience.items\"]");
      assertThat(runs.findValuesAsText("basedOn"))
          .containsExactly("radio", "radio", "radio", "null");
      assertThat(runs.at("/1/settings/values/audience.budget").asText()).contains("mean: 10");
      assertThat(runs.at("/2/settings/values/constraints.cooldown").asText())
          .isEqualTo("{type: cooldown, steps: 2}");
      assertThat(Instant.parse(runs.at("/0/created").asText())).isBetween(before, Instant.now());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunStartedFromItsOriginHasTheSameResult(boolean stored) {
    try (TestServer server =
        new TestServer(
            0, null, null, "", stored ? Store.open(folder.toString(), Map.of(), false) : null)) {
      Client api = server.client;
      String upload =
          api.raw("POST", "/api/v1/uploads?name=plays.csv", PLAYS).ok().get("id").asText();
      List<String> runs =
          List.of(
              start(api, "?set=audience.budget=1&set=seed=4", "text/csv", PLAYS),
              start(
                  api,
                  "?upload=" + upload,
                  "application/yaml",
                  "audience: {type: table, file: plays.csv}"),
              start(
                  api,
                  "?set=policy=random&set=seed=3",
                  "application/json",
                  """
                  {"items": ["a", {"id": "null"}], "demands": [{"id": "d", "arrival": 0, "budget": 2, "leaves": null,
                   "utility": {"type": "scores", "scores": {"a": 0.25, "null": 1e1}}}]}
                  """));
      api.send("DELETE", "/api/v1/uploads/" + upload, "").ok();

      for (String id : runs) {
        String scenario = api.get(RUNS + "/" + id + "/origin").ok().get("scenario").toString();
        JsonNode again = result(api, start(api, "?from=" + id, "application/yaml", scenario));

        assertThat(again).as(scenario).isEqualTo(result(api, id));
        assertThat(again.get("utility").asDouble()).isPositive();
      }
      api.post(RUNS + "?from=none", "{'items': ['a']}").refused(404, "there is no run");
    }
  }
}
