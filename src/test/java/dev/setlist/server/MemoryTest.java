package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs in a budget of a few megabytes. {@link SmallHeapIT} checks the estimates against a real
 * heap.
 */
class MemoryTest {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @TempDir Path folder;

  static String crowd(int size) {
    return "{'name': 'crowd', 'clock': 'manual', 'audience': {'type': 'tastes', 'size': "
        + size
        + ", 'items': 500, 'budget': 100,"
        + " 'arrivals': {'type': 'uniform', 'horizon': 10}}}";
  }

  private static String listed(int count, int stepsBetween) {
    return "{'clock': 'manual', 'demands': "
        + IntStream.range(0, count)
            .mapToObj(
                n ->
                    "{'id': 'd"
                        + n
                        + "', 'arrival': "
                        + n * stepsBetween
                        + ", 'budget': 1, 'utility': {'type': 'likes', 'items': ['a']}}")
            .toList()
        + "}";
  }

  private TestServer stored(int megabytes) {
    return new TestServer(
        0,
        null,
        null,
        TestServer.budgetOf(megabytes),
        Store.open(folder.toString(), Map.of(), false));
  }

  @Test
  void theRunThatGrowsTooFarIsStoppedByName() {
    try (TestServer server = stored(10)) {
      Client api = server.client;
      String small = api.start(OPEN);
      String first = api.start(crowd(2000));
      String second = api.start(crowd(2000));
      api.post(first + "/step", "{'count': 10}").ok();

      api.post(second + "/step", "{'count': 10}")
          .refused(409, "the run " + second.substring(RUNS.length() + 1) + " (\"crowd\") needs");
      api.post(small + "/demands", RoutesTest.demand("d", "")).ok();
      for (String run : List.of(small, first)) {
        assertThat(api.post(run + "/finish", "").ok().get("state").asText()).isEqualTo("finished");
      }
    }
  }

  @Test
  void finishedRunsTakeNothingFromTheBudget() {
    try (TestServer server = stored(4)) {
      List<String> runs = new ArrayList<>();
      for (int run = 0; run < 12; run++) {
        runs.add(server.client.start(crowd(600)));
        assertThat(server.client.post(runs.get(run) + "/finish", "").ok().get("state").asText())
            .isEqualTo("finished");
      }
      runs.forEach(
          run -> assertThat(server.client.get(run + "/scenario").ok().get("demands")).hasSize(600));
    }
  }

  @Test
  void aScenarioIsJudgedByWhatItWillHold() {
    try (TestServer server = stored(4)) {
      Client api = server.client;
      String topics =
          "{'audience': {'type': 'topics', 'size': 10, 'items': ITEMS, 'topics': 130000, 'covers':"
              + " 2000}}";
      api.post(RUNS, topics.replace("ITEMS", "130000")).refused(413, "audience.covers");
      api.post(RUNS, topics.replace("ITEMS", "1000")).refused(413, "the scenario needs");
      api.post(
              RUNS,
              "{'model': 'item-arriving', 'audience': {'type': 'topics', 'size': 1000, 'targets':"
                  + " 5000}}")
          .refused(413, "the scenario needs");
      api.post(RUNS, crowd(10_000)).refused(413, "exceeds its share");
      api.post(RUNS, listed(3000, 0)).refused(413, "exceeds its share");
      assertThat(api.get(RUNS).ok()).isEmpty();
      api.post(RUNS, listed(3000, 1)).ok();
    }
  }

  @Test
  void aDemandIsJudgedByTheItemsThatCoverItsTargets() {
    try (TestServer server = stored(4)) {
      String run =
          server.client.start(
              "{'audience': {'type': 'topics', 'size': 500, 'items': 2000, 'topics': 3, 'targets':"
                  + " 1, 'budget': 100, 'arrivals': {'type': 'uniform', 'horizon': 1}}}");
      assertThat(
              server
                  .client
                  .await(run, status -> !status.get("state").asText().equals("running"))
                  .get("error")
                  .asText())
          .contains("memory");
    }
  }

  @Test
  void aStoredRunThatDoesNotFitIsWithheldAlone() {
    List<String> runs;
    try (TestServer server = stored(100)) {
      runs =
          List.of(
              server.client.start(crowd(3000)),
              server.client.start(crowd(3000)),
              server.client.start(OPEN));
      runs.forEach(run -> server.client.post(run + "/step", "{'count': 10}").ok());
    }
    try (TestServer server = stored(3)) {
      Client api = server.client;
      assertThat(api.get(RUNS).ok().findValuesAsText("withheld"))
          .hasSize(2)
          .allMatch(cause -> cause.contains("-Xmx"));
      api.get(runs.get(0)).refused(409, "cannot be resumed");
      api.get("/healthz").ok();
      api.post(runs.get(2) + "/step", "").ok();
      api.send("DELETE", runs.get(1), "").ok();
    }
    try (TestServer server = stored(100)) {
      assertThat(server.client.get(RUNS).ok().findValuesAsText("step")).containsExactly("10", "11");
      assertThat(server.client.post(runs.get(0) + "/finish", "").ok().get("arrivals").asInt())
          .isEqualTo(3000);
    }
  }
}
