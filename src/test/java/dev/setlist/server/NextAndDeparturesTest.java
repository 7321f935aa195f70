package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NextAndDeparturesTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void nextGivesThePicksOfABatchRunAtTheStepsThatNoItemFills(int seed) {
    String scenario =
        "{'seed': "
            + seed
            + ", 'clock': 'manual', 'audience': {'type': 'tastes', 'size': 30, 'items': 20,"
            + " 'likes': 2, 'budget': 9, 'itemDuration': {'type': 'uniform', 'min': 1, 'max': 6}}}";
    JsonNode all = API.post(API.start(scenario) + "/step", "{'count': 10000}").ok().get("picks");
    List<JsonNode> expected = new ArrayList<>();
    for (int step = 0; step < all.size(); step += all.get(step).path("duration").asInt(1)) {
      expected.add(all.get(step));
    }

    String run = API.start(scenario);
    List<JsonNode> actual = new ArrayList<>();
    while (API.get(run).ok().get("state").asText().equals("running")) {
      API.post(run + "/next", "").ok().get("picks").forEach(actual::add);
    }

    assertThat(actual).isEqualTo(expected).hasSizeBetween(5, all.size() - 1);
    API.post(run + "/next", "").refused(409, "has finished");
  }

  @Test
  void nextGoesOnFromTheMiddleOfAnItem() {
    String run =
        API.start("{'open': true, 'clock': 'manual', 'items': [{'id': 'a', 'duration': 5}, 'b']}");
    API.post(run + "/demands", "{'id': 'd', 'utility': {'type': 'likes', 'items': ['a']}}").ok();
    API.post(run + "/step", "{'count': 2}").ok();

    assertThat(API.post(run + "/next", "").body())
        .isEqualTo("{\"picks\":[{\"step\":5,\"item\":null,\"gain\":0.0}]}");
    API.post(run + "/next", "{'count': 2}").refused(400, "count");
  }

  @Test
  void demandsWithIdsOfAnySpellingLeave() {
    String run = API.start(OPEN);
    List<String> ids = List.of("..", ".", "é".repeat(400), "a/b?c#d", "%2F", " ", "007");
    API.post(
            run + "/demands",
            Stream.concat(ids.stream(), Stream.of("7"))
                .map(id -> RoutesTest.demand(id, ""))
                .toList()
                .toString())
        .ok();
    String leaving =
        Stream.concat(ids.stream(), Stream.of("unknown", ".."))
            .map(id -> "'" + id + "'")
            .toList()
            .toString();

    API.post(run + "/departures", "['7', {}]").refused(400, "[1]");
    API.post(run + "/departures", "'7'").refused(400, "list");
    for (int time = 0; time < 2; time++) {
      assertThat(API.post(run + "/departures", leaving).ok().get("activeDemands").asInt())
          .isEqualTo(1);
    }
    assertThat(API.post(run + "/finish", "").ok().get("utility").asDouble()).isEqualTo(1);
    API.post(run + "/departures", leaving).ok();
  }

  @Test
  void bothAreRefusedWhenItemsArrive() {
    String run =
        API.start(
            "{'open': true, 'model': 'item-arriving', 'demands': ["
                + RoutesTest.demand("d", "")
                + "]}");

    API.post(run + "/next", "").refused(409, "items arrive in this run");
    API.post(run + "/departures", "['d']").refused(409, "its demands are fixed");
  }
}
