package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FinishedRunsTest {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual', 'name': 'NAME'}";

  @TempDir Path folder;

  private String location(String kind) {
    return kind.equals("postgres")
        ? Databases.create()
        : kind.equals("none") ? kind : folder.toString();
  }

  private static TestServer serve(String location, String settings) {
    return new TestServer(
        0,
        null,
        null,
        settings,
        location.equals("none") ? null : Store.open(location, Databases.ENVIRONMENT, false));
  }

  private static String finished(Client api, String name) throws InterruptedException {
    // The list orders runs by the millisecond of their creation.
    Thread.sleep(2);
    String run = api.start(OPEN.replace("NAME", name));
    api.post(run + "/demands", RoutesTest.demand("d", "")).ok();
    api.post(run + "/finish", "", "Idempotency-Key", "end").ok();
    return run;
  }

  private static List<String> names(Client.Reply list) {
    return list.ok().findValuesAsText("name");
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void aRunAnswersTheSameFromTheStore(String kind) throws InterruptedException {
    String location = location(kind);
    Map<String, JsonNode> replies = new LinkedHashMap<>();
    String run;
    try (TestServer server = serve(location, "")) {
      Client api = server.client;
      run = finished(api, "first");
      for (String path : List.of(run, run + "/scenario", RUNS + "?name=first")) {
        replies.put(path, api.get(path).ok());
      }
      api.post(run + "/departures", "['x']", "Idempotency-Key", "late").ok();
      for (int other = 0; other < 6; other++) {
        finished(api, "other");
      }
      replies.forEach((path, reply) -> assertThat(api.get(path).ok()).isEqualTo(reply));
    }
    try (TestServer server = serve(location, "")) {
      Client api = server.client;
      assertThat(api.get("/metrics").body()).contains("setlist_runs{state=\"finished\"} 7.0");
      replies.forEach((path, reply) -> assertThat(api.get(path).ok()).isEqualTo(reply));
      assertThat(api.post(run + "/finish", "", "Idempotency-Key", "end").ok())
          .isEqualTo(replies.get(run));
      api.post(run + "/departures", "['y']", "Idempotency-Key", "late").refused(422, "");
      api.post(run + "/departures", "['y']", "Idempotency-Key", "later").ok();
      api.post(run + "/step", "").refused(409, "has finished");
      try (Viewer viewer = api.watch(run, "")) {
        assertThat(viewer.next().get("state").asText()).isEqualTo("finished");
      }
      api.get(RUNS + "/a%00b/result").refused(404, "there is no run");
      String unloaded = RUNS + "/" + api.get(RUNS).ok().get(1).get("id").asText();
      for (String path : List.of(run, unloaded)) {
        api.send("DELETE", path, "").ok();
        api.send("DELETE", path, "").refused(404, "there is no run");
        api.get(path).refused(404, "there is no run");
      }
    }
  }

  @Test
  void aRestartLoadsNoFinishedRun() throws InterruptedException {
    String run;
    try (TestServer server = serve(location("folder"), "")) {
      run = finished(server.client, "first");
    }
    Databases.execute(
        "jdbc:sqlite:" + folder.resolve("setlist.db"), "UPDATE origins SET body = x'00'");
    try (TestServer server = serve(location("folder"), "")) {
      assertThat(server.client.get(run).ok().get("state").asText()).isEqualTo("finished");
      server.client.get(run + "/result").refused(409, "damaged");
      assertThat(server.client.get(RUNS).ok().get(0).get("withheld").asText()).contains("damaged");
    }
  }

  @Test
  void runsAreReadWhileOthersAreUnloaded() throws InterruptedException {
    try (TestServer server = serve(location("folder"), "")) {
      List<String> runs = new ArrayList<>();
      for (int run = 0; run < 8; run++) {
        runs.add(finished(server.client, "run " + run));
      }
      IntStream.range(0, 4)
          .mapToObj(
              reader ->
                  Futures.inBackground(
                      () ->
                          new Random(reader)
                              .ints(25, 0, runs.size())
                              .mapToObj(
                                  run ->
                                      assertThat(
                                              server
                                                  .client
                                                  .get(runs.get(run) + "/scenario")
                                                  .ok()
                                                  .get("name")
                                                  .asText())
                                          .isEqualTo("run " + run))
                              .toList()))
          .toList()
          .forEach(CompletableFuture::join);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "folder", "postgres"})
  void theListIsPagedAndFiltered(String kind) throws InterruptedException {
    try (TestServer server = serve(location(kind), "max-runs = 5")) {
      Client api = server.client;
      finished(api, "Jazz 1");
      api.start(OPEN.replace("NAME", "jazz 2"));
      String third = finished(api, "jazz 3");
      finished(api, "folk");
      finished(api, "jazz 4");
      api.post(RUNS, OPEN).refused(429, "keeps 5 runs");

      assertThat(names(api.get(RUNS)))
          .containsExactly("Jazz 1", "jazz 2", "jazz 3", "folk", "jazz 4");
      assertThat(names(api.get(RUNS + "?state=running,paused"))).containsExactly("jazz 2");
      assertThat(names(api.get(RUNS + "?state=finished&policy=greedy&limit=2")))
          .containsExactly("Jazz 1", "jazz 3");
      assertThat(names(api.get(RUNS + "?policy=random"))).isEmpty();
      Client.Reply page = api.get(RUNS + "?name=JAZZ&order=newest&limit=2");
      assertThat(names(page)).containsExactly("jazz 4", "jazz 3");
      api.send("DELETE", third, "").ok();
      page = api.get(page.headers().firstValue("Link").orElseThrow().replaceAll("<|>.*", ""));
      assertThat(names(page)).containsExactly("jazz 2", "Jazz 1");
      assertThat(page.headers().firstValue("Link")).isEmpty();
      for (String bad : List.of("state=done", "order=up", "limit=0", "limit=x", "after=3")) {
        api.get(RUNS + "?" + bad).refused(400, bad.replaceFirst("=.*", ""));
      }
    }
  }

  @Test
  void aLongListIsWhole() throws InterruptedException {
    try (TestServer server = serve(location("folder"), "")) {
      finished(server.client, "copy");
    }
    String database = "jdbc:sqlite:" + folder.resolve("setlist.db");
    Databases.execute(
        database,
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 1200) INSERT INTO"
            + " runs SELECT 'r' || i, i, 0, '' FROM n");
    Databases.execute(
        database,
        "INSERT INTO summaries SELECT id, state, ended_ms, status, CAST(json_set(CAST(listed AS"
            + " TEXT), '$.name', id) AS BLOB) FROM runs, summaries WHERE id <> run");
    try (TestServer server = serve(location("folder"), "")) {
      assertThat(names(server.client.get(RUNS)))
          .isEqualTo(
              Stream.concat(
                      IntStream.rangeClosed(1, 1200).mapToObj(n -> "r" + n), Stream.of("copy"))
                  .toList());
      assertThat(names(server.client.get(RUNS + "?name=copy&limit=1"))).containsExactly("copy");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "none, runs = 1, 2",
    "folder, runs = 1, 2",
    "postgres, runs = 1, 2",
    "none, for = 500ms, 1",
    "folder, for = 500ms, 1"
  })
  void retentionDeletesOnlyRunsThatAreOver(String kind, String setting, int left)
      throws InterruptedException {
    try (TestServer server = serve(location(kind), "keep-finished-" + setting)) {
      Client api = server.client;
      api.start(OPEN.replace("NAME", "open"));
      String old = finished(api, "old");
      finished(api, "new");
      assertThat(api.await(RUNS, list -> list.size() == left).findValuesAsText("name"))
          .isEqualTo(List.of("open", "new").subList(0, left));
      api.get(old).refused(404, "there is no run");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void aBoundIsComputedOnceAndStored(String kind) throws InterruptedException {
    String location = location(kind);
    String run;
    try (TestServer server = serve(location, "")) {
      run = finished(server.client, "first");
      assertThat(server.client.get(run + "/answer?boundSoFar=true").ok().get("upperBound").isNull())
          .isTrue();
      JsonNode answer = server.client.get(run + "/answer?bound=true").ok();
      assertThat(server.client.get(run + "/answer?boundSoFar=true").ok()).isEqualTo(answer);
    }
    Databases.execute(
        kind.equals("folder") ? "jdbc:sqlite:" + folder.resolve("setlist.db") : location,
        "UPDATE " + (kind.equals("folder") ? "" : "setlist.") + "bounds SET bound = 1234.5");
    try (TestServer server = serve(location, "")) {
      assertThat(server.client.get(run + "/result?bound=true").ok().get("upperBound").asDouble())
          .isEqualTo(1234.5);
      server.client.send("DELETE", run, "").ok();
    }
  }
}
