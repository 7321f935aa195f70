package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.GeneratedLog;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LadderCommandTest {
  private static final String LISTED =
      """
      items: [a, b, c]
      playlist: [%s]
      history: [[a, b], [b]]
      demands: [{id: ann, budget: 2, utility: {type: likes, items: [b, c]}, told: {type: likes, items: [a]}}]
      """;

  @TempDir Path folder;
  private String log;
  private String playlist;

  @BeforeEach
  void writeFiles() throws IOException {
    log =
        write("views.csv", GeneratedLog.csv(GeneratedLog.draw(1, 40, 15, 0)))
            + " --set audience.type=log --set stepSeconds=1800";
    playlist = " --playlist " + write("current.m3u", "i0\ni9\ni12\n");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Output cli(String arguments) {
    return Cli.run(arguments.split(" ", -1));
  }

  private static double utility(String arguments) {
    return cli("run " + arguments + " --json").json().get("utility").asDouble();
  }

  @Test
  void eachRungAndTheFileGiveTheGainThatSeparateRunsGive() {
    Path file = folder.resolve("tomorrow.m3u");
    JsonNode ladder =
        cli("compare " + log + playlist + " --ladder only --json --m3u " + file)
            .json()
            .get("ladder");

    String held = log + " --set audience.holdOut=7d";
    double today = utility(held + playlist);
    assertThat(ladder.at("/rungs/0/gain").asDouble())
        .isCloseTo(utility(held + " --playlist " + file) / today - 1, within(1e-12));
    assertThat(ladder.at("/rungs/1/gain").asDouble())
        .isCloseTo(utility(held + " --policy learn") / today - 1, within(1e-12));
    assertThat(ladder.at("/rungs/2/utility").asDouble())
        .isGreaterThan(utility(held + " --policy plan"));
    assertThat(ladder.at("/rungs/0/interval/resampled").asText()).isIn("days", "users");
    assertThat(ladder.at("/notes/0").asText()).contains("audience.holdOut: 7d");
    assertThat(file).content().contains(ladder.at("/rungs/0/figure").asText());
  }

  @Test
  void aBareFileIsDividedByTimeUnlessItIsGivenATablesFields() {
    String bare = "compare " + folder.resolve("views.csv") + playlist + " --ladder only";

    assertThat(cli(bare + " --set stepSeconds=1800").succeeded().out())
        .contains("visits on 7 days", "audience.holdOut=7d");
    assertThat(cli(bare + " --set audience.budget=3").succeeded().out())
        .contains("Fitted on 20 earlier people, and scored on 20 people", "history: 50%");
  }

  @Test
  void aLogIsRunOnceAndItsVerdictSaysWhatThePolicyWasTold() {
    String text =
        cli("compare " + log + playlist + " --policies greedy,playlist --no-bound --ladder none")
            .succeeded()
            .out();

    assertThat(text)
        .contains("seed 1\n", "one was run", "greedy, told everyone's true tastes, gives")
        .doesNotContain("±", "If you");
  }

  @Test
  void aLogThatDrawsPatienceKeepsItsSeeds() {
    String patience = " --set audience.patience={\"type\":\"uniform\",\"min\":1,\"max\":3}";
    assertThat(
            cli("compare " + log + patience + " --policies greedy --no-bound --ladder none --json")
                .json()
                .get("seeds"))
        .hasSize(5);
  }

  @Test
  void hindsightIsNeverTheBestAndARungThatCannotRunSaysWhy() throws IOException {
    Path scenario = write("s.yaml", LISTED.formatted("b, a"));
    Output output =
        cli(
            "compare "
                + scenario
                + " --policies hindsight,loop-top-2,playlist --m3u "
                + folder.resolve("t.m3u"));

    assertThat(output.out())
        .containsPattern("loop-top-2 +0.50* +best")
        .contains("hindsight was a yardstick", "loop-top-2 gives 0.0% more")
        .contains("No result: there is no other audience")
        .containsPattern("knew everyone's tastes \\(plan\\) +\\+100.0%");
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("--m3u: there is no playlist for tomorrow");
    assertThat(folder.resolve("t.m3u")).doesNotExist();
  }

  @Test
  void aPlaylistThatGivesNothingHasNoPercentage() throws IOException {
    assertThat(cli("compare " + write("s.yaml", LISTED.formatted("a")) + " --ladder only").out())
        .containsPattern("\\(plan\\) +utility 1.00")
        .contains("no percentage to state");
  }

  @Test
  void generatedTastesThatAreAllToldNameTheFieldToAdd() {
    JsonNode ladder =
        cli("compare radio --set audience.size=9 --policies greedy --seeds 1 --no-bound --json")
            .json()
            .get("ladder");

    assertThat(ladder.get("rungs")).isEmpty();
    assertThat(ladder.at("/notes/0").asText()).contains("audience.told");
    assertThat(cli("compare search --ladder only").err()).contains("only where demands arrive");
  }

  @Test
  void aLivePolicysFileIsLabelledAsAReplay() {
    Path file = folder.resolve("replay.m3u");
    Output live = cli("run " + log + " --m3u " + file).succeeded();

    assertThat(live.out()).contains("told everyone's true tastes");
    assertThat(live.err()).contains("a replay of one audience");
    assertThat(file).content().contains("# This schedule is a replay");
    assertThat(cli("run " + log + playlist + " --m3u " + file).out()).doesNotContain("told");
    assertThat(file).content().doesNotContain("replay");
  }
}
