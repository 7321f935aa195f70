package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.cli.Cli;
import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a scenario's reader says about misplaced fields and about defaults. */
class WordingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cooldown | it is a rule, and belongs in the list constraints, as in constraints: [{type:"
            + " cooldown",
        "audience.quota | it is a rule",
        "window | as in constraints: [{type: quota, window: ...}]",
        "budget | it belongs under audience, as audience.budget",
        "item | as audience.item. Or did you mean \"items\"?",
        "audience.seed | it belongs at the top of the scenario",
        "audience.likeAbove | it is for an audience of type table, and this one is tastes",
        "plan | write policy: plan",
        "logdet | write audience: {utility: logdet}",
        "seeds | it belongs in an experiment",
        "rules | rules go in the list constraints",
        "zzzzzz | (choose from audience, catalog, playlist, constraints,"
      })
  void anUnknownFieldIsAnsweredWithItsPlace(String field, String advice) {
    assertThatThrownBy(() -> ScenarioFile.bundled("radio").with(field, "5").resolve())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(field + ": unknown field", advice);
  }

  @Test
  void onlyTheDefaultsThatApplyAreNoted(@TempDir Path folder) throws IOException {
    String table =
        Files.writeString(folder.resolve("plays.csv"), "user,item,count\nann,a,3\n").toString();

    assertThat(Cli.run("run", table).succeeded().err())
        .contains("by default a count above 0 is a like", "budgets are 1 to 100", "arrive evenly");
    assertThat(
            Cli.run("run", table, "--set", "audience.likeAbove=1", "--set", "audience.budget=5")
                .succeeded()
                .err())
        .contains("by default users arrive evenly")
        .doesNotContain("above 0", "1 to 100");
    assertThat(
            Cli.run(
                    "run",
                    table,
                    "--set",
                    "audience.likeAbove=1",
                    "--set",
                    "audience.budget=5",
                    "--set",
                    "audience.arrivals={type: poisson, rate: 1}")
                .succeeded()
                .err())
        .doesNotContain("default");
  }
}
