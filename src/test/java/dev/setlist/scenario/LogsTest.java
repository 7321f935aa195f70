package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.utility.Chances;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs, read as audiences of visits. */
class LogsTest {
  private static final String LISTENERS =
      """
      IP,Start Time,End Time,Seconds Connected,User Agent,Mount Name,Device: Client,Location: City
      192.0.2.1,2026-03-01T18:00:00+01:00,2026-03-01T18:10:30+01:00,630,VLC/3,/radio.mp3,VLC,Lyon
      192.0.2.2,2026-03-01T18:05:00+01:00,2026-03-01T18:06:00+01:00,60,VLC/3,/radio.mp3,VLC,Nice
      192.0.2.1,2026-03-01T20:00:00+01:00,2026-03-01T20:01:00+01:00,60,mpv,/radio.mp3,mpv,Lyon
      """;

  @TempDir Path folder;

  private ScenarioFile log(String text, String... settings) throws IOException {
    Files.writeString(folder.resolve("log.csv"), text);
    ScenarioFile file =
        ScenarioFile.open(
            Files.writeString(folder.resolve("s.yaml"), "audience: {type: log, file: log.csv}")
                .toString());
    for (int i = 0; i < settings.length; i += 2) {
      file = file.with(settings[i], settings[i + 1]);
    }
    return file;
  }

  private static List<String> stays(ScenarioFile file) {
    List<String> stays = new ArrayList<>();
    file.resolve()
        .demands()
        .forEach(
            demand ->
                stays.add(
                    demand.id() + " " + demand.arrival() + "-" + demand.leaves().orElseThrow()));
    return stays;
  }

  private static Map<String, List<String>> likes(ScenarioFile file) {
    Map<String, List<String>> likes = new HashMap<>();
    file.resolve()
        .demands()
        .forEach(demand -> likes.put(demand.id(), ((Likes) demand.utility()).items()));
    return likes;
  }

  /** The reference marks every second at which a user is present or within the gap after that. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void visitsAreTheRunsOfCoveredSeconds(int seed) throws IOException {
    Random random = new Random(seed);
    int gap = random.nextInt(40);
    int step = 1 + random.nextInt(25);
    StringBuilder text = new StringBuilder("user,item,time,duration\n");
    Map<String, BitSet> covered = new TreeMap<>();
    Map<String, Set<String>> items = new HashMap<>();
    for (int row = 0; row < 80; row++) {
      String user = "u" + random.nextInt(5);
      String item = "i" + random.nextInt(40);
      int start = random.nextInt(1000);
      int length = random.nextInt(3) * random.nextInt(30);
      text.append(user + "," + item + "," + (1_700_000_000 + start) + "," + length + "\n");
      // Half seconds keep apart two visits whose times touch only after rounding.
      covered
          .computeIfAbsent(user, key -> new BitSet())
          .set(2 * start, 2 * (start + length + gap) + 1);
      items.computeIfAbsent(user, key -> new TreeSet<>()).add(item);
    }
    int first =
        covered.values().stream().mapToInt(bits -> bits.nextSetBit(0) / 2).min().orElseThrow();
    List<String> expected = new ArrayList<>();
    covered.forEach(
        (user, bits) -> {
          int number = 0;
          for (int from = bits.nextSetBit(0);
              from >= 0;
              from = bits.nextSetBit(bits.nextClearBit(from))) {
            int end = bits.nextClearBit(from) / 2 - gap;
            expected.add(
                user
                    + "#"
                    + ++number
                    + " "
                    + (from / 2 - first) / step
                    + "-"
                    + ((end - first) / step + 1));
          }
        });

    ScenarioFile file = log(text.toString(), "audience.gap", gap + "s", "stepSeconds", "" + step);

    assertThat(stays(file)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(likes(file))
        .allSatisfy(
            (id, liked) ->
                assertThat(liked).containsExactlyElementsOf(items.get(id.substring(0, 2))));
    assertThat(file.resolve().demands()).noneMatch(Demand::hasBudget);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              1773446340                | 1773446730
              1773446340000             | 1773446730000
              1773446340.25             | 1773446730.25
              1.77344634E9              | 1.77344673E9
              2026-03-13T23:59:00Z      | 2026-03-14T01:05:30+01:00
              2026-03-13 23:59:00       | 2026-03-14 00:05:30
              2026-03-13 23:59:00.5 UTC | 2026-03-14 00:05:30.5 UTC
              2026-03-13 18:59:00-05    | 2026-03-13 19:05:30-05
              13/03/2026 23:59          | 14/03/2026 00:05
              13.03.26 23:59:00         | 14.03.26 00:05:30
              3/13/2026 11:59:00 PM     | 3/14/2026 12:05:30 AM
              13 Mar 2026 23:59         | 14 Mar 2026 00:05
              March 13, 2026 11:59 pm   | March 14, 2026 12:05 am
              Fri Mar 13 23:59:00 +0000 2026 | Sat Mar 14 00:05:30 +0000 2026
              Fri, 13 Mar 2026 23:59:00 GMT  | Sat, 14 Mar 2026 00:05:30 GMT
              46094.999306              | 46095.003819
          2026/3/13 23:59           | 2026/3/14 0:05
              20260313235900            | 20260314000530
          """)
  void everySpellingOfATimeGivesTheSameVisits(String first, String second) throws IOException {
    ScenarioFile file = log("user\titem\ttime\nbo\tb\t" + second + "\nann\ta\t" + first + "\n");

    assertThat(stays(file)).containsExactly("ann#1 0-1", "bo#1 6-7");
    assertThat(file.resolve().clock().orElseThrow().timeOf(0))
        .matches("2026-03-13T(23:59:00.*|18:59:00-05:00)|2026-03-14T00:59:00\\+01:00");
  }

  @Test
  void dayOrMonthIsSettledByTheWholeColumnOrRefused() throws IOException {
    String doubtful =
        "user,item,time\n" + "ann,a,01/02/2026 10:00\n".repeat(12_000) + "bo,a,02/02/2026 10:00\n";

    assertThatThrownBy(() -> stays(log(doubtful)))
        .hasMessageContainingAll(
            "01/02/2026", "audience.dateOrder=day-first", "audience.dateOrder=month-first");
    assertThat(stays(log(doubtful + "cy,a,13/02/2026 10:00\n"))).contains("bo#1 1440-1441");
    assertThat(stays(log(doubtful + "cy,a,02/13/2026 10:00\n"))).contains("bo#1 44640-44641");
    assertThat(stays(log(doubtful, "audience.dateOrder", "day-first"))).contains("bo#1 1440-1441");
    assertThatThrownBy(
            () -> stays(log(doubtful + "cy,a,13/02/2026 10:00\ncy,a,02/13/2026 10:00\n")))
        .hasMessageContaining("has the month first, and the other dates do not");
  }

  @Test
  void plainNumbersNeedAUnit() throws IOException {
    String text = "user,item,start,stop\nann,a,93,95\nann,b,98,99\nann,b,103,103\n";

    assertThatThrownBy(() -> stays(log(text)))
        .hasMessageContainingAll("log.csv:2", "audience.timeUnit");
    assertThat(stays(log(text, "audience.timeUnit", "10m")))
        .containsExactly("ann#1 0-61", "ann#2 100-101");
  }

  @Test
  void aZoneAccountsForTheChangeOfClocks() throws IOException {
    String text = "user,item,date,time\nann,a,2026-03-29,01:30\nbo,a,2026-03-29,03:30\n";

    assertThat(stays(log(text))).contains("bo#1 120-121");
    assertThat(stays(log(text, "audience.timeZone", "Europe/Paris"))).contains("bo#1 60-61");
  }

  @Test
  void icecastLogsAtTheDisconnect() throws IOException {
    String line =
        "192.0.2.%d - - [03/Mar/2026:18:%s +0000] \"GET /live HTTP/1.1\" %d 9 \"-\" \"P/1\" %d%n";
    String text =
        line.formatted(1, "10:00", 200, 120)
            + line.formatted(3, "11:00", 404, 0)
            + line.formatted(2, "12:00", 200, 720);

    assertThat(stays(log(text))).containsExactly("192.0.2.2#1 0-13", "192.0.2.1#1 8-11");
  }

  @Test
  void listenersTakeTheirTastesFromAnotherAudience() throws IOException {
    Files.writeString(folder.resolve("plays.csv"), "user,item\n192.0.2.2,x\nann,y\nann,z\n");
    ScenarioFile borrowed = log(LISTENERS, "audience.tastes", "{type: table, file: plays.csv}");
    Map<String, List<String>> generated =
        likes(log(LISTENERS, "audience.tastes", "{type: tastes, items: 500}"));

    assertThat(stays(borrowed))
        .containsExactly("192.0.2.1#1 0-11", "192.0.2.2#1 5-7", "192.0.2.1#2 120-122");
    assertThat(likes(borrowed)).containsEntry("192.0.2.2#1", List.of("x"));
    assertThat(likes(borrowed).get("192.0.2.1#1")).isIn(List.of("x"), List.of("y", "z"));
    assertThat(generated.get("192.0.2.1#1"))
        .isEqualTo(generated.get("192.0.2.1#2"))
        .isNotEqualTo(generated.get("192.0.2.2#1"));
    assertThatThrownBy(() -> stays(log(LISTENERS)))
        .hasMessageContainingAll("no column is left for the item", "tastes");
  }

  @Test
  void aCatalogKeepsTheTimesAndSuppliesGeneratedTastes() throws IOException {
    Files.writeString(folder.resolve("tracks.csv"), "id,title\nx,Rain\ny,Salt\n");
    ScenarioFile listeners =
        log(LISTENERS, "audience.tastes", "{type: tastes}", "catalog", "tracks.csv");

    assertThat(likes(listeners).values())
        .hasSize(3)
        .allSatisfy(items -> assertThat(items).isNotEmpty().isSubsetOf("x", "y"));
    ScenarioFile plays =
        log("user,item,time\nann,x,1773446340\nbo,y,1773446940\n", "catalog", "tracks.csv");
    assertThat(stays(plays)).containsExactly("ann#1 0-1", "bo#1 10-11");
    assertThat(plays.resolve().clock().orElseThrow().start()).contains("2026-03-13T23:59:00Z");
  }

  @Test
  void patienceAndUtilityKeepTheTimes() throws IOException {
    ScenarioFile file =
        log(
            "user,item,time\nann,a,1773446340\nbo,a,1773446940\n",
            "audience.patience",
            "5m",
            "audience.utility",
            "chances");

    assertThat(stays(file)).containsExactly("ann#1 0-1", "bo#1 10-11");
    assertThat(file.resolve().demands())
        .allMatch(
            demand -> demand.patience().orElseThrow() == 5 && demand.utility() instanceof Chances);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bo,a,2026-03-01T18:00Z,2026-03-01T17:00Z | stepSeconds     | 60            | log.csv:3: end: "2026-03-01T17:00Z" is before
          bo,a,2026-02-30T18:00Z,                  | stepSeconds     | 60            | log.csv:3: time: "2026-02-30T18:00Z" is not a time
          bo,a,1985-01-01T00:00Z,                  | stepSeconds     | 1             | raise stepSeconds, or mend a stray time
          bo,a,2026-03-01T18:00Z,                  | model           | item-arriving | not for item-arriving
          bo,a,2026-03-01T18:00Z,                  | audience.budget | 5             | unknown field "budget"
          """)
  void aBadLogIsRefusedWithItsCause(String row, String field, String value, String message) {
    assertThatThrownBy(
            () ->
                stays(
                    log(
                        "user,item,time,end\nann,a,2026-03-01T18:00Z,2026-03-01T18:01Z\n" + row,
                        field,
                        value)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
