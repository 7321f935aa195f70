package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.core.PlainLoop;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.testing.Instances;
import dev.setlist.utility.Likes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioFileTest {
  @TempDir Path folder;

  private Scenario read(String name, String text) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve(name), text).toString()).resolve();
  }

  private static String export(Scenario scenario) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ExplicitWriter.write(scenario, out);
    return out.toString(UTF_8);
  }

  @Test
  void idsStayTheTextThatWasWritten() throws IOException {
    Scenario scenario = read("s.yaml", "items: [007, 7, no, 1.10, 1e3, 0x1F, 2026-01-01]");

    assertThat(scenario.items())
        .extracting(Item::id)
        .containsExactly("007", "7", "no", "1.10", "1e3", "0x1F", "2026-01-01");
  }

  @Test
  void anchorsAliasesAndMergesAreFollowed() throws IOException {
    Scenario scenario =
        read(
            "s.yaml",
            """
            items: &all [&first a, b]
            demands:
              - &base {id: x, budget: 2, utility: &taste {type: likes, items: [*first]}}
              - {<<: *base, id: y, budget: 3}
              - {id: z, budget: 1, utility: {type: likes, items: *all}}
            """);

    assertThat(scenario.demands()).extracting(Demand::budget).containsExactly(2, 3, 1);
    assertThat(scenario.demands())
        .extracting(Demand::utility)
        .containsExactly(Likes.of("a"), Likes.of("a"), Likes.of("a", "b"));
  }

  @Test
  void fieldsComeInAnyOrderAndFilesUnderAnyName() throws IOException {
    String json =
        "{\"demands\": [{\"utility\": {\"items\": [\"a\"], \"type\": \"likes\"}, \"budget\": 1.0,"
            + " \"id\": 5}], \"items\": [\"b\", \"a\"]}";

    assertThat(read("scenario.txt", "\uFEFF" + json).items())
        .extracting(Item::id)
        .containsExactly("b", "a");
    assertThat(read("scenario", "# mine\nitems:\n  - a\n").items()).containsExactly(Item.of("a"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {id: d, budget: -1, utility: LIKES}                    | demands[1].budget: must be a whole number from 0 to 50,000,000, not -1
          {id: d, budget: 1.5, utility: LIKES}                   | demands[1].budget: must be a whole number
          {id: d, budget: 1e999999999, utility: LIKES}           | demands[1].budget: must be a whole number
          {id: d, budget: 9, arrival: 49999999, utility: LIKES}  | demands[1]: arrival + budget must be from 0 to 50,000,000
          {id: d, utility: LIKES}                                | demands[1]: a demand needs a budget, or the step at which it leaves
          {id: d, budget: 1}                                     | demands[1].utility: is missing
          {id: d, budget: 1, weight: .nan, utility: LIKES}       | demands[1].weight: must be a finite number
          {id: d, budget: 1, weight: 1e999, utility: LIKES}      | demands[1].weight: must be from 0 to 1E+100, not 1e999
          {id: d, budgte: 1, utility: LIKES}                     | unknown field "budgte"; did you mean "budget"?
          {id: d, id: e, budget: 1, utility: LIKES}              | demands[1].id: is given twice
          {id: first, budget: 1, utility: LIKES}                 | demands[1]: the demand id "first" is used twice
          {id: d, slots: [1], utility: LIKES}                    | demands[1]: slots is for item-arriving scenarios
          {id: d, budget: 1, utility: {type: like}}              | did you mean "likes"?
          {id: d, budget: 1, utility: {type: likes, items: [q]}} | demands[1]: names the item "q", which is not in items
          {id: d, budget: 1, utility: {type: likes, items: a}}   | utility.items: must be a list, not "a"
          {id: d, budget: 1, utility: {type: scores, scores: {a: -2}}} | utility.scores.a: must be from 0
          {id: d, budget: 1, utility: {type: diverse, query: [1, 2, 3], bases: [[1]], tradeoff: 0}} | utility.query: vectors must be of equal length
          {id: d, budget: 1, utility: {type: diverse, query: [1, 2], bases: [], tradeoff: 0}} | the number of bases must be from 1
          {id: d, budget: 1, utility: *nowhere}                  | no anchor above is named "nowhere"
          """)
  void aBadDemandIsNamedByLineAndField(String demand, String message) {
    String text =
        "items: [{id: a, vector: [1, 0]}]\n"
            + "demands:\n"
            + "  - {id: first, budget: 1, utility: LIKES}\n"
            + "  - "
            + demand;

    assertThatThrownBy(() -> read("s.yaml", text.replace("LIKES", "{type: likes, items: [a]}")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("s.yaml:4: ", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          s.yaml | policy: gredy                          | s.yaml:1: policy: unknown policy "gredy"; did you mean "greedy"?
          s.yaml | policy: loop-top-0                     | K is a whole number from 1
          s.yaml | modle: x                               | did you mean "model"?
          s.yaml | {version: 2, later: 1}                 | the file is for a newer one
          s.yaml | items: [a, b, a]                       | items[2]: the item id "a" is used twice
          s.yaml | demands: 3                             | demands: must be a list
          s.yaml | constraints: [{type: quota, by: g, max: 1}] | constraints[0]: a quota needs a window
          s.yaml | items: [a, b                           | is it truncated?
          s.yaml | `a: b: c`                              | s.yaml:1:5: not valid YAML
          s.yaml | ``                                     | there is nothing in it
          s.json | {"items": ["a", "b                     | is it truncated?
          s.json | {"items": ["a"]                        | is it truncated?
          s.json | {"items": []} {}                       | more after the document's end
          s.json | {"seed": NaN}                          | seed: must be a finite number, not "NaN"
          s.json | [1]                                    | must be an object
          s.yaml | audience: {type: tastes}               | audience.size: is missing
          s.yaml | audience: {type: tastes, size: 1e9}    | from 0 to 10,000,000
          s.yaml | audience: {type: tastes, size: 9, arrivals: {type: poisson, rate: 0}} | would pass the limit of 50,000,000 steps
          s.yaml | audience: {type: table, file: gone.csv, download: example.org} | Download it from example.org
          """)
  void aBadScenarioIsRefusedWithItsCause(String name, String text, String message) {
    assertThatThrownBy(() -> read(name, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void deepNestingAndAliasBombsAreRefused() {
    String bomb =
        IntStream.range(1, 12)
            .mapToObj(n -> "a" + n + ": &a" + n + " [" + ("*a" + (n - 1) + ",").repeat(9) + "]\n")
            .collect(Collectors.joining("", "a0: &a0 x\n", ""));

    assertThatThrownBy(() -> read("s.json", "[".repeat(100_000)))
        .hasMessageContaining("nested 32 deep");
    assertThatThrownBy(() -> read("s.yaml", bomb)).hasMessageContaining("aliases may stand for");
  }

  @Test
  void everyTruncationOfAJsonFileIsRefused() throws IOException {
    String whole =
        export(
                read(
                    "s.yaml",
                    "demands: [{id: d, budget: 1, weight: 0.5, utility: {type: likes, items:"
                        + " [a]}}]"))
            .strip();

    for (int length = 1; length < whole.length(); length++) {
      String part = whole.substring(0, length);
      assertThatThrownBy(() -> read("s.json", part))
          .as(part)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("s.json:");
    }
  }

  @Test
  void whatIsExportedReadsBackToTheSameRun() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      Scenario.Builder builder =
          Scenario.builder(Model.FUNCTION_ARRIVING)
              .seed(round)
              .policy(round % 2 == 0 ? "greedy" : "random");
      if (round % 3 > 0) {
        builder.items(Instances.items(random, 6));
      }
      for (int d = 0; d < 6; d++) {
        builder.demand(
            Demand.of("d\"" + d, 3, Instances.utility(random, d % 4, 6, 3))
                .arrivingAt(random.nextInt(5))
                .leavingAt(6)
                .withWeight(random.nextDouble()));
      }
      Scenario scenario = Instances.restrict(random, builder).build();

      Scenario again = read("s.json", export(scenario));

      assertThat(export(again)).isEqualTo(export(scenario));
      assertThat(PlainLoop.run(again)).isEqualTo(PlainLoop.run(scenario));
    }
  }
}
