package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ItemStreamsTest {
  private static final String SCENARIO =
      """
      model: item-arriving
      items: [{id: own, covers: [w]}]
      constraints: [{type: quota, by: source, max: 1}]
      demands:
        - {id: d, budget: 4, utility: {type: coverage, targets: [w, x, y, z, é]}}
        - {id: e, budget: 4, utility: {type: diverse, query: [1, 0], bases: [[0, 1]], tradeoff: 0}}
      """;
  private static final String LINES =
      """
      {"id": "007", "covers": ["x", "é"], "groups": {"source": "A"}, "vector": [0.6, 0.8]}
      {"id": "7", "covers": ["y"], "groups": {"source": "A"}}
      "bare"
      {"id": "c", "covers": ["z"]}
      """;
  private static final String CSV =
      "id,covers,source,vector\n007,x|é,A,0.6 0.8\n7,y,A,\nbare,,,\nc,z,,\n";

  @TempDir Path folder;
  private String scenario;

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("s.yaml"), SCENARIO).toString();
  }

  static Stream<Arguments> sameItems() {
    return Stream.of(
        arguments("i.jsonl", LINES, "UTF-8"),
        arguments("i.jsonl", "\uFEFF\n" + LINES.replace("\n", "\r\n\r\n").strip(), "UTF-8"),
        arguments("i.txt", LINES, "UTF-16"),
        arguments("i.csv", CSV, "UTF-8"),
        arguments("i.txt", CSV.replace(',', '\t').replace("id", "ID"), "UTF-16LE"),
        arguments("i.csv", "sep=;\n" + CSV.replace(',', ';').replace('.', ',') + ";;;\n", "UTF-8"),
        arguments("i.csv", CSV.replaceAll("(?m)^([^,]*),([^,]*)", "\"$2\",$1"), "UTF-8"));
  }

  @ParameterizedTest
  @MethodSource("sameItems")
  void everyFormGivesTheSameRankingFromAFileOrAPipe(String name, String text, String charset)
      throws IOException {
    byte[] bytes = text.getBytes(Charset.forName(charset));
    String file = Files.write(folder.resolve(name), bytes).toString();

    for (Output output :
        List.of(
            Cli.run("run", scenario, "--items", file, "--json"),
            Cli.pipe(bytes, "run", scenario, "--items", "-", "--json"))) {
      assertThat(output.json().get("sequence")).hasToString("[\"007\",\"own\",\"c\",null]");
      assertThat(output.json().get("utility").asDouble()).isCloseTo(1.4, within(1e-12));
      assertThat(output.json().get("itemsSeen").asInt()).isEqualTo(5);
    }
  }

  static Stream<Arguments> badLines() {
    return Stream.of(
        arguments(LINES, "{\"id\": \"x\", \"cov", ":5:", "truncated"),
        arguments(LINES, "{\"id\": \"x\", \"cover\": []}", ":5:", "did you mean \"covers\""),
        arguments(LINES, "{\"covers\": []}", ":5:", "id: is missing"),
        arguments(LINES, "{\"id\": \"x\", \"vector\": [1]}", ":5:", "equal length"),
        arguments(
            LINES,
            "{\"id\": \"x\", \"vector\": [1, NaN]}",
            ":5:",
            "vector[1]: must be a finite number"),
        arguments(LINES, "\"" + "x".repeat(2 << 20) + "\"", ":5:", "a line may have"),
        arguments(LINES, "\"\uFFFF\"", ":5:", "not text"),
        arguments(CSV, "x,y", ":6:", "the row has 2 columns"),
        arguments(CSV, ",y,A,", ":6:", "id: is missing"));
  }

  @ParameterizedTest(name = "{3}")
  @MethodSource("badLines")
  void aBadLineStopsTheRunOrIsSkippedAndCounted(
      String good, String bad, String line, String cause) {
    String last = good.equals(CSV) ? "last,y,B,\n" : "{\"id\": \"last\", \"covers\": [\"y\"]}\n";
    byte[] stream = (good + bad + "\n" + last).getBytes(UTF_8);

    Output stopped = Cli.pipe(stream, "run", scenario, "--items", "-", "--json");
    JsonNode skipped =
        Cli.pipe(stream, "run", scenario, "--items", "-", "--json", "--skip-bad-lines").json();

    assertThat(stopped.status()).isEqualTo(2);
    assertThat(stopped.out()).isEmpty();
    assertThat(stopped.err()).contains("standard input" + line, cause);
    assertThat(skipped.get("skippedLines").asInt()).isEqualTo(1);
    assertThat(skipped.get("sequence").get(3).asText()).isEqualTo("last");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run news --policy matching           | needs every utility to be likes or scores; use exchange
          run news --policy local-ratio        | cannot keep quotas; use exchange
          run search --policy greedy           | greedy is for function-arriving scenarios; use exchange
          run radio --policy exchange          | exchange is for item-arriving scenarios; use greedy
          run radio --items -                  | must be item-arriving
          run search --items gone.csv          | gone.csv: no such file
          run search --set repeats=true        | never placed twice
          run search --set audience.budget=1e6 | from 0 to 100,000
          run search --set audience.stay=1     | is not for item-arriving
          """)
  void incompatibleInputIsRefused(String command, String message) {
    Output output = Cli.run(command.split(" ", -1));

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains(message);
  }

  @Test
  void theSummaryGivesTheGuaranteeAndSaysWhenAPolicyIsOffline() {
    Output output =
        Cli.pipe(
            LINES.getBytes(UTF_8), "run", scenario, "--items", "-", "--policy", "local-search");

    assertThat(output.out())
        .contains(
            "at least 1/2.5 of the best possible",
            "relevance  diversity",
            "0.6000     0.8000  007");
    assertThat(output.err()).contains("reads the whole stream");
  }

  @Test
  void aTableMayHaveATitleAnyCaseHashesAndListsInBrackets() throws IOException {
    String table =
        """
        My export
        ID,Source,Covers,Vector
        # 1 hit,A,"['x', 'é']","[0.6, 0.8]"
        7,A,y,"0.0,1"
        """;
    String legacy =
        Files.write(folder.resolve("i.csv"), table.getBytes(Charset.forName("windows-1252")))
            .toString();

    for (Output output :
        List.of(
            Cli.pipe(table.getBytes(UTF_8), "run", scenario, "--items", "-", "--json"),
            Cli.run("run", scenario, "--items", legacy, "--skip-bad-lines", "--json"))) {
      assertThat(output.json().get("sequence")).hasToString("[\"# 1 hit\",\"own\",null,null]");
      assertThat(output.json().get("utility").asDouble()).isCloseTo(1.2, within(1e-12));
    }
  }

  @Test
  void inputThatWouldHaveNoEffectIsReported() {
    assertThat(Cli.pipe("id,sorce\na,A\n".getBytes(UTF_8), "run", scenario, "--items", "-").err())
        .contains("none is \"source\", so that quota limits nothing");
    assertThat(
            Cli.run(
                    "run",
                    "news",
                    "--set",
                    "audience.items=9",
                    "--set",
                    "constraints=[{type: quota, by: sorce, max: 1}]")
                .err())
        .contains("constraints[0] (quota) limits nothing", "did you mean \"source\"");
    assertThat(
            Cli.pipe(
                    "no\njson\n".getBytes(UTF_8),
                    "run",
                    scenario,
                    "--items",
                    "-",
                    "--skip-bad-lines")
                .err())
        .contains("every line is bad");
  }
}
