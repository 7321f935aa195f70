package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The grid, the report on the rules, edits and the next week. */
class EditRoutesTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;

  /** Greedy plays a, b, c, d. */
  private static final String TINY =
      """
      {'constraints': [{'type': 'quota', 'by': 'artist', 'max': 1, 'window': 2}],
       'items': [{'id': 'a', 'groups': {'artist': 'x'}}, 'b', {'id': 'c', 'groups': {'artist': 'x'}}, 'd', 'e'],
       'demands': [{'id': 'ann', 'budget': 4,
                    'utility': {'type': 'scores', 'scores': {'a': 16, 'b': 4, 'c': 8, 'd': 2, 'e': 1}}}]}
      """;

  private static final String DAY =
      """
      {'stepSeconds': 10, 'start': '2026-03-02T00:00', 'length': '1d', 'policy': 'plan',
       'audience': {'type': 'tastes', 'size': 150, 'items': 400, 'artists': 80, 'communities': ['pop', 'rock', 'jazz'],
         'itemDuration': {'type': 'uniform', 'min': '2m', 'max': '5m'}, 'budget': '1h', 'arrivals': {'type': 'uniform', 'horizon': '1d'}},
       'items': [{'id': 'news', 'duration': '3m'}, {'id': 'ad', 'duration': '2m', 'groups': {'community': 'sponsor'}}],
       'constraints': [{'type': 'pin', 'item': 'news', 'at': ':00', 'late': '1m'},
         {'type': 'quota', 'by': 'artist', 'max': 1, 'window': '45m'}, {'type': 'cooldown', 'steps': '2h'},
         {'type': 'pattern', 'by': 'community', 'groups': ['pop', null, 'rock'], 'when': '6am-9am', 'every': '1h'},
         {'type': 'show', 'by': 'community', 'groups': ['jazz'], 'when': '8pm-9pm'},
         {'type': 'minimum', 'by': 'community', 'group': 'sponsor', 'min': 3, 'every': '1d'},
         {'type': 'no-silence'}]}
      """;

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static String finished(String run) {
    API.await(run, status -> status.get("state").asText().equals("finished"));
    return run;
  }

  private static String from(String route, String body) {
    return finished("/api/v1/runs/" + API.post(route, body).ok().get("id").asText());
  }

  private static List<String> sequence(String run) {
    List<String> ids = new ArrayList<>();
    API.get(run + "/result").ok().get("sequence").forEach(id -> ids.add(id.asText("-")));
    return ids;
  }

  private static String locking(Map<Integer, String> locks) {
    return locks.entrySet().stream()
        .map(lock -> "{'step': " + lock.getKey() + ", 'item': '" + lock.getValue() + "'}")
        .collect(Collectors.joining(", ", "{'locks': [", "]}"));
  }

  @Test
  void aRuleCountsWhatItBarredAndWhatAPlaylistSkipped() {
    String run =
        finished(
            API.start(
                TINY.replace(
                    "{'constraints'",
                    "{'race': ['playlist'], 'playlist': ['a', 'c', 'b'], 'constraints'")));

    assertThat(API.get(run + "/rules").ok().get("rules").toString())
        .isEqualTo(
            "[{\"sentence\":\"At most 1 of each artist in any 2"
                + " steps\",\"barredAt\":2,\"barred\":4,\"skipped\":0}]");
    assertThat(API.get(run + "/rules?policy=playlist").ok().at("/rules/0/skipped").asInt())
        .isEqualTo(2);
    assertThat(API.get(run + "/replacements?step=1").ok().findValuesAsText("item"))
        .containsExactly("b", "d", "e", "a", "c");
  }

  @Test
  void aDryRunGivesTheCostAndTheBreachesAndFillingInMendsThem() {
    String run = finished(API.start(TINY));
    String edit = locking(Map.of(3, "a"));

    JsonNode check = API.post(run + "/edits?dryRun=true", edit).ok();
    String filled = from(run + "/edits", edit);

    assertThat(check.get("before").asDouble()).isEqualTo(30);
    assertThat(check.get("after").asDouble()).isEqualTo(28);
    assertThat(check.at("/breaches/first").findValuesAsText("detail"))
        .containsExactly("\"a\" starts. It bars this item until step 4");
    assertThat(sequence(filled)).containsExactly("a", "b", "d", "a");
    JsonNode report = API.get(filled + "/rules").ok();
    assertThat(report.at("/breaches/total").asInt()).isZero();
    assertThat(report.get("refill").toString())
        .isEqualTo("{\"planned\":4,\"kept\":2,\"placed\":2,\"silence\":0}");
    assertThat(sequence(run)).containsExactly("a", "b", "c", "d");
    assertThat(sequence(finished(API.start(API.get(filled + "/scenario").body()))))
        .isEqualTo(sequence(filled));
  }

  @Test
  void aMovedPickLeavesAPlaceThatIsFilledAndLaterEditsKeepItsLock() {
    String moved =
        from(
            finished(API.start(TINY)) + "/edits",
            "{'locks': [{'step': 3, 'item': 'b'}], 'remove': [1]}");
    String again = from(moved + "/edits", "{'remove': [1]}");

    assertThat(sequence(moved)).containsExactly("a", "d", "c", "b");
    assertThat(API.get(again).ok().get("policy").asText()).isEqualTo("edited-greedy");
    assertThat(API.get(again + "/rules").ok().get("locks").findValuesAsText("item"))
        .containsExactly("b");
    assertThat(API.get(from(moved + "/edits", "{'locks': []}") + "/rules").ok().get("locks"))
        .isEmpty();
  }

  @Test
  void anyIdSurvivesAnEdit() {
    String odd = "null: \\u007f\\u0085\\u2028 \\ud83c\\udfb5 #";
    String run = finished(API.start(TINY.replace("'b'", "'" + odd + "'").replace("'d'", "'null'")));

    assertThat(sequence(from(run + "/edits", locking(Map.of(1, odd))))).isEqualTo(sequence(run));
  }

  @Test
  void whatCannotBeEditedIsRefusedWithItsCause() {
    String run = finished(API.start(TINY));
    String open = API.start(TINY.replace("{'constraints'", "{'open': true, 'constraints'"));

    API.post(run + "/edits", locking(Map.of(1, "z"))).refused(400, "must be listed in items");
    API.post(run + "/edits", locking(Map.of(4, "a")))
        .refused(400, "locks[0].step: is past the run's last step, 3");
    API.post(run + "/edits", "{'lock': []}").refused(400, "locks");
    API.post(run + "/next-week", "").refused(409, "needs a date");
    API.post(open + "/edits", "").refused(409, "needs a finished run");
    API.post(open + "/finish", "").ok();
    API.post(open + "/edits", "").refused(409, "an open or endless run");
  }

  @Test
  void randomEditsOfADayChangeFewPicksAndOnlyTheLocksBreakRules() {
    String run = finished(API.start(DAY));
    List<String> before = sequence(run);
    List<Integer> starts =
        IntStream.range(0, before.size())
            .filter(step -> before.get(step).startsWith("item"))
            .boxed()
            .toList();
    assertThat(sequence(from(run + "/edits", ""))).isEqualTo(before);
    Random random = new Random(1);
    for (int round = 0; round < 5; round++) {
      int half = starts.size() / 2;
      Map<Integer, String> locks =
          new TreeMap<>(
              Map.of(
                  starts.get(random.nextInt(half - 5)),
                      before.get(starts.get(random.nextInt(half))),
                  starts.get(half + random.nextInt(half)),
                      before.get(starts.get(random.nextInt(half)))));

      String filled = from(run + "/edits", locking(locks));

      List<String> after = sequence(filled);
      locks.forEach((step, id) -> assertThat(after.get(step)).isEqualTo(id));
      assertThat(starts.stream().filter(step -> !after.get(step).equals(before.get(step))))
          .as("%s", locks)
          .hasSizeLessThanOrEqualTo(12);
      JsonNode report = API.get(filled + "/rules").ok();
      assertThat(report.at("/refill/silence").asInt()).isZero();
      for (JsonNode breach : report.at("/breaches/first")) {
        assertThat(locks).containsKey(breach.get("step").asInt());
        assertThat(breach.get("rule").asText()).doesNotStartWith("At ");
      }
    }
  }

  @Test
  void theNextRunStartsAtTheEndWithThesePlaysAndWithoutTheEditsLocks() {
    String run = finished(API.start(DAY));
    List<String> ids = sequence(run);
    int last =
        IntStream.range(0, ids.size())
            .filter(step -> ids.get(step).startsWith("item"))
            .max()
            .orElseThrow();
    String edited = from(run + "/edits", locking(Map.of(last, "item-400")));

    JsonNode first = API.post(edited + "/next-week", "", "Idempotency-Key", "k").ok();
    JsonNode again = API.post(edited + "/next-week", "", "Idempotency-Key", "k").ok();

    assertThat(again.get("id")).isEqualTo(first.get("id"));
    String next = finished("/api/v1/runs/" + first.get("id").asText());
    JsonNode scenario = API.get(next + "/scenario").ok();
    assertThat(scenario.get("start").asText()).isEqualTo("2026-03-03T00:00:00");
    assertThat(scenario.get("policy").asText()).isEqualTo("plan");
    assertThat(scenario.get("constraints")).hasSize(7);
    assertThat(scenario.get("played"))
        .anyMatch(
            play ->
                play.get("item").asText().equals("item-400")
                    && play.get("step").asInt() == last - 8640);
    assertThat(API.get(next + "/origin").ok().at("/scenario/constraints/3/groups/1").isNull())
        .isTrue();
    assertThat(API.get(from(next + "/next-week", "")).ok().get("start").asText())
        .isEqualTo("2026-03-04T00:00:00");
  }

  @Test
  void theGridFollowsTheWallClockThroughItsChange() {
    String run =
        finished(
            API.start(
                """
                {'stepSeconds': 1800, 'start': '2026-03-28T23:00', 'timeZone': 'Europe/Berlin', 'length': 8,
                 'policy': 'playlist', 'playlist': ['a', 'b', 'b'], 'demands': [],
                 'items': [{'id': 'a', 'groups': {'genre': 'jazz'}}, {'id': 'b', 'groups': {'genre': 'rock'}}]}
                """));

    JsonNode grid = API.get(run + "/grid").ok();

    assertThat(grid.get("groups").toString()).isEqualTo("[\"rock\",\"jazz\"]");
    assertThat(grid.findValuesAsText("date")).containsExactly("2026-03-28", "2026-03-29");
    assertThat(grid.findValuesAsText("hour")).containsExactly("23", "0", "1", "3");
    assertThat(grid.findValues("steps").toString())
        .isEqualTo("[[1,1,0], [1,1,0], [2,0,0], [1,1,0]]");
  }
}
