package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ViewersTest {
  private static final TestServer SERVER = TestServer.with("update-interval = 10ms");
  private static final Client API = SERVER.client;
  private static final String ENDLESS =
      "{'audience': {'type': 'tastes', 'size': 'endless', 'arrivals': {'type': 'poisson', 'rate':"
          + " 5}}}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @Test
  void updatesAddUpToTheHistoryThatALateViewerGets() throws InterruptedException {
    String run = API.start(ENDLESS);
    List<JsonNode> steps = new ArrayList<>();
    try (Viewer viewer = API.watch(run, "")) {
      for (int frames = 0; ; frames++) {
        JsonNode frame = viewer.next();
        assertThat(frame.get("type").asText()).isEqualTo(frames == 0 ? "snapshot" : "update");
        steps.subList(frame.at("/history/from").asInt(), steps.size()).clear();
        frame.at("/history/step").forEach(steps::add);
        assertThat(steps).hasSizeLessThanOrEqualTo(400);
        assertThat(frame.get("audience")).hasSizeLessThanOrEqualTo(120);
        if (frame.get("state").asText().equals("finished")) {
          break;
        }
        if (frame.get("step").asInt() > 3000) {
          API.post(run + "/finish", "").ok();
        }
      }
    }
    try (Viewer late = API.watch(run, "")) {
      assertThat(late.next().at("/history/step")).containsExactlyElementsOf(steps);
    }
  }

  @Test
  void aViewerThatNeverReadsHoldsUpNeitherTheRunNorOthers() throws InterruptedException {
    List<String> longIds =
        IntStream.range(0, 120)
            .mapToObj(
                n ->
                    RoutesTest.demand("€".repeat(190) + n, "")
                        .replace("'budget': 2", "'budget': 1e6"))
            .toList();
    String run = API.start("{'clock': 1000, 'demands': " + longIds + "}");
    try (Viewer dead = API.watch(run, "");
        Viewer live = API.watch(run, "")) {
      // Send enough bytes to fill all buffers on the way to the stalled viewer.
      long bytes = 0;
      while (bytes < 8_000_000) {
        bytes += live.next().toString().getBytes(UTF_8).length;
      }
      long step = API.get(run).ok().get("step").asLong();

      assertThat(live.until(frame -> frame.get("step").asLong() > step).get("state").asText())
          .isEqualTo("running");
      assertThat(dead.next().get("type").asText()).isEqualTo("snapshot");
    }
    API.send("DELETE", run, "");
  }

  @Test
  void aFrameShowsThePicksAndTheActiveDemands() throws InterruptedException {
    String run =
        API.start(
            "{'clock': 'manual', 'demands': [{'id': 'd', 'budget': 3, 'utility': {'type': 'scores',"
                + " 'scores': {'a': 1, 'b': 3}}}]}");
    try (Viewer viewer = API.watch(run, "")) {
      viewer.say("hello");
      API.post(run + "/step", "").ok();

      JsonNode frame = viewer.until(each -> each.get("step").asInt() == 1);

      assertThat(frame.at("/picks/0/label").asText() + frame.at("/runnersUp/0/label").asText())
          .isEqualTo("ba");
      assertThat(frame.get("audience")).hasToString("[[\"d\",3,2,75]]");
      viewer.say("x".repeat(10_000));
      assertThat(viewer.next().isNull()).isTrue();
    }
  }

  @Test
  void aFrameOfAnItemRunShowsTheRanking() throws InterruptedException {
    String run =
        API.start(
            """
            {'model': 'item-arriving', 'constraints': [{'type': 'quota', 'by': 'k', 'max': 2}],
             'items': ['a', {'id': 'b', 'groups': {'k': 'g'}}],
             'demands': [{'id': 'd', 'budget': 1, 'utility': {'type': 'scores', 'scores': {'a': 1, 'b': 3}}}]}
            """);
    try (Viewer viewer = API.watch(run, "")) {
      JsonNode frame = viewer.until(each -> each.get("state").asText().equals("finished"));

      assertThat(frame.at("/exchanges/0"))
          .hasToString("{\"itemsSeen\":2,\"slot\":0,\"in\":\"b\",\"out\":\"a\"}");
      assertThat(frame.at("/quotas/0/groups"))
          .hasToString("[{\"group\":\"g\",\"used\":1,\"limit\":2}]");
      assertThat(frame.get("mostItemsHeld").asInt()).isEqualTo(2);
    }
  }
}
