package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.load.LoadJobType;
import dev.setlist.store.JobArchive;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.TestServer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobsTest {
  private static final String SMALL = "scenario: {audience: {type: tastes, size: 9, items: 30}}";
  private static final String FEED = "demands: {" + SMALL + ", rate: 20/s}\nwarmUp: 0\n";

  @TempDir Path folder;

  private String location(String kind) {
    return kind.equals("folder") ? folder.toString() : Databases.create();
  }

  private static TestServer serve(String location) {
    return new TestServer(0, null, null, "", Store.open(location, Databases.ENVIRONMENT, false));
  }

  private static String start(Client api, String kind, String yaml) {
    return api.post("/api/v1/" + kind, yaml).headers().firstValue("Location").orElseThrow();
  }

  private static JsonNode awaitEnd(Client api, String job) {
    return api.await(job, state -> state.get("state").asText().equals("ended"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void eachJobKeepsItsOwnPlanAndResultThroughARestart(String kind) {
    String location = location(kind);
    Map<String, String> replies = new HashMap<>();
    String unfinished;
    try (TestServer server = serve(location)) {
      Client api = server.client;
      for (String yaml :
          List.of("name: Björk # one\nseeds: 1\n" + SMALL, "name: two\nseeds: 2\n" + SMALL)) {
        String job = start(api, "compare", yaml);
        assertThat(awaitEnd(api, job).get("yaml").asText()).isEqualTo(yaml);
        Stream.of("", "/report", "/report?format=csv", "/report?format=json")
            .forEach(part -> replies.put(job + part, api.get(job + part).body()));
      }
      unfinished = start(api, "load", FEED + "duration: 1m");
    }

    try (TestServer server = serve(location)) {
      Client api = server.client;
      replies.forEach((path, body) -> assertThat(api.get(path).body()).as(path).isEqualTo(body));
      assertThat(api.get("/api/v1/compare/jobs").ok().findValuesAsText("title"))
          .containsExactly("two", "Björk");
      JsonNode stopped = api.get(unfinished).ok();
      assertThat(stopped.get("state").asText()).isIn("ended", "interrupted");
      assertThat(stopped.get("outline").asText()).isEqualTo("20 demands/s on average, for 60 s");
      api.get(unfinished.replace("load", "compare")).refused(404, "there is no compare job");
      api.get("/api/v1/load/jobs/%00").refused(404, "there is no load job");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "folder", "postgres"})
  void theOldestJobOfTheSameKindMakesRoom(String kind) {
    try (Store store =
        kind.equals("memory") ? null : Store.open(location(kind), Databases.ENVIRONMENT, false)) {
      JobArchive archive = store == null ? JobArchive.inMemory() : store.jobs();
      archive.add("load", unfinished("other", 0));
      IntStream.rangeClosed(0, JobArchive.KEPT)
          .forEach(i -> archive.add("compare", unfinished("j" + i, i)));
      archive.update("compare", unfinished("j0", 0));

      assertThat(archive.list("compare"))
          .hasSize(JobArchive.KEPT)
          .extracting(JobArchive.Heading::id)
          .startsWith("j100")
          .endsWith("j1");
      assertThat(archive.find("load", "other")).contains(unfinished("other", 0));
    }
  }

  private static JobArchive.Job unfinished(String id, long millis) {
    return new JobArchive.Job(
        new JobArchive.Heading(id, millis, millis, false, "t", "o", null, false, null, false),
        "a: b",
        "null",
        Map.of());
  }

  @Test
  void aJobThatAnotherServerLeftIsInterruptedUnlessThatServerMayStillRunIt() {
    JobArchive archive = JobArchive.inMemory();
    archive.add("load", unfinished("old", 0));
    archive.add("load", unfinished("fresh", System.currentTimeMillis()));
    Jobs alone = new Jobs(new LoadJobType(), archive, false);
    Jobs node = new Jobs(new LoadJobType(), archive, true);

    assertThat(alone.list().findValuesAsText("state"))
        .containsExactly("interrupted", "interrupted");
    assertThat(node.list().findValuesAsText("state")).containsExactly("running", "interrupted");
    assertThatThrownBy(() -> node.stop("fresh")).hasMessageContaining("another node");
  }

  @Test
  void aTestThatWasKilledHasNotPassedAndItsRunEnds() {
    String job;
    String run;
    JobArchive.Job saved;
    try (TestServer server = serve(folder.toString())) {
      Client api = server.client;
      job = start(api, "load", FEED + "duration: 10m");
      JsonNode soFar =
          api.await(job + "/report?format=json", json -> json.get("accepted").asInt() > 0);
      assertThat(soFar.get("passed").asBoolean()).isFalse();
      String name = api.get("/api/v1/runs").ok().at("/0/name").asText();
      // An orderly stop deletes the test's own run, so this one stands for it.
      run = api.start("{'open': true, 'clock': 100, 'name': '" + name + "'}");
      JsonNode state = api.get(job).ok();
      saved =
          new JobArchive.Job(
              unfinished(state.get("id").asText(), System.currentTimeMillis()).heading(),
              "",
              state.get("report").toString(),
              Map.of("json", soFar.toString().replace("\"passed\":false", "\"passed\":true")));
    }
    try (Store store = Store.open(folder.toString(), Databases.ENVIRONMENT, false)) {
      store.jobs().update("load", saved);
    }
    try (TestServer server = serve(folder.toString())) {
      Client api = server.client;
      JsonNode json = api.get(job + "/report?format=json").ok();
      assertThat(json.get("passed").asBoolean()).isFalse();
      assertThat(json.get("interrupted").asBoolean()).isTrue();
      assertThat(api.get(job + "/report").body()).contains("Interrupted: the server stopped");
      assertThat(api.get("/api/v1/load/jobs").ok().at("/0/verdict/text").asText())
          .startsWith("Interrupted");
      assertThat(api.await(run, status -> !status.get("error").isNull()).get("error").asText())
          .isEqualTo("the server stopped during its load test");
    }
  }

  @Test
  void aChangedRateIsSentAndReported() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String job = start(api, "load", FEED.replace("20/s", "1/min") + "duration: 10m");
      api.await(job, state -> !state.get("adjustable").isEmpty());

      api.post(job + "/rates", "{'demands': 'fast'}").refused(400, "demands: must be a rate");
      api.post(job + "/rates", "{'demands': '9/s', 'items': '9/s'}").refused(409, "while its feed");
      api.post(job + "/rates", "{'demands': '100/s'}").ok();
      // The plan itself has only 10 arrivals.
      JsonNode report =
          api.await(job + "/report?format=json", json -> json.get("planned").asInt() > 20);

      assertThat(report.at("/feeds/demands/rateChanges").findValuesAsText("perSecond"))
          .containsExactly("100.0");
      assertThat(api.post(job + "/stop", "").ok().at("/report/notes").toString())
          .contains("demands was changed to 100/s after");
    }
  }

  @Test
  void aPlanCanAskForASearch() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      assertThat(
              api.post("/api/v1/load?dryRun=true", FEED + "findMax: true")
                  .ok()
                  .get("outline")
                  .asText())
          .isEqualTo("a search from 20 demands/s, with 5 s for each rate (p99<100ms, errors<=0%)");
      assertThat(api.get("/api/v1/load/jobs").ok()).isEmpty();

      // No rate can pass, so the search only goes down.
      String job = start(api, "load", FEED + "findMax: true\nduration: 100ms\nthresholds: p50<1us");

      assertThat(awaitEnd(api, job).at("/verdict/text").asText()).startsWith("No rate passed");
      assertThat(
              api.get(job + "/report?format=json")
                  .ok()
                  .get("trials")
                  .findValuesAsText("offeredPerSecond"))
          .containsOnly("20.0", "10.0");
    }
  }

  @Test
  void presetsSayWhetherTheirDataIsThereAndFormsKnowEveryField() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      for (JsonNode preset : api.get("/api/v1/compare/presets").ok()) {
        if (!preset.get("available").asBoolean()) {
          assertThat(api.post("/api/v1/compare?dryRun=true", preset.get("yaml").asText()).status())
              .isEqualTo(400);
        }
      }
      assertThat(api.get("/api/v1/compare/presets").ok().findValuesAsText("available"))
          .startsWith("true", "false");

      JsonNode schemas = api.get("/api/v1/openapi.json").ok().at("/components/schemas");
      Map.of("load", "LoadPlan", "compare", "Experiment")
          .forEach(
              (kind, schema) -> {
                String refusal =
                    api.post("/api/v1/" + kind, "qqqqqqqq: 1").json().get("detail").asText();
                assertThat(schemas.get(schema).get("properties").fieldNames())
                    .toIterable()
                    .containsExactlyInAnyOrder(
                        refusal.replaceAll(".*choose from |\\)$", "").split(", "));
              });
    }
  }
}
