package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.store.RunInput;
import dev.setlist.store.StartKeys;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.TestServer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdempotencyKeyTest {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";
  private static final String KEY = "Idempotency-Key";
  private static final String READER =
      "{'open': true, 'model': 'item-arriving', 'demands': [{'id': 'r', 'budget': 1, 'utility':"
          + " {'type': 'likes', 'items': ['a']}}]}";

  @TempDir Path folder;

  private TestServer server;
  private Client api;
  private String location;

  private void serve(String kind, String settings) {
    location =
        kind.equals("none") ? null : kind.equals("folder") ? folder.toString() : Databases.create();
    restart(settings);
  }

  private void restart(String settings) {
    if (server != null) {
      server.close();
    }
    server =
        new TestServer(
            0,
            null,
            null,
            settings,
            location == null ? null : Store.open(location, Databases.ENVIRONMENT, false));
    api = server.client;
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Client.Reply post(String path, String body, String key) {
    return api.post(path, body, KEY, key);
  }

  private static String demand(String id) {
    return RoutesTest.demand(id, "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "folder", "postgres"})
  void everyPostGetsItsFirstReplyAgainAndChangesNothing(String kind) {
    serve(kind, "checkpoint-every = 2, checkpoint-growth = 0.01");
    String run = RUNS + "/" + post(RUNS, OPEN, "0").ok().get("id").asText();
    String ranking = api.start(READER);
    List<List<String>> requests =
        List.of(
            List.of(RUNS, OPEN),
            List.of(run + "/demands", "[" + demand("x") + "," + demand("y") + "]"),
            List.of(run + "/next", ""),
            List.of(run + "/departures", "['x']"),
            List.of(run + "/pause", ""),
            List.of(run + "/step", "{'count': 5000}"),
            List.of(run + "/resume", ""),
            List.of(ranking + "/items", "['a', 'b']"),
            List.of(ranking + "/finish", ""),
            List.of(ranking + "/finish", "{}"));
    Supplier<List<JsonNode>> sendAll =
        () ->
            IntStream.range(0, requests.size())
                .mapToObj(i -> post(requests.get(i).get(0), requests.get(i).get(1), "" + i).ok())
                .toList();
    List<JsonNode> first = sendAll.get();
    api.post(run + "/pause", "").ok();
    JsonNode before = api.get(RUNS).ok();

    if (location != null) {
      restart("");
    }

    assertThat(sendAll.get()).isEqualTo(first);
    for (int i = 0; i < requests.size(); i++) {
      post(requests.get(i).get(0), "{'not even valid", "" + i)
          .refused(422, "another route or body");
    }
    post(run + "/step", "", "2").refused(422, "another route or body");
    post(RUNS + "?set=seed=2", OPEN, "0").refused(422, "another route or body");
    assertThat(api.get(RUNS).ok()).isEqualTo(before).hasSize(2);
    assertThat(post(RUNS, OPEN, "0").headers().firstValue("Location")).hasValue(run);

    api.send("DELETE", run, "").ok();
    assertThat(post(RUNS, READER, "0").status()).isEqualTo(201);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "folder"})
  void concurrentRepeatsAreAppliedOnce(String kind) {
    serve(kind, "");
    String run = RUNS + "/" + atOnce(RUNS, OPEN).get("id").asText();

    assertThat(atOnce(run + "/step", "{'count': 20000}").get("picks")).hasSize(20_000);
    assertThat(api.get(RUNS).ok())
        .singleElement()
        .satisfies(status -> assertThat(status.get("step").asInt()).isEqualTo(20_000));
  }

  private JsonNode atOnce(String path, String body) {
    List<JsonNode> replies =
        Stream.generate(
                () ->
                    Futures.inBackground(
                        () -> api.raw("POST", path, body.replace('\'', '"'), KEY, "same").ok()))
            .limit(8)
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .distinct()
            .toList();
    assertThat(replies).hasSize(1);
    return replies.get(0);
  }

  @Test
  void aRunThatWasStoredWithoutAReplyIsNotStartedTwice() {
    serve("folder", "");
    server.close();
    byte[] body = OPEN.replace('\'', '"').getBytes(UTF_8);
    Store store = Store.open(location, Map.of(), false);
    server = new TestServer(0, null, null, "", store);
    api = server.client;
    RunInput input = PreparedRun.read(body, PostedScenario.Form.JSON, List.of(), null, 10).input();
    RequestKey key = RequestKey.of("k", RUNS, body);
    store.create("first", input, key).join();

    assertThatThrownBy(store.create("second", input, key)::join)
        .hasCauseInstanceOf(StartKeys.Taken.class);
    assertThat(post(RUNS, OPEN, "k").ok().get("id").asText()).isEqualTo("first");
    assertThat(store.listUnfinished().join()).hasSize(1);
  }

  @Test
  void theLatestThousandKeysAreKept() {
    serve("folder", "");
    String run = api.start(OPEN);
    for (int i = 0; i <= 1000; i++) {
      api.raw("POST", run + "/next", "", KEY, "" + i).ok();
    }
    restart("");

    assertThat(post(run + "/next", "", "1").ok().at("/picks/0/step").asInt()).isEqualTo(1);
    assertThat(post(run + "/next", "", "0").ok().at("/picks/0/step").asInt()).isEqualTo(1001);
    assertThat(
            Databases.execute(
                "jdbc:sqlite:" + folder.resolve("setlist.db"), "SELECT COUNT(*) FROM replies"))
        .isEqualTo("1000");
  }

  @Test
  void onlyARequestThatChangedSomethingUsesUpItsKey() {
    serve("none", "");
    String run = api.start(OPEN);
    api.post(run + "/demands", demand("x")).ok();
    post(run + "/demands", "{'id': 'y'}", "k").refused(400, "utility: is missing");
    post(run + "/demands", RoutesTest.demand("x", ", 'weight': 2"), "k").refused(409, "in use");

    String[] headers = {KEY, "k", "Content-Type", "application/x-ndjson"};
    String lines = demand("y") + "\r\n\n" + demand("z") + "\n{'id': 'bad'}\n" + demand("never");
    JsonNode partly =
        api.post(run + "/demands", lines, headers).refused(400, "utility: is missing");

    assertThat(partly.get("applied").asInt()).isEqualTo(2);
    assertThat(partly.get("line").asInt()).isEqualTo(4);
    assertThat(api.post(run + "/demands", lines, headers).json()).isEqualTo(partly);
    api.post(run + "/demands", demand("never"), headers).refused(422, "another route or body");
    assertThat(api.get(run).ok().get("arrivals").asInt()).isEqualTo(3);
  }

  @Test
  void aKeyMustBeOneShortText() {
    serve("none", "");
    String run = api.start(OPEN);
    post(run + "/next", "", "k".repeat(255)).ok();

    for (String path : List.of(RUNS, run + "/next")) {
      post(path, "{}", "k".repeat(256)).refused(400, "1 to 255 characters");
      post(path, "{}", "").refused(400, "1 to 255 characters");
      api.post(path, "{}", KEY, "a", KEY, "b").refused(400, "send one key");
    }
  }

  @Test
  void aQuotedKeyIsTheSameAsABareOne() {
    serve("folder", "");
    JsonNode started = post(RUNS, OPEN, "\"a\\\\b\"").ok();
    assertThat(post(RUNS, OPEN, "a\\b").ok()).isEqualTo(started);
    String run = RUNS + "/" + started.get("id").asText();
    post(run + "/step", "", "a").ok();
    post(run + "/step", "", "\"a\"").ok();
    assertThat(api.get(run).ok().get("step").asInt()).isEqualTo(1);

    post(run + "/step", "", "\"\\\"a\\\"\"").ok();
    assertThat(api.get(run).ok().get("step").asInt()).as("quotes within a key").isEqualTo(2);
    post(run + "/step", "", "\"\"").refused(400, "1 to 255 characters");
  }
}
