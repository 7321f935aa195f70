package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.experiment.ExperimentFile;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareCommandTest {
  private static final String SMALL = "radio --set audience.size=80 --set audience.items=100";

  @TempDir Path folder;

  private static Output cli(String arguments) {
    return Cli.run(arguments.split(" ", -1));
  }

  @Test
  void theResultsMatchSeparateRuns() throws IOException {
    Path csv = folder.resolve("runs.csv");
    String compare =
        "compare "
            + SMALL
            + " --policies random,greedy --vary audience.budget.mean=3,20 --seeds 3 --seed 7"
            + " --json";
    JsonNode results = cli(compare + " --jobs 4 --csv " + csv).json().get("results");
    assertThat(results.findValues("utilities"))
        .isEqualTo(cli(compare + " --jobs 1").json().findValues("utilities"));

    Map<String, List<JsonNode>> runs = new HashMap<>();
    for (String policy : List.of("random", "greedy")) {
      runs.put(
          policy,
          IntStream.range(7, 10)
              .mapToObj(
                  seed ->
                      cli("run "
                              + SMALL
                              + " --set audience.budget.mean=20 --json --policy "
                              + policy
                              + " --seed "
                              + seed)
                          .json())
              .toList());
    }
    double[] random =
        runs.get("random").stream().mapToDouble(run -> run.get("utility").asDouble()).toArray();
    double[] gaps =
        IntStream.range(0, 3)
            .mapToDouble(i -> random[i] - runs.get("greedy").get(i).get("utility").asDouble())
            .toArray();
    JsonNode line = results.get(2);
    assertThat(random).doesNotHaveDuplicates();
    assertThat(line.get("utilities").valueStream().mapToDouble(JsonNode::asDouble).toArray())
        .isEqualTo(random);
    expectInterval(line.get("utility"), random);
    expectInterval(line.get("difference"), gaps);
    assertThat(results.at("/3/difference/mean").asDouble()).isZero();
    assertThat(results.at("/3/shareOfBound").asDouble()).isBetween(0.7, 1.0);
    assertThat(line.get("unservedShare").asDouble())
        .isCloseTo(
            runs.get("random").stream()
                    .mapToDouble(run -> run.at("/demands/unserved").asDouble())
                    .sum()
                / 240,
            within(1e-12));
    assertThat(
            line.get("byBudget")
                .valueStream()
                .mapToDouble(
                    range -> range.get("demands").asDouble() * range.get("meanUtility").asDouble())
                .sum())
        .isCloseTo(DoubleStream.of(random).sum(), within(1e-9));
    assertThat(Files.readAllLines(csv))
        .hasSize(13)
        .startsWith(
            "audience.budget.mean,policy,seed,utility,upper_bound,share_of_bound,demands,unserved,seconds,"
                + "steps_listened,seconds_listened,impatient")
        .anyMatch(row -> row.startsWith("20,random,8," + random[1] + ","));
  }

  /** Student's t for two degrees of freedom has a closed form. */
  private static void expectInterval(JsonNode estimate, double[] samples) {
    double mean = DoubleStream.of(samples).sum() / 3;
    double deviation =
        Math.sqrt(DoubleStream.of(samples).map(x -> (x - mean) * (x - mean)).sum() / 2);
    double t = 0.95 * Math.sqrt(2 / (1 - 0.95 * 0.95));
    assertThat(estimate.get("mean").asDouble()).isCloseTo(mean, within(1e-9));
    assertThat(estimate.get("margin").asDouble())
        .isCloseTo(t * deviation / Math.sqrt(3), within(1e-6));
  }

  @Test
  void anExperimentFileFindsItsScenarioBesideIt() throws IOException {
    Files.writeString(
        folder.resolve("s.json"),
        cli("export search --set audience.size=9 --set audience.items=50").out());
    Path experiment =
        Files.writeString(
            folder.resolve("e.yaml"), "scenario: s.json\nseeds: 2\nvary: {name: ['=1+1']}");
    Path csv = folder.resolve("runs.csv");
    assertThat(cli("compare " + experiment + " --csv " + csv).succeeded().out())
        .containsPattern("matching .* best +100.0%")
        .contains("all seeds have the same audience", "by its budget");
    assertThat(Files.readAllLines(csv).get(1)).startsWith("'=1+1,matching,1,");
    assertThat(cli("compare " + experiment + " --report " + experiment).err())
        .contains("may not replace it");
  }

  @Test
  void aServerGivesTheSameResultsAndKeepsNoRuns() {
    String compare = "compare " + SMALL + " --policies random,greedy --seeds 4 --jobs 8 --json";
    JsonNode local = cli(compare).json();
    String remote;
    try (TestServer server = new TestServer(0, "secret", null, "")) {
      remote = compare + " --url " + server.server.url();
      JsonNode results = cli(remote + " --token secret").json();
      for (String field : List.of("utilities", "unservedShare", "shareOfBound")) {
        assertThat(results.findValues(field)).hasSize(2).isEqualTo(local.findValues(field));
      }
      assertThat(
              server.client.send("GET", "/api/v1/runs", "", "Authorization", "Bearer secret").ok())
          .isEmpty();
      assertThat(cli(remote + " --token wrong").err()).contains("replied 401");
    }
  }

  @Test
  void aTimedExperimentRunsEachPolicyInItsOwnModel() {
    assertThat(
            cli("compare paper-time-items --vary audience.items=100,200 --set audience.size=5"
                    + " --seeds 1")
                .succeeded()
                .out())
        .containsPattern("greedy .* n\\^")
        .containsPattern("exchange .* n\\^");
  }

  @Test
  void everyBundledExperimentIsListed() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("simulations/experiments"))) {
      assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", "")))
          .containsExactlyInAnyOrderElementsOf(ExperimentFile.bundled().keySet());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "paper-music --vary audience.budget.max=10 --set audience.size=50, loop-top-50",
    "paper-github --vary audience.budget.max=5 --set audience.size=2, loop-top-50",
    "paper-intents --vary audience.budget.max=5, offline-greedy",
    "paper-synonyms --set audience.nearest=200, offline-greedy"
  })
  void thePapersExperimentsRunOnRealData(String arguments, String baseline) {
    JsonNode results =
        cli("compare " + arguments + " --seeds 1 --json --data " + SharedData.require("data"))
            .json()
            .get("results");
    assertThat(results.findValuesAsText("policy")).contains(baseline, "random");
    assertThat(results.get(0).at("/utility/mean").asDouble())
        .isGreaterThan(results.get(results.size() - 1).at("/utility/mean").asDouble());
  }

  @Test
  void aBoundCoversStreamedItems() {
    String item = "{\"id\": \"late\", \"covers\": [\"topic-1\", \"topic-2\", \"topic-3\"]}";
    JsonNode result =
        Cli.pipe(
                item.getBytes(UTF_8),
                "run news --set audience.items=0 --items - --bound --json".split(" ", -1))
            .json();
    double utility = result.get("utility").asDouble();
    assertThat(utility).isPositive();
    assertThat(result.get("upperBound").asDouble()).isBetween(utility, 1.001 * utility);
  }

  @Test
  void anExperimentWithoutAScenarioReportsTheMissingField() throws IOException {
    Path file = Files.writeString(folder.resolve("e.yaml"), "policies: [plan]\nseeds: 2\n");
    assertThat(Cli.run("compare", file.toString()).err())
        .contains("scenario: ")
        .doesNotContain("unknown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "radio --policies gredy| --policies: unknown policy \"gredy\"",
        "radio --policies exchange| is for item-arriving scenarios",
        "radio --vary audience.sise=1,2| did you mean \"size\"",
        "radio --vary audience.size=5,-1| must be a whole number",
        "radio --vary audience.size=| the number of settings",
        "radio --vary seed=1,2| give seeds",
        "radio --seeds 0| --seeds: must be a whole number from 1",
        "radio --set audience.size=endless| endless",
        "paper-musik| did you mean \"paper-music\"",
        "paper-million-song| Download it from",
        "paper-sogou| Download it from"
      })
  void badUsageIsRefusedBeforeAnyRun(String arguments, String cause) {
    Output output = cli("compare " + arguments);
    assertThat(output.status()).as(output.err()).isEqualTo(2);
    assertThat(output.err()).contains(cause);
  }
}
