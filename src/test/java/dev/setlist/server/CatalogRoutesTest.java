package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Posting and deleting the items of a function-arriving run. */
class CatalogRoutesTest {
  private static final TestServer SERVER = TestServer.with("demands-kept = 50");
  private static final Client API = SERVER.client;
  private static final String OPEN = "{'open': true, 'clock': 'manual', ";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static String nextItem(String run) {
    return API.post(run + "/step", "").ok().at("/picks/0/item").textValue();
  }

  private static void postReader(String run) {
    API.post(
            run + "/demands",
            "{'id': 'd', 'budget': 9, 'utility': {'type': 'coverage', 'targets': ['x', 'y', 'z']}}")
        .ok();
  }

  @Test
  void aPostedItemJoinsAtTheNextStepAndADeletedOneExpires() {
    String run = API.start(OPEN + "'items': []}");
    postReader(run);
    assertThat(nextItem(run)).isNull();
    API.post(
            run + "/items",
            "[{'id': 'a', 'covers': ['x']}, {'id': 'b', 'covers': ['y', 'z']}, {'id': 'c',"
                + " 'covers': ['z'], 'from': 3}]")
        .ok();
    API.send("DELETE", run + "/items/b", "").ok();
    assertThat(List.of(nextItem(run), String.valueOf(nextItem(run)), nextItem(run)))
        .containsExactly("a", "null", "c");
    API.send("DELETE", run + "/items/b", "").ok();
    assertThat(API.get(run + "/scenario").body())
        .contains("{\"id\":\"b\",\"covers\":[\"y\",\"z\"],\"from\":1,\"until\":1}");
    assertThat(API.get(run).ok().get("arrivals").asInt()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'pool': 5, "})
  void retriesCountOnceAndConflictsAreRefused(String pool) {
    String run =
        API.start(
            OPEN
                + pool
                + "'items': ['news'], 'constraints': [{'type': 'pin', 'item': 'news', 'at': 50}]}");
    String item = "{'id': 'a', 'from': 0, 'vector': [1, 2]}";
    API.post(run + "/items", item).ok();
    nextItem(run);
    assertThat(API.post(run + "/items", item).ok().get("repeated").asInt()).isEqualTo(1);
    API.post(run + "/items", "{'id': 'a', 'label': 'A'}").refused(409, "other content");
    API.post(run + "/items", "['b', {'id': 'c', 'from': 0}]").refused(409, "has passed");
    API.post(run + "/items", "{'id': 'c', 'vector': [1]}").refused(400, "2");
    API.send("DELETE", run + "/items/b", "").refused(404, "no item");
    API.send("DELETE", run + "/items/news", "").refused(409, "pinned");
    API.send("DELETE", run + "/items/a", "").ok();
    assertThat(API.post(run + "/items", "'a'").status()).isEqualTo(pool.isEmpty() ? 409 : 200);
  }

  @Test
  void aClosedRunRefusesChanges() {
    String run =
        API.start(
            "{'clock': 'manual', 'items': ['a'], 'demands': [{'id': 'd', 'budget': 2, 'utility':"
                + " {'type': 'likes', 'items': ['a']}}]}");
    API.post(run + "/items", "'b'").refused(409, "open");
    API.send("DELETE", run + "/items/a", "").refused(409, "open");
  }

  @Test
  void aPoolForgetsWhatItDropsAndItsHistoryHasALimit() {
    String run = API.start(OPEN + "'pool': 1}");
    postReader(run);
    API.post(run + "/items", "[{'id': 'wanted', 'covers': ['x']}, 'unwanted']").ok();
    API.send("DELETE", run + "/items/unwanted", "").refused(404, "no item");
    assertThat(
            API.post(run + "/items", "{'id': 'unwanted', 'label': 'Again'}")
                .ok()
                .get("accepted")
                .asInt())
        .isEqualTo(1);
    API.get(run + "/scenario").ok();
    API.post(
            run + "/items",
            IntStream.range(0, 60).mapToObj(n -> "'i" + n + "'").toList().toString())
        .ok();
    API.get(run + "/scenario").refused(410, "history");
    assertThat(nextItem(run)).isEqualTo("wanted");
    assertThat(API.get(run + "/result").ok().get("peakItemsHeld").asInt()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'seed': 1", "'pool': 2"})
  void theBoundCountsPostedItems(String field) {
    String run = API.start(OPEN + field + "}");
    postReader(run);
    API.post(run + "/items", "[{'id': 'a', 'covers': ['x']}, {'id': 'b', 'covers': ['y']}]").ok();
    API.post(run + "/finish", "").ok();
    assertThat(API.get(run + "/result?bound=true").ok().get("upperBound").asDouble())
        .isCloseTo(2.0 / 3, within(1e-6));
  }
}
