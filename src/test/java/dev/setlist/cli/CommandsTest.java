package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  private static final String SMALL =
      """
      items: [{id: a, label: "=SUM(A1)"}, {id: b, label: "Blue, \\e[31m", covers: [x]}]
      demands:
        - {id: "@home", budget: 3, utility: {type: likes, items: [a, b]}}
        - {id: d2, arrival: 1, budget: 1, weight: 2, utility: {type: coverage, targets: [x, z]}}
        - {id: d3, budget: 1, utility: {type: likes, items: []}}
      """;

  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void jsonHoldsTheResultAndNothingElse() throws IOException {
    JsonNode result = Cli.run("run", file("s.yaml", SMALL), "--json").json();

    assertThat(result.get("policy").asText()).isEqualTo("greedy");
    assertThat(result.get("utility").asDouble()).isEqualTo(2);
    assertThat(result.get("sequence")).hasToString("[\"a\",\"b\",null]");
    assertThat(result.get("upperBound").isNull() && result.get("peakItemsHeld").isNull()).isTrue();
    assertThat(result.get("seconds").fieldNames()).toIterable().containsExactly("load", "solve");
  }

  @Test
  void theSummaryNamesThePicksAndWhoGotNothing() throws IOException {
    assertThat(Cli.run("run", file("s.yaml", SMALL)).succeeded().out())
        .contains(
            "3 demands, 2 items, 3 steps",
            "Total utility  2\n",
            "0.66667 on average",
            "33.3% (1 demand)",
            "Blue, ?[31m",
            "at least 1/2")
        .doesNotContain("\033");
    assertThat(Cli.run("run", file("s.yaml", SMALL), "--set", "repeats=false").out())
        .contains("no policy has one");
  }

  @Test
  void csvFilesHoldEverythingAsText() throws IOException {
    Path sequence = folder.resolve("sequence.csv");
    Path demands = folder.resolve("demands.csv");

    Cli.run(
            "run",
            file("s.yaml", SMALL),
            "--sequence-csv",
            sequence.toString(),
            "--demands-csv",
            demands.toString())
        .succeeded();

    assertThat(Files.readAllLines(sequence))
        .containsExactly(
            "step,item,label,gain,served,time,length_steps",
            "0,a,'=SUM(A1),0.5,1,,1",
            "1,b,\"Blue, \033[31m\",1.5,2,,1",
            "2,,,0.0,0,,");
    assertThat(Files.readAllLines(demands))
        .hasSize(4)
        .contains("'@home,0,3,,1.0,1.0,2,,3,false,,", "d2,1,1,,2.0,1.0,1,,1,false,,");
  }

  @Test
  void aFailedRunLeavesAnEarlierReportUnchanged() throws IOException {
    String report = file("report.csv", "earlier");

    assertThat(Cli.run("run", "radio", "--policy", "none", "--sequence-csv", report).status())
        .isEqualTo(2);

    assertThat(folder.toFile().list()).containsExactly("report.csv");
    assertThat(Path.of(report)).hasContent("earlier");
  }

  @ParameterizedTest
  @CsvSource({"radio,greedy", "radio,random", "signage,loop-top-7", "marketing,greedy"})
  void anExportRunsToTheSameSequence(String name, String policy) throws IOException {
    String size = "audience.size=150";
    String exported =
        file("e.json", Cli.run("export", name, "--seed", "5", "--set", size).succeeded().out());

    JsonNode sequence =
        Cli.run("run", name, "--seed", "5", "--set", size, "--policy", policy, "--json")
            .json()
            .get("sequence");

    assertThat(Cli.run("run", exported, "--policy", policy, "--json").json().get("sequence"))
        .isEqualTo(sequence);
    assertThat(
            Cli.run("run", name, "--seed", "6", "--set", size, "--policy", policy, "--json")
                .json()
                .get("sequence"))
        .isNotEqualTo(sequence);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run                                     | Missing required parameter
          rnu radio                               | unknown command "rnu"; did you mean "run"?
          run radio --polcy x                     | --policy
          run raido                               | did you mean "radio"?
          run gone.yaml                           | gone.yaml: no such file
          run src                                 | is a folder
          run radio --policy gredy                | the command line: policy: unknown policy "gredy"; did you mean "greedy"?
          run radio --seed 1.5                    | seed: must be a whole number
          run radio --set audience.sise=3         | did you mean "size"?
          run radio --set audience.budget={a      | truncated
          run radio --sequence-csv gone/s.csv     | its folder does not exist
          run million-song --data /nowhere        | put it at /nowhere/million-song/train_triplets.txt
          show nothing                            | unknown simulation
          """)
  void badUsageExitsWith2AndNoStackTrace(String command, String message) {
    Output output = Cli.run(command.split(" ", -1));

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.out()).isEmpty();
    assertThat(output.err()).contains(message).doesNotContain("Exception", "\tat ");
  }

  @Test
  void helpAndListShowWhatIsAvailable() throws IOException {
    assertThat(Cli.run("run", "--help").succeeded().out()).contains("Examples:", "--sequence-csv");
    assertThat(Cli.run("list").succeeded().out())
        .contains(
            "radio",
            "lastfm *",
            "greedy",
            "loop-top-K",
            "logdet",
            "cooldown",
            "tastes",
            "delimited");
    assertThat(Cli.run("schema").json().has("definitions")).isTrue();
    assertThat(Cli.run("export", file("radio.yaml", Cli.run("show", "radio").out())).out())
        .isEqualTo(Cli.run("export", "radio").out());
  }

  @Test
  void theMillionSongLayoutIsRead() throws IOException {
    Files.createDirectory(folder.resolve("million-song"));
    file("million-song/train_triplets.txt", "b80a\tSOAAA\t1\nb80a\tSOBBB\t2\n85c1\tSOBBB\t7\n");

    JsonNode result = Cli.run("run", "million-song", "--data", folder.toString(), "--json").json();

    assertThat(result.get("utility").asDouble()).isEqualTo(2);
  }

  @Test
  void aReportNeverReplacesAnInput() throws IOException {
    String table = file("plays.csv", "user,item\nann,x\n");

    assertThat(Cli.run("run", table, "--sequence-csv", table).err())
        .contains("a report may not replace it");

    assertThat(Path.of(table)).hasContent("user,item\nann,x\n");
  }
}
