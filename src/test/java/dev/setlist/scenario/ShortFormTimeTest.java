package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lengths of time, patience, daily curves and length columns in the short form. */
class ShortFormTimeTest {
  @TempDir Path folder;

  private Scenario read(String text) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), text).toString())
        .resolve();
  }

  private String exported(String text) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(read(text), out);
    return out.toString(UTF_8);
  }

  private static String tastes(int size, String fields) {
    return "stepSeconds: 30\naudience: {type: tastes, items: 20, likes: 2, size: "
        + size
        + ", "
        + fields
        + "}\n";
  }

  private static List<Demand> demands(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          budget: 25m | budget: 50
          budget: 31s | budget: 2
          budget: {type: uniform, min: 1m, max: 1h} | budget: {type: uniform, min: 2, max: 120}
          stay: {type: geometric, mean: 5m, max: 10m} | stay: {type: geometric, mean: 10, max: 20}
          patience: {type: fixed, value: 2m} | patience: 4
          itemDuration: {type: uniform, max: 4m} | itemDuration: {type: uniform, max: 8}
          arrivals: {type: uniform, horizon: 2h} | arrivals: {type: uniform, horizon: 240}
          arrivals: {type: poisson, rate: 120/h} | arrivals: {type: poisson, rate: 1}
          arrivals: {type: poisson, rate: 5/10m} | arrivals: {type: poisson, rate: 0.25}
          arrivals: {type: ramp, from: 1/min, to: 1/s, steps: 5m} | arrivals: {type: ramp, from: 0.5, to: 30, steps: 10}
          arrivals: {type: burst, rate: 0, peak: 8/m, at: '01:00', steps: 1m, every: 1h} | arrivals: {type: burst, rate: 0, peak: 4, at: 120, steps: 2, every: 120}
          arrivals: {type: daily, rate: 2880/d, period: 1h} | arrivals: {type: daily, rate: 1, period: 120}
          """)
  void aLengthOfTimeDrawsWhatItsStepsDraw(String inTime, String inSteps) throws IOException {
    assertThat(exported(tastes(50, inTime)))
        .isEqualTo(exported(tastes(50, inSteps)))
        .isNotEqualTo(exported(tastes(50, "skew: 0.8")));
  }

  @Test
  void patienceAndLengthsLeaveTheOtherDrawsAlone() throws IOException {
    String stay = "stay: {type: geometric, mean: 20}";
    String timed =
        exported(tastes(200, stay + ", patience: {type: uniform, max: 9}, itemDuration: 3"));

    assertThat(timed.replaceAll(",\"(patience|duration)\":\\d", ""))
        .isEqualTo(exported(tastes(200, stay)))
        .isNotEqualTo(timed);
  }

  @Test
  void demandsWithNoBudgetStayAsLongAsDrawn() throws IOException {
    assertThat(demands(read(tastes(50, "budget: none, stay: 2h, patience: 5m"))))
        .hasSize(50)
        .allSatisfy(
            demand -> {
              assertThat(demand.hasBudget()).isFalse();
              assertThat(demand.leaves()).hasValue(demand.arrival() + 240);
              assertThat(demand.patience()).hasValue(10);
            });
  }

  /** The shape is a triangle from 06:00 to 18:00, so the shares are areas of triangles. */
  @ParameterizedTest
  @CsvSource({"horizon: 24h", "rate: 20000/d"})
  void arrivalsFollowTheShapeByClockTime(String amount) throws IOException {
    String arrivals =
        "arrivals: {type: daily, " + amount + ", shape: {'06:00': 0, '12:00': 5, '18:00': 0}}";
    long[] byQuarter = new long[8];
    demands(read("start: 2026-03-02T09:00\n" + tastes(20_000, arrivals))).stream()
        .filter(demand -> demand.arrival() < 2880)
        .forEach(demand -> byQuarter[(int) (demand.arrival() / 360 + 3) % 8]++);

    double[] expected = {0, 0, 2500, 7500, 7500, 2500, 0, 0};
    for (int i = 0; i < expected.length; i++) {
      assertThat((double) byQuarter[i])
          .as("from %d:00", 3 * i)
          .isCloseTo(expected[i], within(4 * Math.sqrt(expected[i])));
    }
  }

  @Test
  void aDayWithNoShapeIsQuietestAtMidnight() throws IOException {
    String arrivals = "arrivals: {type: daily, horizon: 1d, swing: 1}";
    long byNight =
        demands(read("start: 2026-03-02T18:00\n" + tastes(10_000, arrivals))).stream()
            .filter(demand -> demand.arrival() < 1440)
            .count();

    assertThat((double) byNight).isCloseTo(10_000 * (0.5 - 1 / Math.PI), within(160.0));
  }

  @Test
  void itemsBesideAnAudienceTakeTimes() throws IOException {
    Catalog catalog =
        read("items: [jingle, {id: news, duration: 3m, from: '01:00', until: 2h}]\n"
                + tastes(1, "artists: 4"))
            .catalog();

    assertThat(catalog.size()).isEqualTo(22);
    assertThat(catalog.get(21))
        .extracting(Item::id, Item::duration, Item::from, Item::until)
        .containsExactly("news", 6, 120L, 240L);
    assertThat(
            catalog.items().subList(0, 20).stream()
                .map(item -> item.groups().get("artist"))
                .distinct())
        .hasSize(4)
        .doesNotContainNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          budget: none | audience.budget: is none, so the audience needs a stay
          itemDuration: 0 | audience.itemDuration: must be a whole number from 1
          likes: 2m | audience.likes: must be a finite number
          arrivals: {type: poisson, rate: 3/week} | arrivals.rate: must be a number for each step, or a rate such as
          arrivals: {type: poisson, rate: 3/0s} | arrivals.rate: must be a number for each step, or a rate such as
          arrivals: {type: daily, rate: 1, horizon: 5} | give horizon or rate, not both
          arrivals: {type: daily, rate: 1, shape: {lunch: 1}} | shape.lunch: must be a time of day
          arrivals: {type: daily, rate: 1, shape: {'1:00': 0}} | shape: needs a time of day with a level above 0
          arrivals: {type: daily, rate: 1, shape: {'0:00': 1, '24:00': 2}} | has a level already
          arrivals: {type: daily, horizon: 1h, shape: {'0:00': 0, '2:00': 0, '3:00': 1}} | nobody can arrive
          """)
  void refusesWhatMakesNoSense(String fields, String message) {
    assertThatThrownBy(
            () -> read("stepSeconds: 30\naudience: {type: tastes, size: 5, " + fields + "}"))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , budget: none} | audience.budget
          , budget: 5m} | audience.budget
          , patience: 3} | audience.patience
          , itemDuration: 3} | audience.itemDuration
          }, details: {file: t.csv, duration: ms} | details.duration
          }, items: [news] | items
          """)
  void itemArrivingScenariosRefuseEachByName(String rest, String field) {
    assertThatThrownBy(
            () -> read("{model: item-arriving, audience: {type: tastes, size: 5" + rest + "}"))
        .hasMessageContaining(": " + field + ": ");
  }

  private List<Item> withDetails(String table, String fields) throws IOException {
    Files.writeString(folder.resolve("t.csv"), table);
    return read("stepSeconds: 10\n"
            + "audience: {type: tastes, size: 1, items: 3}\n"
            + "details: {file: t.csv, "
            + fields
            + "}")
        .catalog()
        .items();
  }

  private List<Item> withLengths(String heading, String first, String second, String duration)
      throws IOException {
    return withDetails(
        "id;name;" + heading + "\nitem-1;a;" + first + "\nitem-2;b;" + second + "\nitem-3;c;\n",
        "duration: " + duration);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Milliseconds | 225000 | 60000 | Milliseconds
          duration_ms | 220001 | 60000 | duration_ms
          lengthSec | 225 | 60 | lengthSec
          Length (min) | 3,75 | 1 | Length (min)
          length | 225000 | 60000 | length
          length | 225 | 60 | {column: 3, unit: s}
          length | 23 | 6 | {column: length, unit: steps}
          Time | 3:45 | 1:00 | Time
          Time | 0:03:45 | 00:01:00 | Time
          Time | 03:44.5 | 1:00 | Time
          Time | 03:45:00 | 01:00:00 | {column: Time, unit: "m:ss"}
          length | 3m45s | PT1M | length
          """)
  void readsLengthsAsTablesWriteThem(String heading, String first, String second, String duration)
      throws IOException {
    assertThat(withLengths(heading, first, second, duration))
        .extracting(Item::duration)
        .containsExactly(23, 6, 23);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          225 | 60 | set details.duration.unit to ms, s, min or steps
          225000000 | 60000000 | set details.duration.unit to ms, s, min or steps
          03:45:00 | 01:00:00 | set details.duration.unit to h:mm:ss or m:ss
          3:45 | 3:75 | t.csv:3: duration: must be a length
          3:45 | -4 | t.csv:3: duration: must be a length
          NA | 0 | no length for any item
          """)
  void refusesLengthsInDoubt(String first, String second, String message) {
    assertThatThrownBy(() -> withLengths("length", first, second, "length"))
        .hasMessageContaining(message);
  }

  @Test
  void aColumnGivesNoLengthUnlessItIsNamed() throws IOException {
    assertThat(withDetails("id,name,duration_ms\nitem-1,a,225000\n", "label: name"))
        .noneMatch(Item::isTimed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Some Title (1995) (V)",
        "Some Title (1995/II)",
        "2001: A Sequel (1999) [TV]",
        "Show (1994-2004) ",
        "Blade Runner 2049 (1995)",
        "1995-03-02"
      })
  void findsTheDecadeWhereverTheYearStands(String title) throws IOException {
    List<Item> items =
        withDetails(
            "id,title\nitem-1," + title + "\n", "groups: {decade: {column: title, take: decade}}");

    assertThat(items.get(0).groups()).containsEntry("decade", "1990s");
  }
}
