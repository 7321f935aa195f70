package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server shows of a policy in a race is what it shows of that policy alone. */
class EveryRacerTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;
  private static final String POOL =
      "'pool': 6, 'audience': {'type': 'topics', 'size': 90, 'topics': 60, 'targets': 2, 'items':"
          + " 120, 'itemsPerStep': 3, 'budget': 6, 'patience': 2, 'arrivals': {'type': 'uniform',"
          + " 'horizon': 40}}";
  private static final String RANKING =
      "'model': 'item-arriving', 'audience': {'type': 'topics', 'size': 30, 'topics': 40, 'items':"
          + " 99, 'budget': {'type': 'uniform', 'max': 5}}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static String start(String policies, String rest, int steps) {
    String run = API.start("{'clock': 'manual', " + policies + ", " + rest + "}");
    API.post(run + "/step", "{'count': " + steps + "}").ok();
    return run;
  }

  private static JsonNode frame(String run, String query) throws InterruptedException {
    try (Viewer viewer = API.watch(run, query)) {
      ObjectNode frame = (ObjectNode) viewer.next();
      ((ObjectNode) frame.get("history")).remove("utility");
      return frame.without(List.of("id", "racers", "notes"));
    }
  }

  @ParameterizedTest
  @CsvSource({"random, greedy, false", "exchange, shortlist, true"})
  void aRivalsFrameIsThatOfItsOwnRun(String own, String rival, boolean ranks)
      throws InterruptedException {
    String rest = ranks ? RANKING : POOL;
    String race = start("'policy': '%s', 'race': ['%s']".formatted(own, rival), rest, 25);
    String alone = start("'policy': '" + rival + "'", rest, 25);
    JsonNode shown = frame(race, "?policy=" + rival);
    assertThat(shown).isEqualTo(frame(alone, ""));
    assertThat(shown.at("/history/load")).isNotEqualTo(frame(race, "").at("/history/load"));
    API.get(race + "/live?policy=nosuch").refused(400, "unknown policy");
  }

  @Test
  void theListsOfThoseWhoLeftAgreeWithTheStatusAtEveryStep() {
    String run = start("'open': true, 'policy': 'random', 'race': ['greedy']", POOL, 1);
    String likes = "'utility': {'type': 'likes', 'items': ['x']}";
    API.post(
            run + "/demands",
            "[{'id': 'stays', %s}, {'id': 'goes', %s}, {'id': 'bored', 'patience': 3, %s}]"
                .formatted(likes, likes, likes))
        .ok();
    for (int step = 1; step < 15; step++) {
      if (step == 6) {
        API.post(run + "/departures", "['goes']").ok();
      }
      for (JsonNode racer : API.get(run).ok().get("racers")) {
        String policy = "?policy=" + racer.get("policy").asText();
        JsonNode counts = API.get(run + "/left-out" + policy).ok();
        assertThat(counts.get("demands")).as("step %d", step).isEqualTo(racer.get("left"));
        assertThat(counts.get("leftOut")).isEqualTo(racer.get("unserved"));
        for (JsonNode wish : counts.get("mostWanted")) {
          String those = "&who=left-out&wanted=" + wish.get("key").asText();
          assertThat(API.get(run + "/outcomes" + policy + those).ok().get("total"))
              .isEqualTo(wish.get("leftOut"));
        }
      }
      API.post(run + "/step", "").ok();
    }
  }

  @Test
  void thePoolsListHasWhatItsCountsSay() throws InterruptedException {
    String run = start("'policy': 'greedy'", POOL, 20);
    JsonNode pool = frame(run, "").get("pool");
    assertThat(API.get(run + "/pool").ok().get("total")).isEqualTo(pool.get("itemsSeen"));
    assertThat(API.get(run + "/pool?which=held").ok().findValuesAsText("label"))
        .containsExactlyInAnyOrderElementsOf(
            pool.get("held").valueStream().map(held -> held.get(0).asText()).toList());
    API.get(start("'policy': 'top'", RANKING, 1) + "/pool").refused(409, "has no pool");
  }

  @Test
  void thoseWhomAPlaceServesAddUpToItsGain() {
    String run = start("'policy': 'exchange'", RANKING, 90);
    JsonNode picks = API.get(run + "/schedule").ok().get("picks");
    assertThat(picks).hasSize(5);
    for (JsonNode pick : picks) {
      JsonNode reached = API.get(run + "/schedule/" + pick.get("step")).ok().get("reached");
      assertThat(reached).hasSize(pick.get("served").asInt());
      assertThat(reached.findValues("gain").stream().mapToDouble(JsonNode::asDouble).sum())
          .isCloseTo(pick.get("gain").asDouble(), within(1e-9));
    }
  }
}
