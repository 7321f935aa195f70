package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.setlist.model.Model;
import dev.setlist.policy.Policies;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The benchmark cases, against a checker that shares no code with it. Those tagged {@code long} run
 * in {@code ./bench cases}.
 */
@Timeout(180)
class CasesIT {
  @TempDir static Path folder;

  private static String write(String name) {
    Path file = folder.resolve(name + ".json");
    if (!Files.exists(file)) {
      Output.of(
              new ProcessBuilder(
                  "python3",
                  SharedData.require("tools/cases.py").toString(),
                  folder.toString(),
                  name))
          .succeeded();
    }
    return file.toString();
  }

  private static double checked(String scenario, Output run, String... flags) throws IOException {
    Path result = Files.writeString(folder.resolve("result.json"), run.succeeded().out());
    List<String> command =
        new ArrayList<>(
            List.of(
                "python3",
                SharedData.require("tools/check.py").toString(),
                scenario,
                result.toString()));
    command.addAll(List.of(flags));
    Output.of(new ProcessBuilder(command)).succeeded();
    return run.json().get("utility").asDouble();
  }

  @ParameterizedTest
  @CsvSource({"fa-uniform,14.59", "fa-movielens,164.36"})
  void theCheckerAcceptsGreedy(String name, double known) throws IOException {
    String scenario = write(name);

    Output run = Cli.run("run", scenario, "--json");

    assertThat(checked(scenario, run, "--greedy")).isCloseTo(known, withinPercentage(0.1));
  }

  /** The checker would take half a minute to confirm each greedy pick of this case. */
  @Test
  @Tag("long")
  void theCheckerAcceptsTheCoverageOfANetwork() throws IOException {
    String scenario = write("fa-github");

    assertThat(checked(scenario, Cli.run("run", scenario, "--json")))
        .isCloseTo(56.39, withinPercentage(0.1));
  }

  /** Each row gives plan's least lead over greedy, and a known bound if there is one. */
  @ParameterizedTest
  @CsvSource({
    "fa-uniform, 1.01, 16.11",
    "fa-movielens, 1.07, 195.61",
    "fa-once, 1.08,",
    "fa-station, 1.005,"
  })
  void planLeadsGreedyUnderATightBound(String name, double lead, Double bound) throws IOException {
    String scenario = write(name);
    double greedy = Cli.run("run", scenario, "--json").json().get("utility").asDouble();
    Output run =
        bound == null
            ? Cli.run("run", scenario, "--policy", "plan", "--json")
            : Cli.run("run", scenario, "--policy", "plan", "--bound", "--json");

    assertThat(checked(scenario, run)).isGreaterThan(lead * greedy);
    if (bound != null) {
      assertThat(run.json().get("upperBound").asDouble()).isLessThan(bound);
    }
  }

  @ParameterizedTest
  @CsvSource("fa-acquainted, loop-top-50, 1.15")
  void learnLeadsItsRivalOnHiddenTastes(String name, String rival, double lead) throws IOException {
    String scenario = write(name);
    Output beaten = Cli.run("run", scenario, "--policy", rival, "--json");

    assertThat(checked(scenario, Cli.run("run", scenario, "--policy", "learn", "--json")))
        .isGreaterThan(lead * beaten.json().get("utility").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "ia-trec, 11.760295, 1.000001",
    "ia-showtimes, 19.603056, 1.000001",
    "ia-fair, 40.570242, 1.002"
  })
  void theBoundOfARankingLiesJustAboveItsOptimum(String name, double optimum, double slack) {
    assertThat(Cli.run("run", write(name), "--bound", "--json").json().get("upperBound").asDouble())
        .isBetween(optimum - 1e-6, slack * optimum);
  }

  /**
   * Each row gives the utility of plain Exchange, offline greedy, the optimum and the authors'
   * Exchange.
   */
  @ParameterizedTest
  @CsvSource({
    "ia-uniform, 9.13, 10.48, 11.140000, 9.01",
    "ia-trec, 9.96, 10.77, 11.760295, 10.12",
    "ia-lastfm, 176.88, 184.86, 188.429556, 0",
    "ia-showtimes, 15.50, 17.56, 19.603056, 0",
    "ia-fair, 31.12, 39.44, 40.570242, 0"
  })
  void theCheckerAcceptsEveryPolicyThatFits(
      String name, double exchange, double greedy, Double optimum, double authors)
      throws IOException {
    String scenario = write(name);
    Map<String, Double> utilities = new HashMap<>();
    for (String policy : Policies.summaries(Model.ITEM_ARRIVING).keySet()) {
      Output run = Cli.run("run", scenario, "--policy", policy, "--json");
      if (!run.err().contains("; use ")) {
        utilities.put(policy, checked(scenario, run));
      }
    }

    assertThat(utilities).hasSize(optimum == null || name.equals("ia-fair") ? 8 : 10);
    assertThat(utilities.get("exchange")).isGreaterThan(0.95 * exchange);
    assertThat(utilities.get("offline-greedy")).isCloseTo(greedy, withinPercentage(0.1));
    assertThat(utilities.get("shortlist")).isGreaterThan(Math.max(authors, 0.99 * greedy));
    if (utilities.containsKey("matching")) {
      assertThat(utilities.get("matching")).isCloseTo(optimum, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "signage,greedy",
    "signage,random",
    "signage,plan",
    "radio,loop-top-20",
    "search,exchange",
    "showtimes,matching"
  })
  void theCheckerAcceptsBundledSimulations(String name, String policy) throws IOException {
    Path scenario =
        Files.writeString(folder.resolve("exported.json"), Cli.run("export", name).out());

    assertThat(checked(scenario.toString(), Cli.run("run", name, "--policy", policy, "--json")))
        .isPositive();
  }

  @Test
  @Tag("long")
  @Timeout(3600)
  void theLargerCasesPassToo() throws IOException {
    theCheckerAcceptsGreedy("fa-lastfm", 342.75);
    theCheckerAcceptsGreedy("fa-zipf", 3333.3);
    planLeadsGreedyUnderATightBound("fa-lastfm", 1.11, 415.22);
    planLeadsGreedyUnderATightBound("fa-rules", 1.05, null);
    planLeadsGreedyUnderATightBound("fa-rush", 1.05, null);
    planLeadsGreedyUnderATightBound("fa-unannounced", 1.01, null);
    planLeadsGreedyUnderATightBound("fa-restless", 1.17, null);
    planLeadsGreedyUnderATightBound("fa-week", 1.01, null);
    learnLeadsItsRivalOnHiddenTastes("fa-strangers", "loop-top-50", 1.07);
    learnLeadsItsRivalOnHiddenTastes("fa-last-week", "greedy", 1.02);
    theCheckerAcceptsEveryPolicyThatFits("ia-synonyms", 0, 3.446, null, 0);
  }
}
