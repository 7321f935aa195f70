package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.OpenTimes;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times as people write them. In Berlin, 2026-03-29 has no 02:30, and 2026-10-25 has it twice. */
class CalendarTest {
  @TempDir Path folder;

  private Output export(String start, String length, String rule) throws IOException {
    String scenario =
        "stepSeconds: 60\ntimeZone: Europe/Berlin\nitems: [news]\nstart: "
            + start
            + "\nlength: "
            + length
            + "\nconstraints: [{type: no-silence}, "
            + rule
            + "]";
    return Cli.run("export", Files.writeString(folder.resolve("week.yaml"), scenario).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2026-03-27T00:00 | 4d | at: "07:00", every: 1d | [420,1860,3240,4680]
          2026-03-28T00:00 | 3d | at: 2:30am, every: 1d | [150,1560,2970]
          2026-10-24T00:00 | 3d | at: "02:30", every: 1d | [150,1590,3090]
          2026-03-27T00:00 | 4d | at: Mon-Fri 7pm | [1140,5400]
          2026-03-27T00:00 | 2d | at: [noon, Sat 12am] | [720,1440,2160]
          2026-03-27T00:00 | 4d | at: 2026-03-29 7:15 a.m. | [3255]
          2026-03-27T00:00 | 4d | at: 2026-03-29T07:15 | [3255]
          2026-03-29T00:00 | 1d | at: 6am, every: 6h | [300,660,1020]
          2026-03-27T06:17 | 4d | at: ":30", when: weekdays 6am-8am | [13,73,4273,4333]
          2026-03-27T06:17 | 2h | at: [":00", ":30"] | [13,43,73,103]
          """)
  void aPinFollowsTheWallClock(String start, String length, String times, String steps)
      throws IOException {
    JsonNode pin =
        export(start, length, "{type: pin, item: news, " + times + "}")
            .succeeded()
            .json()
            .at("/constraints/1");
    assertThat(pin.get("steps")).hasToString(steps);
  }

  @Test
  void onTheHourIsEveryHourFromTheNextFullOne() throws IOException {
    JsonNode pin =
        export("2026-03-27T06:17", "1d", "{type: pin, item: news, at: ':00'}")
            .json()
            .at("/constraints/1");
    assertThat(List.of(pin.get("at").asInt(), pin.get("every").asInt())).containsExactly(43, 60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hours, group: x, when: ["Mon-Fri 06:00-09:00", "Sat,Sun 22:00-02:00"] | [[360,540],[2760,3000],[4140,4380]]
          hours, group: x, from: "22:00", until: "05:00" | [[0,300],[1320,1740],[2760,3120],[4140,4560]]
          show, groups: [x], when: Thursdays 11pm to 1am; sunday | [[0,60],[2880,4260]]
          show, groups: [x], when: 2026-03-28..2026-03-29 8pm–midnight | [[2640,2880],[4020,4260]]
          minimum, group: x, min: 1, every: 1d | [[0,1440],[1440,2880],[2880,4260]]
          pattern, groups: [x], when: Sun 1am-4:30am, every: 1h | [[2940,3000],[3000,3060],[3060,3090]]
          """)
  void spansFollowTheWallClock(String rule, String spans) throws IOException {
    JsonNode written =
        export("2026-03-27T00:00", "3d", "{by: g, type: " + rule + "}").succeeded().json();
    assertThat(written.at("/constraints/1/spans")).hasToString(spans);
    assertThat(written.get("length").asInt()).isEqualTo(3 * 1440 - 60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pin, item: news, at: "06:00" | constraints[1].at: 06:00 is before the start
          pin, item: news, at: 2026-03-26 07:00 | constraints[1].at: 2026-03-26 07:00 is before the start
          pin, item: news, at: 13pm | constraints[1].at: must be a time of day
          pin, item: news, at: ":75" | constraints[1].at: must be minutes past the hour
          pin, item: news, at: 2026-02-30 07:00 | is no date
          show, by: g, groups: [x], when: Mon 7am | when: needs a start and an end
          show, by: g, groups: [x], when: Mon 6-9am | is no day or time
          show, by: g, groups: [x], when: [Sun, Mun] | when[1]:
          show, by: g, groups: [x], when: 7am-7am | always or never
          """)
  void aFaultIsNamedAtItsField(String rule, String message) throws IOException {
    Output export = export("2026-03-27T06:17", "12h", "{type: " + rule + "}");
    assertThat(export.status()).isEqualTo(2);
    assertThat(export.err()).contains(message);
  }

  @Test
  void aCalendarWithNoEndAgreesWithTheZonesRulesYearsLater() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("open.yaml"),
            """
            {open: true, stepSeconds: 900, start: 2026-01-01T00:00, timeZone: America/New_York, items: [a],
             constraints: [{type: hours, by: g, group: x, when: ["Sat,Sun 22:00-03:00"]}]}
            """);
    OpenTimes hours =
        (OpenTimes) ScenarioFile.open(file.toString()).resolve().allConstraints().get(0);
    ZonedDateTime start = ZonedDateTime.of(2026, 1, 1, 0, 0, 0, 0, ZoneId.of("America/New_York"));
    for (long step = 0; step < 3 * 365 * 96; step++) {
      LocalDateTime shifted = start.plusMinutes(15 * step).toLocalDateTime().minusHours(22);
      assertThat(hours.isOpenAt(step))
          .isEqualTo(shifted.getDayOfWeek().getValue() >= 6 && shifted.getHour() < 5);
    }
  }

  @Test
  void anExportOfAGeneratedAudienceGivesTheSameSequence() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("drawn.yaml"),
            """
            {stepSeconds: 600, start: 2026-03-28T12:00, timeZone: Europe/Berlin, policy: plan,
             audience: {type: tastes, size: 90, items: 30, communities: [x, y], budget: 9},
             constraints: [{type: show, by: community, groups: [x], when: 8pm-10pm},
                           {type: minimum, by: community, group: y, min: 60, every: 1d}]}
            """);
    Path explicit =
        Files.writeString(
            folder.resolve("explicit.json"), Cli.run("export", file.toString()).succeeded().out());
    assertThat(Cli.run("run", explicit.toString(), "--json").json().get("sequence"))
        .isEqualTo(Cli.run("run", file.toString(), "--json").json().get("sequence"));
  }
}
