package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.server.json.Json;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checking a playlist, counting what a run skips, and starting the week after a playlist. */
class CheckCommandTest {
  private static final String STATION =
      """
      stepSeconds: 60
      start: 2026-03-02T06:00
      items:
        - {id: news, duration: 2}
        - {id: a, label: Nova - Rain, duration: 4, groups: {artist: Nova}}
        - {id: b, label: Nova - Sun, duration: 4, groups: {artist: Nova}}
        - {id: c, duration: 4, groups: {artist: Cole, genre: jazz}}
        - {id: d, duration: 4, groups: {artist: Dee}}
        - {id: ad, duration: 1, groups: {genre: sponsor}}
      demands:
        - {id: ann, budget: 24, utility: {type: likes, items: [a, b]}}
      constraints:
        - {type: quota, by: artist, max: 1, window: 8m}
      """;

  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private Output check(String moreRules, String list, String... more) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "check",
                file("s.yaml", STATION + moreRules),
                "--playlist",
                file("list.txt", list.replace(' ', '\n'))));
    arguments.addAll(List.of(more));
    return Cli.run(arguments.toArray(String[]::new));
  }

  private static JsonNode json(Output output) {
    return Json.read(output.out().getBytes(StandardCharsets.UTF_8));
  }

  private List<String> details(String moreRules, String list) throws IOException {
    return json(check(moreRules, list, "--json")).findValuesAsText("detail");
  }

  @Test
  void eachBreachHasItsTimeItsEntryAndItsRule() throws IOException {
    Output output = check("", "a b c d a");

    assertThat(output.status()).isEqualTo(3);
    assertThat(output.out())
        .isEqualTo(
            """
            2026-03-02 06:04:00, entry 2: At most 1 of each artist in any 8m
              "Nova - Sun" starts. It bars this item until 2026-03-02 06:08:00.

            1 breach in 5 entries, played back to back from 2026-03-02 06:00:00 to 2026-03-02 06:20:00.
                  1  At most 1 of each artist in any 8m
            """);
    assertThat(check("", "a c b").succeeded().out()).startsWith("No breach in 3 entries");
    assertThat(Cli.run("check", file("s.yaml", STATION)).err()).contains("give --playlist FILE");
  }

  @Test
  void aPinIsReportedOnceForEachTimeThatItIsMissed() throws IOException {
    String pin = "  - {type: pin, item: news, at: 4, every: 10}\n";

    assertThat(details(pin, "a news c d news")).isEmpty();
    assertThat(details(pin, "a c news d news"))
        .containsExactly("\"news\" is due since 2026-03-02 06:04:00, but \"c\" starts");
    assertThat(details(pin, "a c d a c")).hasSize(2);
    assertThat(details(pin, "a news news")).containsExactly("\"news\" starts, but is not due");
    assertThat(details(pin, "ad news c d news a"))
        .containsExactly("\"news\" is 3m early", "\"news\" is 3m early");
  }

  @Test
  void anEntryThatIsNoItemTakesItsTimeAndCanMakeAPinLate() throws IOException {
    String pin = "  - {type: pin, item: news, at: 5, late: 1}\n  - {type: no-silence}\n";

    assertThat(details(pin, "a jingle news")).containsExactly("\"news\" is 3m late");
    assertThat(details(pin, "a c news")).singleElement().asString().contains("would still play at");
  }

  @Test
  void aShortfallNamesTheRuleThatCausedIt() throws IOException {
    String rules =
        """
          - {type: minimum, by: genre, group: sponsor, min: 2, spans: [[0, 8]]}
          - {type: cooldown, steps: 30m}
          - {type: lock, picks: [{step: 9, item: d}]}
        """;

    Output output = check(rules, "ad a c b");

    assertThat(output.out())
        .contains(
            "1 too few by 2026-03-02 06:08:00. Its items were barred at 2 of 3 chances, most often"
                + " by: At least 30m between two plays")
        .contains("entry 4: Locked: d at", "\"d\" does not start");
    assertThat(Cli.run("run", file("s.yaml", STATION + rules)).succeeded().err())
        .containsPattern(
            "shortfall from 2026-03-02 06:00:00: At least 2 .* most often by: At least 30m");
  }

  @Test
  void aListThatOutlastsTheRunIsStillCheckedByTheCalendar() throws IOException {
    String hours = "  - {type: hours, by: genre, group: jazz, when: 06:30-06:40}\n";

    assertThat(json(check(hours, "a d a d a d a d c a c", "--json")).findValuesAsText("time"))
        .containsExactly("2026-03-02 06:40:00");
  }

  /** The breaches of three rules, found by counting. */
  @Test
  void randomListsHaveTheBreachesThatTheDefinitionsGive() throws IOException {
    String rules =
        """
          - {type: cooldown, steps: 12}
          - {type: hours, by: genre, group: jazz, spans: [[9, 40]]}
        """;
    Map<String, String> artists = Map.of("a", "Nova", "b", "Nova", "c", "Cole", "d", "Dee");
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      List<String> ids =
          random.ints(15, 0, 5).mapToObj(List.of("a", "b", "c", "d", "ad")::get).toList();
      List<String> expected = new ArrayList<>();
      TreeMap<Integer, String> before = new TreeMap<>();
      int step = 0;
      for (String id : ids) {
        if (artists.containsKey(id)
            && before.tailMap(step - 7).values().stream()
                .map(artists::get)
                .anyMatch(artists.get(id)::equals)) {
          expected.add(step + " At most");
        }
        if (before.tailMap(step - 12).containsValue(id)) {
          expected.add(step + " At leas");
        }
        if (id.equals("c") && (step < 9 || step >= 40)) {
          expected.add(step + " Items w");
        }
        before.put(step, id);
        step += id.equals("ad") ? 1 : 4;
      }

      assertThat(json(check(rules, String.join(" ", ids), "--json")).get("breaches"))
          .map(breach -> breach.get("step") + " " + breach.get("rule").asText().substring(0, 7))
          .as("%s", ids)
          .isEqualTo(expected);
    }
  }

  @Test
  void aRunCountsTheEntriesThatItSkipsByRule() throws IOException {
    String scenario =
        file("s.yaml", STATION + "  - {type: hours, by: genre, group: jazz, spans: [[12, 99]]}\n");

    Output output =
        Cli.run("run", scenario, "--playlist", file("list.txt", "a\nb\nc\nd\n"), "--json")
            .succeeded();

    assertThat(json(output).get("sequence"))
        .filteredOn(JsonNode::isTextual)
        .map(JsonNode::asText)
        .containsExactly("a", "d", "a", "c", "d", "a");
    assertThat(output.err())
        .containsSubsequence(
            "skipped entries: 3, ",
            "2  At most 1 of each artist in any 8m",
            "1  Items whose genre is jazz");
    assertThat(Cli.run("run", scenario, "--playlist", file("list.txt", "a\nd\n")).err())
        .doesNotContain("skip");
  }

  @Test
  void eachWeekStartsWhereTheLastEndedAndKeepsItsGaps() throws IOException {
    String scenario =
        file(
            "week.yaml",
            """
            stepSeconds: 3600
            start: 2026-03-23T00:00
            timeZone: Europe/Berlin
            length: 7d
            audience: {type: tastes, size: 30, items: 60, budget: 20, arrivals: {type: uniform, horizon: 7d}}
            constraints: [{type: cooldown, steps: 2d}, {type: no-silence}]
            """);
    String[] weeks =
        Stream.of("1.m3u", "2.m3u", "3.m3u")
            .map(name -> folder.resolve(name).toString())
            .toArray(String[]::new);

    Cli.run("run", scenario, "--m3u", weeks[0]).succeeded();
    Output second = Cli.run("run", scenario, "--after", weeks[0], "--m3u", weeks[1]).succeeded();
    Output third = Cli.run("run", scenario, "--after", weeks[1], "--m3u", weeks[2]).succeeded();

    assertThat(second.out()).contains("2026-03-30 00:00:00+02:00 to 2026-04-06 00:00:00+02:00");
    assertThat(third.out()).contains("2026-04-06 00:00:00+02:00 to 2026-04-13 00:00:00+02:00");
    List<String> played = new ArrayList<>();
    for (String week : weeks) {
      Files.readAllLines(Path.of(week)).stream()
          .filter(line -> !line.startsWith("#"))
          .forEach(played::add);
    }
    assertThat(played).hasSize(167 + 168 + 168);
    for (int hour = 49; hour <= played.size(); hour++) {
      assertThat(played.subList(hour - 49, hour)).doesNotHaveDuplicates();
    }
    assertThat(Cli.run("check", scenario, "--playlist", weeks[2]).succeeded().out())
        .contains("from 2026-04-06");
    assertThat(Cli.run("check", scenario, "--playlist", weeks[0], "--after", weeks[0]).status())
        .isEqualTo(3);
    JsonNode one = json(Cli.run("export", scenario));
    JsonNode two = json(Cli.run("export", scenario, "--after", weeks[0]));
    assertThat(two.get("items")).isEqualTo(one.get("items"));
    assertThat(two.findValues("utility"))
        .isNotEqualTo(one.findValues("utility"))
        .containsExactlyInAnyOrderElementsOf(one.findValues("utility"));
  }

  @Test
  void aScenarioWithNoDateHasNoNextWeek() throws IOException {
    String scenario = file("s.yaml", STATION.replace("start: 2026-03-02T06:00\n", ""));

    Output output = Cli.run("run", scenario, "--after", file("list.txt", "a\n"));

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("--after: the next week needs a date");
  }
}
