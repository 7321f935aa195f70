package dev.setlist.plugin;

import static dev.setlist.plugin.ExamplePlugin.FAULTY;
import static dev.setlist.plugin.ExamplePlugin.SOUND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example plug-in, sound, faulty and missing, in live and stored runs. */
class PluginServerTest {
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";
  private static final String TIRING =
      "{'id': 'd', 'budget': 3, 'utility': {'type': 'tiring', 'items': ['a', 'b', 'c']}}";
  private static final String AUDIENCE =
      "'audience': {'type': 'tastes', 'size': 40, 'items': 30, 'communities': 3";
  private static final String ALTERNATE =
      "'constraints': [{'type': 'alternate', 'by': 'community'}]";
  private static final String ALL =
      "{'clock': 'manual', 'policy': 'rotation', "
          + ALTERNATE
          + ", "
          + AUDIENCE
          + ", 'utility': 'tiring'}}";

  @TempDir Path folder;

  @AfterEach
  void unload() {
    ExamplePlugin.unload();
  }

  private TestServer stored() {
    return stored("");
  }

  private TestServer stored(String settings) {
    return new TestServer(
        0, null, ExamplePlugin.HOME, settings, Store.open(folder.toString(), Map.of(), false));
  }

  private static JsonNode finish(Client api, String run) {
    api.post(run + "/finish", "").ok();
    return api.get(run + "/result").ok().get("sequence");
  }

  @Test
  void theApiListsThePluginsAndComposesTheSchema() {
    PluginFolder.load(SOUND);
    try (TestServer server = TestServer.with("")) {
      assertThat(server.client.get("/api/v1/extensions").ok().valueStream())
          .filteredOn(extension -> extension.get("plugin").asBoolean())
          .map(extension -> extension.get("kind").asText() + " " + extension.get("name").asText())
          .containsExactly(
              "utility tiring",
              "constraint alternate",
              "policy rotation",
              "audience nostalgia",
              "format likes-list");
      assertThat(server.client.get("/api/v1/policies").ok().findValuesAsText("name"))
          .contains("rotation");
      assertThat(server.client.get("/api/v1/scenario.schema.json").ok())
          .isEqualTo(Cli.run("schema").json());
    }
  }

  @Test
  void aPluginsRuleHasASentenceAndAReason() {
    PluginFolder.load(SOUND);
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String run =
          api.start(
              """
              {'clock': 'manual', 'constraints': [{'type': 'alternate', 'by': 'genre'}],
               'items': [{'id': 'a', 'groups': {'genre': 'jazz'}}, {'id': 'b', 'groups': {'genre': 'jazz'}}, 'c'],
               'demands': [{'id': 'd', 'budget': 2, 'utility': {'type': 'scores', 'scores': {'a': 3, 'b': 2, 'c': 1}}}]}
              """);
      assertThat(finish(api, run).toString()).isEqualTo("[\"a\",\"c\"]");

      String sentence = "No two items of one genre in a row";
      assertThat(api.get(run + "/timeline").ok().at("/rules/0").asText()).isEqualTo(sentence);
      JsonNode barred = api.get(run + "/schedule/1").ok().at("/barred/0");
      assertThat(barred.get("rule").asText()).isEqualTo(sentence);
      assertThat(barred.get("reason").asText()).isEqualTo("The item before it is jazz too");
    }
  }

  @Test
  void aFaultFailsItsRunAndNoOther() {
    PluginFolder.load(FAULTY);
    Map<String, String> failed = new HashMap<>();
    try (TestServer server = stored()) {
      Client api = server.client;
      String other = api.start("{'clock': 'manual', " + AUDIENCE + "}}");
      Map.of(
              "value NaN",
              "tiring",
              "value falls",
              "tiring",
              "rule throws",
              "alternate",
              "pick throws",
              "rotation")
          .forEach(
              (fault, plugin) -> {
                ExamplePlugin.switchOff();
                String run = api.start(ALL);
                ExamplePlugin.switchOn(fault);
                String message = "the plug-in \"" + plugin + '"';
                api.post(run + "/step", "{'count': 500}").refused(409, message);
                assertThat(api.get(run).ok().get("state").asText()).isEqualTo("failed");
                api.get(run + "/result").ok();
                api.post(other + "/step", "{'count': 1}").ok();
                failed.put(run, message);
              });

      ExamplePlugin.switchOn("create throws");
      api.post("/api/v1/runs", ALL).refused(500, "the plug-in \"rotation\" failed in create()");
      assertThat(api.get("/api/v1/runs").ok()).hasSize(5);
      assertThat(finish(api, other)).isNotEmpty();
    }
    ExamplePlugin.switchOff();
    try (TestServer server = stored()) {
      assertThat(server.client.get("/api/v1/runs").ok()).hasSize(5);
      failed.forEach(
          (run, message) ->
              assertThat(server.client.get(run).ok().get("error").asText()).startsWith(message));
    }
  }

  @Test
  void aFaultFailsALiveRankingAndAComparison() {
    PluginFolder.load(FAULTY);
    ExamplePlugin.switchOn("value NaN");
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String run =
          api.start("{'model': 'item-arriving', 'open': true, 'demands': [" + TIRING + "]}");
      api.post(run + "/items", "['a', 'b', 'c']").refused(500, "the plug-in \"tiring\"");
      assertThat(api.get(run).ok().get("error").asText()).startsWith("the plug-in \"tiring\"");

      api.post("/api/v1/compare", "{'scenario': {" + AUDIENCE + ", 'utility': 'tiring'}}}").ok();
      JsonNode job =
          api.await("/api/v1/compare", status -> status.get("state").asText().equals("ended"));
      assertThat(job.get("error").asText()).startsWith("the plug-in \"tiring\"");
    }
  }

  @Test
  void aFaultInReadingAPostedDemandRefusesOnlyThatRequest() {
    PluginFolder.load(FAULTY);
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String run = api.start(OPEN);
      ExamplePlugin.switchOn("read throws");
      api.post(run + "/demands", TIRING).refused(500, "the plug-in \"tiring\" failed in read()");
      String plain = "{'id': 'p', 'budget': 1, 'utility': {'type': 'likes', 'items': ['z']}}";
      JsonNode problem =
          api.post(
                  run + "/demands",
                  plain + "\n" + TIRING + "\n",
                  "Content-Type",
                  "application/x-ndjson")
              .refused(500, "failed in read()");
      assertThat(problem.get("line").asInt()).isEqualTo(2);
      assertThat(problem.get("applied").asInt()).isEqualTo(1);
      assertThat(finish(api, run)).hasToString("[\"z\"]");
    }
  }

  @ParameterizedTest
  @CsvSource({"write throws,failed in write()", "write loses,does not read back an equal utility"})
  void aDemandThatCannotBeStoredStopsItsRunAndLosesNothing(String fault, String cause) {
    PluginFolder.load(FAULTY);
    String run;
    try (TestServer server = stored()) {
      Client api = server.client;
      run = api.start(OPEN);
      api.post(run + "/demands", TIRING).ok();
      ExamplePlugin.switchOn(fault);
      String message = "cannot be stored: the plug-in \"tiring\" " + cause;
      api.post(run + "/demands", TIRING.replace("'d'", "'e'")).refused(409, message);
      api.get(run).refused(409, message);
      api.post(api.start(OPEN) + "/step", "").ok();
      api.get("/healthz").ok();
    }
    ExamplePlugin.switchOff();
    try (TestServer server = stored()) {
      assertThat(server.client.get(run).ok().get("activeDemands").asInt()).isEqualTo(1);
    }
  }

  @Test
  void aRunWaitsInTheStoreUntilItsPluginIsBack() {
    Map<String, String> scenarios =
        Map.of(
            "policy \"rotation\"", "'policy': 'rotation', " + AUDIENCE + "}",
            "constraint \"alternate\"", ALTERNATE + ", " + AUDIENCE + "}",
            "audience \"nostalgia\"",
                "'audience': {'type': 'nostalgia', 'size': 30, 'utility': 'tiring'}",
            "format \"likes-list\"",
                "'audience': {'type': 'table', 'file': 'friends.likes', 'budget': 20}",
            "utility \"tiring\"", "'open': true");
    Map<String, String> runs = new HashMap<>();
    Map<String, JsonNode> expected = new HashMap<>();
    PluginFolder.load(SOUND);
    try (TestServer server = stored()) {
      scenarios.forEach(
          (type, fields) -> {
            runs.put(type, begin(server.client, fields));
            String twin = begin(server.client, fields);
            expected.put(type, finish(server.client, twin));
            server.client.send("DELETE", twin, "");
          });
    }

    ExamplePlugin.unload();
    try (TestServer server = stored()) {
      runs.forEach(
          (type, run) ->
              assertThat(
                      server.client.get(run).refused(409, "unknown " + type).get("detail").asText())
                  .contains("is stored, but cannot be resumed", "--plugins")
                  .doesNotContain("damaged"));
      server.client.post(server.client.start(OPEN) + "/step", "").ok();
    }

    PluginFolder.load(FAULTY);
    ExamplePlugin.switchOn("rule throws");
    try (TestServer server = stored()) {
      server
          .client
          .get(runs.get("constraint \"alternate\""))
          .refused(409, "cannot be resumed: the plug-in \"alternate\" failed in allows()");
    }

    PluginFolder.load(SOUND);
    try (TestServer server = stored()) {
      runs.forEach(
          (type, run) ->
              assertThat(finish(server.client, run)).isNotEmpty().isEqualTo(expected.get(type)));
    }
  }

  @Test
  void aRunOfPluginsResumesFromCheckpoints() {
    String often = "checkpoint-every = 1\ncheckpoint-growth = 0";
    PluginFolder.load(SOUND);
    String run;
    JsonNode expected;
    try (TestServer server = stored(often)) {
      run = server.client.start(ALL);
      expected = finish(server.client, server.client.start(ALL));
    }
    for (int restart = 0; restart < 3; restart++) {
      try (TestServer server = stored(often)) {
        for (int step = 0; step < 7; step++) {
          server.client.post(run + "/step", "").ok();
        }
      }
    }
    try (TestServer server = stored(often)) {
      assertThat(finish(server.client, run)).isEqualTo(expected);
    }
  }

  private static String begin(Client api, String fields) {
    String run = api.start("{'clock': 'manual', " + fields + "}");
    if (fields.contains("'open'")) {
      api.post(run + "/demands", TIRING).ok();
    }
    for (int i = 0; i < 4; i++) {
      api.post(run + "/step", "{'count': 3}").ok();
    }
    return run;
  }
}
