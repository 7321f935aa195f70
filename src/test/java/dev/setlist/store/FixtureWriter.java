package dev.setlist.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.testing.BothArriving;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * Writes the fixture of the current store format, which {@link FixtureTest} opens. Run it from the
 * project's folder until the format is released, and never after that.
 */
public final class FixtureWriter {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** One run stays before its first checkpoint, and the other has some. */
  private static final List<String> CHECKPOINT_SETTINGS =
      List.of("checkpoint-every = 1000000", "checkpoint-every = 4, checkpoint-growth = 0.01");

  private static final String TIMED =
      """
      {'open': true, 'clock': 'manual', 'race': ['plan', 'random'],
       'stepSeconds': 60, 'start': '2026-03-02T06:00Z',
       'items': [{'id': 'long', 'duration': 3}, 'short', {'id': 'new', 'from': 2, 'until': 30},
         {'id': 'late', 'groups': {'rating': 'adult'}}, {'id': 'news', 'duration': 2}],
       'constraints': [{'type': 'pin', 'item': 'news', 'at': 2, 'every': 9}, {'type': 'no-silence'},
         {'type': 'hours', 'by': 'rating', 'group': 'adult', 'from': 5, 'until': 2, 'every': 8}]}
      """;

  private static final String LISTENERS =
      """
      [{'id': 'ann', 'utility': {'type': 'likes', 'items': ['long', 'short', 'new']}},
       {'id': 'bo', 'budget': 20, 'patience': 9, 'utility': {'type': 'likes', 'items': ['new', 'late']}},
       {'id': 'cy', 'leaves': 25, 'utility': {'type': 'chances', 'chances': {'late': 0.5, 'long': 0.2}}}]
      """;

  private static final String STATION =
      """
      {'clock': 'manual', 'stepSeconds': 30, 'race': ['plan'], 'audience': {'type': 'tastes', 'size': 40,
       'items': 30, 'itemDuration': {'type': 'uniform', 'min': '1m', 'max': '3m'}, 'budget': 'none',
       'stay': '10m', 'patience': '4m'}}
      """;

  private static final String TOLD =
      """
      {'open': true, 'clock': 'manual', 'race': ['plan', 'learn'], 'items': ['a', 'b', 'c', 'd', 'e'],
       'history': [['a', 'b'], ['b', 'c', 'gone'], ['d', 'e']], 'feedback': true}
      """;

  private static final String LISTS =
      """
      {'clock': 'manual', 'policy': 'fixed', 'race': ['learn', 'hindsight'],
       'audience': {'type': 'tastes', 'size': 12, 'items': 60, 'budget': 5,
                    'told': {'likes': 2, 'history': 20, 'feedback': true}}}
      """;

  private static final String WEEK =
      """
      {'clock': 'manual', 'policy': 'plan', 'race': ['greedy'], 'stepSeconds': 60,
       'start': '2026-03-29T01:30', 'timeZone': 'Europe/Berlin', 'length': '2h',
       'audience': {'type': 'tastes', 'size': 12, 'items': 60, 'communities': ['pop', 'jazz'],
                    'budget': 20, 'arrivals': {'type': 'uniform', 'horizon': 90}},
       'items': ['news'], 'played': [{'step': -2, 'item': 'item-1'}],
       'constraints': [{'type': 'pin', 'item': 'news', 'at': ':00', 'late': '2m'}, {'type': 'no-silence'},
         {'type': 'pattern', 'by': 'community', 'groups': ['pop', 'jazz'], 'when': 'Sun 1am-2am'},
         {'type': 'show', 'by': 'community', 'groups': ['jazz'], 'when': 'Sun 4am-5am'},
         {'type': 'minimum', 'by': 'community', 'group': 'pop', 'min': 3, 'when': '3am-4am'},
         {'type': 'lock', 'picks': [{'step': 40, 'item': 'item-5'}]}]}
      """;

  private static final String HALF_KNOWN =
      """
      [{'id': 'ann', 'budget': 9, 'patience': 4, 'utility': {'type': 'likes', 'items': ['b', 'c', 'e']},
        'told': {'type': 'likes', 'items': ['a', 'b']}},
       {'id': 'bo', 'leaves': 12, 'utility': {'type': 'chances', 'chances': {'d': 0.5, 'a': 0.2}},
        'told': {'type': 'likes', 'items': []}},
       {'id': 'cy', 'arrival': 2, 'budget': 8, 'utility': {'type': 'likes', 'items': ['c', 'd']}}]
      """;

  private static final String RANKING =
      """
      {'open': true, 'clock': 'manual', 'model': 'item-arriving', 'race': ['shortlist'], 'demands': [
       {'id': 'r', 'budget': 2, 'utility': {'type': 'coverage', 'targets': ['x', 'y', 'z']}}]}
      """;

  private static final List<String> JOB_KINDS = List.of("/api/v1/compare", "/api/v1/load");

  private final Client api;
  private final List<String> keyed;

  private FixtureWriter(Client api, List<String> keyed) {
    this.keyed = keyed;
    this.api = api;
  }

  public static void main(String[] arguments) throws IOException {
    write(
        Files.createTempDirectory("setlist-fixture"),
        Path.of("src/test/resources/store-format-" + StoreVersion.CURRENT));
  }

  /** Add a run here for each new kind of stored data. */
  private void startRuns() {
    for (boolean finished : List.of(false, true)) {
      String timed = api.start(TIMED);
      post(timed + "/demands", LISTENERS);
      post(timed + "/step", "{'count': 6}");
      api.send("DELETE", timed + "/demands/ann", "").ok();
      post(timed + "/step", "{'count': 2}");
      post(timed + (finished ? "/finish" : "/pause"), "");
    }

    String station = "/api/v1/runs/" + post("/api/v1/runs", STATION).get("id").asText();
    post(station + "/step", "{'count': 40}");
    post(station + "/next", "");

    String onAir = api.start(TIMED.replace("{'type': 'no-silence'}", "{'type': 'cues'}"));
    post(onAir + "/demands", LISTENERS);
    for (int minute : List.of(0, 1, 7, 8, 12)) {
      post(
          onAir + "/next",
          "{'at': "
              + (Instant.parse("2026-03-02T06:00:00Z").getEpochSecond() + 60L * minute)
              + "}");
    }

    String told = api.start(TOLD);
    post(told + "/demands", HALF_KNOWN);
    for (int step = 0; step < 4; step++) {
      post(told + "/step", "{'count': 1}");
    }
    String outside = api.start(TOLD.replace("'race'", "'policy': 'outside-mine', 'race'"));
    post(outside + "/demands", HALF_KNOWN);
    for (String item : List.of("'e'", "null", "'b'")) {
      post(outside + "/next", "{'item': " + item + "}");
    }
    String lists = "/api/v1/runs/" + post("/api/v1/runs", LISTS).get("id").asText();
    post(lists + "/step", "{'count': 10}");
    String week = "/api/v1/runs/" + post("/api/v1/runs", WEEK).get("id").asText();
    post(week + "/step", "{'count': 12}");
    String ended = api.start(WEEK);
    post(ended + "/finish", "");
    api.get(ended + "/result?bound=true").ok();
    String edited =
        api.post(ended + "/edits", "{'locks': [{'step': 30, 'item': 'item-7'}]}")
            .ok()
            .get("id")
            .asText();
    api.await("/api/v1/runs/" + edited, run -> run.get("state").asText().equals("finished"));
    String table =
        api.post(
                "/api/v1/runs?set=clock=manual",
                "user,item\nann,a\nann,b\nbo,b\n",
                "Content-Type",
                "text/csv")
            .ok()
            .get("id")
            .asText();
    post("/api/v1/runs/" + table + "/step", "{'count': 2}");
    String ranking = api.start(RANKING);

    for (String fields : BothArriving.SCENARIOS) {
      String run = api.start("{'clock': 'manual', " + fields + "}");
      Random random = new Random(fields.hashCode());
      for (int number = 0; number < 30; number++) {
        BothArriving.act(api, run, number, random);
      }
    }
    for (String topic : List.of("x", "y", "w", "x", "z")) {
      post(ranking + "/items", "{'id': 'on " + topic + "', 'covers': ['" + topic + "']}");
    }
  }

  private void runJobs() {
    String scenario = "scenario: {audience: {type: tastes, size: 9, items: 30}}";
    api.post("/api/v1/compare", "{seeds: 2, policies: [greedy, random], " + scenario + "}").ok();
    api.post(
            "/api/v1/load",
            "{warmUp: 0, duration: 300ms, thresholds: [p99<1h], demands: {rate: 20/s, "
                + scenario
                + "}}")
        .ok();
    JOB_KINDS.forEach(kind -> api.await(kind, job -> job.get("state").asText().equals("ended")));
  }

  /**
   * The replies about each job, by path. An HTML report holds the dashboard's code, so it is left
   * out.
   */
  private ObjectNode describeJobs() {
    ObjectNode replies = JSON.createObjectNode();
    for (String kind : JOB_KINDS) {
      for (String id : api.get(kind + "/jobs").ok().findValuesAsText("id")) {
        Stream.of("", "/report?format=json")
            .map(part -> kind + "/jobs/" + id + part)
            .forEach(path -> replies.set(path, api.get(path).ok()));
      }
    }
    return replies;
  }

  /** Posts with a new idempotency key, and notes the reply. */
  private JsonNode post(String path, String body) {
    String key = "key " + keyed.size();
    JsonNode reply = api.post(path, body, "Idempotency-Key", key).ok();
    keyed.add(
        JSON.createObjectNode()
            .put("path", path)
            .put("body", body)
            .put("key", key)
            .put("replySha256", FixtureTest.sha256(reply.toString()))
            .toString());
    return reply;
  }

  /** Writes the folder {@code fixture}, and beside it the results of finishing each run. */
  static void write(Path scratch, Path fixture) throws IOException {
    List<String> keyed = new ArrayList<>();
    for (String settings : CHECKPOINT_SETTINGS) {
      try (TestServer server = serve(scratch, settings)) {
        FixtureWriter writer = new FixtureWriter(server.client, keyed);
        writer.startRuns();
        writer.runJobs();
      }
    }
    Files.createDirectories(fixture);
    try (OutputStream packed =
        new GZIPOutputStream(Files.newOutputStream(fixture.resolve("setlist.db.gz")))) {
      Files.copy(scratch.resolve("setlist.db"), packed);
    }

    List<String> runs = new ArrayList<>();
    ObjectNode finished = JSON.createObjectNode();
    try (TestServer server = serve(scratch, "")) {
      FixtureWriter writer = new FixtureWriter(server.client, keyed);
      Files.writeString(fixture.resolve("jobs.json"), writer.describeJobs() + "\n");
      for (JsonNode status : server.client.get("/api/v1/runs").ok()) {
        runs.add(writer.describe(status).toString());
        finished.set(status.get("id").asText(), writer.finish(status));
      }
    }
    Files.writeString(fixture.resolve("keys.json"), "[\n" + String.join(",\n", keyed) + "\n]\n");
    Files.writeString(fixture.resolve("runs.json"), "[\n" + String.join(",\n", runs) + "\n]\n");
    Files.writeString(Path.of(fixture + "-finished.json"), finished.toPrettyString() + "\n");
  }

  private static TestServer serve(Path folder, String settings) {
    return new TestServer(
        0,
        null,
        null,
        settings,
        new Store(new SqliteBackend(folder), FaultyStore.SMALL_CHECKPOINT_ROWS));
  }

  private ObjectNode describe(JsonNode status) {
    ObjectNode run = JSON.createObjectNode();
    run.set(
        "status",
        status
            .<ObjectNode>deepCopy()
            .retain("id", "state", "step", "utility", "arrivals", "activeDemands", "sparkline"));
    ObjectNode results = run.putObject("results");
    for (String policy : status.get("racers").findValuesAsText("policy")) {
      results.set(policy, result(status, policy).retain("utility", "sequence"));
    }
    return run;
  }

  private ObjectNode finish(JsonNode status) {
    api.post(path(status) + "/finish", "").ok();
    ObjectNode results = JSON.createObjectNode();
    for (String policy : status.get("racers").findValuesAsText("policy")) {
      ObjectNode result = result(status, policy);
      result.put("sequenceSha256", FixtureTest.sha256(result.get("sequence").toString()));
      results.set(policy, result.retain("utility", "sequenceSha256"));
    }
    return results;
  }

  private ObjectNode result(JsonNode status, String policy) {
    return (ObjectNode) api.get(path(status) + "/result?policy=" + policy).ok();
  }

  private static String path(JsonNode status) {
    return "/api/v1/runs/" + status.get("id").asText();
  }
}
