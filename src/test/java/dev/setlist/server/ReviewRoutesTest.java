package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.testing.Client;
import dev.setlist.testing.Definitions;
import dev.setlist.testing.Instances;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes that look back at a run, against the definitions and on small examples. */
class ReviewRoutesTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;
  private static final double CLOSE = 1e-9;

  /** Greedy plays "b" and "a" for 1.5 + 0.5. The playlist plays "c" and "a" for 0.5 + 0.5. */
  private static final String RADIO =
      """
      {'name': 'Café FM', 'stepSeconds': 60, 'start': '2026-03-02T06:00', 'race': ['playlist'],
       'playlist': ['c', 'a'], %s
       'items': [{'id': 'a', 'label': 'Águas', 'groups': {'genre': 'samba'}},
                 {'id': 'b', 'label': '=Blue</script>', 'groups': {'genre': 'jazz'}},
                 {'id': 'c', 'label': 'Coda', 'groups': {'genre': 'jazz'}}],
       'demands': [
        {'id': 'u1', 'budget': 2, 'utility': {'type': 'likes', 'items': ['a', 'b']}},
        {'id': 'u10', 'budget': 1, 'utility': {'type': 'likes', 'items': ['b']}},
        {'id': 'u9', 'budget': 1, 'utility': {'type': 'scores', 'scores': {'a': 0.25, 'c': 0.5}}}]}
      """;

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static String finished(String scenario) {
    String run = API.start(scenario);
    API.await(run, status -> status.get("state").asText().equals("finished"));
    return run;
  }

  @Test
  void outcomesExplanationsAndChartsAgreeWithTheDefinitions() throws IOException {
    int barred = 0;
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed * 7919L);
      // Stays of more than four steps for each named item take the other path through the replay.
      Scenario scenario =
          Instances.restrict(random, Instances.timed(random, 6, 8, 8, seed % 2 == 0 ? 5 : 25))
              .build();
      ByteArrayOutputStream json = new ByteArrayOutputStream();
      ExplicitWriter.write(scenario, json);
      String fields = "{'race': ['random']," + (seed % 3 == 0 ? "'pool': 3," : "");
      String run = finished(json.toString(UTF_8).replaceFirst("\\{", fields));
      for (String policy : List.of("random", "greedy")) {
        List<Item> sequence = new ArrayList<>();
        API.get(run + "/result?policy=" + policy)
            .ok()
            .get("sequence")
            .forEach(
                id ->
                    sequence.add(
                        id.isNull()
                            ? null
                            : scenario.catalog().get(scenario.catalog().indexOf(id.asText()))));
        checkOutcomes(API.get(run + "/outcomes?policy=" + policy).ok(), scenario, sequence);
        for (JsonNode pick :
            API.get(run + "/schedule?limit=6&policy=" + policy).ok().get("picks")) {
          JsonNode why = API.get(run + "/schedule/" + pick.get("step") + "?policy=" + policy).ok();
          checkExplanation(why, scenario, sequence.subList(0, pick.get("step").asInt()));
          barred += why.get("barred").size();
        }
        if (policy.equals("greedy")) {
          checkHistory(API.get(run + "/history?bins=7").ok(), scenario, sequence);
        }
      }
      assertThat(API.get(run + "/left-out").ok().get("leftOut"))
          .isEqualTo(API.get(run).ok().at("/racers/0/unserved"));
      API.send("DELETE", run, "").ok();
    }
    assertThat(barred).isPositive();
  }

  private static void checkOutcomes(JsonNode outcomes, Scenario scenario, List<Item> sequence) {
    assertThat(outcomes.get("total").asLong()).isEqualTo(scenario.demandCount());
    Iterator<JsonNode> rows = outcomes.get("rows").iterator();
    for (Demand demand : scenario.demands()) {
      JsonNode row = rows.next();
      assertThat(row.get("demand").asText()).isEqualTo(demand.id());
      assertThat(row.get("stay").asInt()).isEqualTo(Definitions.slotsSeen(demand, sequence).length);
      assertThat(row.get("utility").asDouble())
          .isCloseTo(Definitions.utility(demand, sequence), within(CLOSE));
    }
  }

  private static void checkExplanation(JsonNode why, Scenario scenario, List<Item> before) {
    assertThat(why.get("reached")).hasSize(why.at("/pick/served").asInt());
    assertThat(why.get("reached").findValues("gain").stream().mapToDouble(JsonNode::asDouble).sum())
        .isCloseTo(why.at("/pick/gain").asDouble(), within(CLOSE));
    for (String list : List.of("runnersUp", "barred")) {
      for (JsonNode other : why.get(list)) {
        Item item = scenario.catalog().get(scenario.catalog().indexOf(other.get("item").asText()));
        double gain =
            Definitions.utility(scenario, Definitions.plus(before, item))
                - Definitions.utility(scenario, before);
        assertThat(other.get("gain").asDouble()).isCloseTo(gain, within(CLOSE));
        if (!why.at("/pick/pinned").asBoolean()) {
          assertThat(Definitions.allows(scenario, before, item))
              .isEqualTo(list.equals("runnersUp"));
        }
      }
    }
  }

  private static void checkHistory(JsonNode history, Scenario scenario, List<Item> sequence) {
    for (int point = 0; point < history.get("step").size(); point++) {
      int step = history.get("step").get(point).asInt();
      int active = 0;
      for (Demand demand : scenario.demands()) {
        active +=
            IntStream.of(Definitions.slotsSeen(demand, sequence)).anyMatch(slot -> slot == step)
                ? 1
                : 0;
      }
      assertThat(history.get("load").get(point).asInt()).isEqualTo(active);
      assertThat(history.at("/utility/0").get(point).asDouble())
          .isCloseTo(Definitions.utility(scenario, sequence.subList(0, step)), within(CLOSE));
    }
  }

  @Test
  void theAnswerComparesTheBestPolicyWithThePlaylist() {
    JsonNode answer = API.get(finished(RADIO.formatted("")) + "/answer?bound=true").ok();

    assertThat(answer.get("sentence").asText())
        .isEqualTo(
            "greedy, told everyone's true tastes, gives people 100% more of what they want than"
                + " your playlist, and reaches the best possible.");
    assertThat(answer.get("leftOut").asText())
        .isEqualTo("With greedy, 1 of 3 people left with nothing; with your playlist, 1 did.");
  }

  @Test
  void theAnswerSaysWhenThePlaylistWinsOrTies() {
    // Greedy plays "x" first, by when the only demand that wants "y" has gone.
    String scenario =
        "{'race': ['playlist'], 'playlist': %s, 'demands': [{'id': 'd', 'budget': 2, 'utility':"
            + " {'type': 'scores', 'scores': {'x': 3}}}, {'id': 'e', 'budget': 1, 'utility':"
            + " {'type': 'scores', 'scores': {'y': 1}}}]}";

    assertThat(
            API.get(finished(scenario.formatted("['y', 'x']")) + "/answer")
                .ok()
                .get("sentence")
                .asText())
        .isEqualTo(
            "Your playlist gives people 33% more of what they want than greedy (told everyone's"
                + " true tastes).");
    assertThat(
            API.get(finished(scenario.formatted("['x', 'y']")) + "/answer")
                .ok()
                .get("sentence")
                .asText())
        .isEqualTo(
            "greedy, told everyone's true tastes, gives people as much of what they want as your"
                + " playlist.");
  }

  @Test
  void theScheduleIsSearchedPagedAndEnteredAtAStep() {
    String run = finished(RADIO.formatted(""));

    assertThat(API.get(run + "/schedule?search=SAMBA+agu").ok().findValuesAsText("time"))
        .containsExactly("2026-03-02T06:01:00");
    assertThat(API.get(run + "/schedule?policy=playlist&item=c").ok().findValuesAsText("step"))
        .containsExactly("0");
    assertThat(API.get(run + "/schedule?offset=1").ok().findValuesAsText("item"))
        .containsExactly("a");
    assertThat(API.get(run + "/schedule?step=999").ok().get("offset").asInt()).isEqualTo(1);
    assertThat(API.get(run + "/plays").ok().findValuesAsText("item")).containsExactly("b", "a");
  }

  @Test
  void thoseLeftOutAreNamedWithWhatTheyWanted() {
    String run = finished(RADIO.formatted(""));

    assertThat(API.get(run + "/outcomes").ok().findValuesAsText("demand"))
        .containsExactly("u1", "u9", "u10");
    assertThat(API.get(run + "/outcomes?search=coda&maxStay=1").ok().findValuesAsText("demand"))
        .containsExactly("u9");
    assertThat(API.get(run + "/outcomes?who=left-out").ok().at("/rows/0/wanted").toString())
        .isEqualTo("[\"Coda\",\"Águas\"]");
    assertThat(
            API.get(run + "/outcomes?who=left-out&policy=playlist&format=csv")
                .body()
                .lines()
                .skip(1))
        .containsExactly("u10,0,2026-03-02T06:00:00,60,false,0.0,0,true,jazz,1,'=Blue</script>");
    JsonNode counts = API.get(run + "/left-out?policy=playlist").ok();
    assertThat(counts.get("byStay").findValuesAsText("label"))
        .containsExactly("under 2m", "2m or more");
    assertThat(counts.get("byStay").findValuesAsText("leftOut")).containsExactly("1", "0");
    assertThat(counts.at("/byGroup/0").toString())
        .isEqualTo("{\"group\":\"jazz\",\"demands\":1,\"leftOut\":1}");
  }

  @Test
  void aRankingHasOutcomesButNoSteps() {
    String run =
        finished(
            "{'model': 'item-arriving', 'items': ['a', 'b'], 'demands': [{'id': 'd', 'slots': [0],"
                + " 'weight': 2, 'utility': {'type': 'likes', 'items': ['a']}}, {'id': 'e',"
                + " 'budget': 1, 'utility': {'type': 'scores', 'scores': {'b': 0.1}}}]}");

    assertThat(API.get(run + "/outcomes").ok().findValuesAsText("utility"))
        .containsExactly("2.0", "0.0");
    assertThat(API.get(run + "/report").body()).contains("The ranking");
    API.get(run + "/timeline").refused(409, "a ranking");
  }

  @Test
  void theTimelineShowsPinsGroupsAndTheirHours() {
    String run =
        finished(
            """
            {'stepSeconds': 21600, 'start': '2026-03-02T06:00',
             'items': ['news', {'id': 'a', 'duration': 2, 'groups': {'genre': 'techno'}}],
             'constraints': [{'type': 'pin', 'item': 'news'},
               {'type': 'hours', 'by': 'genre', 'group': 'techno', 'from': 2, 'until': 0, 'every': 4}],
             'demands': [{'id': 'd', 'budget': 4, 'utility': {'type': 'likes', 'items': ['a']}}]}
            """);

    JsonNode timeline = API.get(run + "/timeline?bins=2").ok();
    assertThat(timeline.findValuesAsText("name")).containsExactly("news", "techno", "Silence");
    assertThat(timeline.findValues("filled").toString())
        .isEqualTo("[[0.5,0.0], [0.0,1.0], [0.5,0.0]]");
    assertThat(timeline.at("/lanes/1/closed").toString()).isEqualTo("[true,false]");
    assertThat(timeline.at("/rules/1").asText())
        .isEqualTo("Items whose genre is techno start only from 18:00 to 06:00");
  }

  /** Each newcomer scores "a" 3, "b" 2 and "c" 1. The pool's first "a" plays, and is deleted. */
  private static String afterAnIdLeft(String rules) {
    String run = API.start("{'pool': 3, 'open': true, 'clock': 'manual', " + rules + "}");
    API.post(run + "/items", "[{'id': 'a', 'groups': {'genre': 'jazz'}}, 'b', 'c']").ok();
    assertThat(playToNewcomer(run, "first", 2)).isEqualTo("a");
    API.send("DELETE", run + "/items/a", "").ok();
    return run;
  }

  private static String playToNewcomer(String run, String id, int scoreOfB) {
    String utility = "{'type': 'scores', 'scores': {'a': 3, 'b': " + scoreOfB + ", 'c': 1}}";
    API.post(run + "/demands", "{'id': '" + id + "', 'budget': 1, 'utility': " + utility + "}")
        .ok();
    return API.post(run + "/step", "").ok().at("/picks/0/item").asText();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'repeats': false
          'repeats': false, 'constraints': [{'type': 'no-silence'}]
          'constraints': [{'type': 'quota', 'by': 'genre', 'max': 1, 'window': 9}]
          """)
  void anIdThatReturnsToAPoolIsANewItem(String rules) {
    String run = afterAnIdLeft(rules);
    API.post(run + "/items", "{'id': 'a', 'groups': {'genre': 'folk'}}").ok();
    assertThat(playToNewcomer(run, "second", 4)).isEqualTo("b");
    assertThat(playToNewcomer(run, "third", 0)).isEqualTo("a");
    assertThat(playToNewcomer(run, "fourth", 0)).isEqualTo("c");

    assertThat(API.get(run + "/schedule/1").ok().get("runnersUp").findValuesAsText("item"))
        .containsExactly("a", "c");
    assertThat(API.get(run + "/schedule/3").ok().get("barred").findValuesAsText("item"))
        .containsExactly("a");
  }

  @Test
  void aCooldownOutlastsTheItemThatStartedIt() {
    String run = afterAnIdLeft("'constraints': [{'type': 'cooldown', 'steps': 1}]");
    API.post(run + "/items", "'a'").ok();
    assertThat(playToNewcomer(run, "second", 2)).isEqualTo("b");
    assertThat(playToNewcomer(run, "third", 2)).isEqualTo("a");

    assertThat(API.get(run + "/schedule/1").ok().at("/barred/0/reason").asText())
        .isEqualTo("It bars this item until step 2");
  }

  @Test
  void anIdThatAPoolDroppedIsNewWhenItIsListedAgain() {
    String run =
        finished(
            """
            {'pool': 1, 'repeats': false,
             'items': [{'id': 'a', 'covers': ['x']}, {'id': 'b', 'from': 1, 'covers': ['y']},
                       {'id': 'a', 'from': 2, 'covers': ['z']}],
             'demands': [{'id': 'd', 'budget': 2, 'utility': {'type': 'coverage', 'targets': ['x', 'y']}},
               {'id': 'e', 'arrival': 2, 'budget': 1, 'utility': {'type': 'coverage', 'targets': ['z']}}]}
            """);

    JsonNode why = API.get(run + "/schedule/2").ok();
    assertThat(why.at("/pick/item").asText()).isEqualTo("a");
    assertThat(why.get("reached").findValuesAsText("demand")).containsExactly("e");
  }

  @Test
  void aPoolIsShownAndItsPicksAreExplained() throws InterruptedException {
    String run =
        API.start(
            "{'pool': 2, 'open': true, 'clock': 'manual', 'demands': [{'id': 'd', 'budget': 5,"
                + " 'utility': {'type': 'coverage', 'targets': ['x', 'y']}}]}");
    API.post(run + "/step", "").ok();
    API.post(run + "/items", "[{'id': 'a', 'covers': ['x']}, {'id': 'b', 'covers': ['y']}]").ok();
    API.post(run + "/step", "").ok();

    try (Viewer viewer = API.watch(run, "")) {
      assertThat(viewer.next().at("/pool/held").toString())
          .isEqualTo("[[\"a\",1,0.0],[\"b\",1,0.5]]");
    }
    JsonNode why = API.get(run + "/schedule/1").ok();
    assertThat(why.get("reached").findValuesAsText("demand")).containsExactly("d");
    assertThat(why.get("runnersUp").findValuesAsText("item")).containsExactly("b");
    API.post(run + "/finish", "").ok();
    assertThat(API.get(run + "/outcomes").ok().at("/rows/0/utility").asDouble()).isEqualTo(1);
    assertThat(API.get(run + "/plays").ok().get("ages").findValuesAsText("label"))
        .containsExactly("under 1 step", "1 step or more");
    assertThat(API.get(run + "/timeline").ok().findValuesAsText("name"))
        .containsExactly("a", "b", "Silence");
  }

  @Test
  void downloadsAreNamedAndSayWhenTheRunIsUnfinished() {
    String run = API.start(RADIO.formatted("'clock': 'manual',"));
    API.post(run + "/step", "").ok();

    Client.Reply playlist = API.get(run + "/schedule?format=m3u&policy=playlist");
    assertThat(nameOf(playlist)).isEqualTo("Cafe-FM-playlist-unfinished-schedule.m3u");
    assertThat(playlist.body()).contains("# The run is unfinished", "Coda").doesNotContain("Águas");
    assertThat(nameOf(API.get(run + "/result"))).isEqualTo("Cafe-FM-greedy-unfinished-result.json");
    assertThat(API.get(run + "/report").body())
        .contains("The run is unfinished", "So far, greedy")
        .doesNotContain("Blue</script>");

    API.post(run + "/finish", "").ok();
    Client.Reply report = API.get(run + "/report");
    assertThat(nameOf(report)).isEqualTo("Cafe-FM-greedy-report.html");
    assertThat(report.body()).doesNotContain("unfinished");
  }

  private static String nameOf(Client.Reply reply) {
    return reply
        .headers()
        .firstValue("Content-Disposition")
        .orElseThrow()
        .replaceAll(".*filename=|\"", "");
  }

  @Test
  void aRunThatHasOutgrownItsHistoryStillHasItsScheduleAndReport() {
    try (TestServer forgetful = TestServer.with("demands-kept = 1")) {
      Client api = forgetful.client;
      String run = api.start(RADIO.formatted("'open': true,"));
      api.post(run + "/finish", "").ok();

      api.get(run + "/outcomes").refused(410, "outgrown");
      assertThat(api.get(run + "/schedule").ok().get("total").asInt()).isEqualTo(2);
      assertThat(api.get(run + "/report").body()).contains("too long to list who was left out");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          schedule?serch=x | 400 | did you mean "search"
          schedule?limit=0 | 400 | limit
          schedule?limit=1001 | 400 | limit
          schedule?offset=-1 | 400 | offset: must be a whole number
          schedule?step=1&offset=1 | 400 | offset: cannot be given with step
          schedule?format=csv&limit=5 | 400 | limit: cannot be given
          schedule?policy=greedy&policy=playlist | 400 | policy: is given twice
          schedule?policy=plan | 400 | unknown policy
          schedule/x | 400 | step: must be a whole number
          schedule/2 | 404 | no item starts at step 2
          outcomes?sort=age | 400 | unknown sort
          left-out?by=genr | 400 | did you mean "genre"
          timeline?from=2&until=2 | 400 | until: must be above from
          answer?bound=yes | 400 | unknown bound
          """)
  void aQueryThatIsNotUnderstoodIsRefused(String query, int status, String detail) {
    API.get(finished(RADIO.formatted("")) + "/" + query).refused(status, detail);
  }

  @Test
  void aPickSaysWhatWasExpectedOfItBesideWhatHappened() {
    String run =
        API.start(
            "{'open': true, 'clock': 'manual', 'items': ['a', 'b', 'c'], 'demands': [{'id':"
                + " 'known', 'budget': 1, 'utility': {'type': 'likes', 'items': ['c']}}]}");
    String ann =
        "{'id': 'ann', 'arrival': 1, 'budget': 1, 'utility': {'type': 'likes', 'items': ['a', 'b',"
            + " 'c']}, 'told': {'type': 'likes', 'items': ['a']}}";
    API.post(run + "/demands", ann).ok();
    API.post(run + "/demands", ann.replace("['a']", "['b']")).refused(409, "other content");
    API.post(run + "/finish", "").ok();

    assertThat(API.get(run + "/schedule/0").ok().get("expected").isNull()).isTrue();
    JsonNode second = API.get(run + "/schedule/1").ok();
    assertThat(second.get("expected").asDouble()).isEqualTo(1);
    assertThat(second.at("/pick/gain").asDouble()).isEqualTo(1.0 / 3);
    assertThat(API.get(run + "/result").ok().get("guarantee").asText()).contains("not told");
  }
}
