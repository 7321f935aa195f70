package dev.setlist.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The quality and speed of the policies that decide all steps in advance. */
final class SearchBench {
  private static final int[] LOOPS = {10, 20, 30, 40, 50, 60, 70, 80, 100, 150, 300};

  private SearchBench() {}

  static void hindsight(Bench bench) {
    for (String name : bench.scenariosOr("radio", "station")) {
      JsonNode result =
          Output.of(
                  Bench.setlist(
                      "-Xmx1g", "run", name, "--policy", "hindsight", "--bound", "--json"))
              .json();
      Bench.report(
          name,
          "%.2f in %.1f s, %.3f of the bound",
          result.get("utility").asDouble(),
          result.at("/seconds/solve").asDouble(),
          result.get("utility").asDouble() / result.get("upperBound").asDouble());
    }
  }

  /** The mean over five seeds, against the loop whose mean is best. */
  static void fixed(Bench bench) {
    try (Engine engine = Engine.start()) {
      for (String name : bench.scenariosOr("radio", "station")) {
        ScenarioFile file = ScenarioFile.open(name);
        Path data = file.needsData() ? SharedData.require("data") : null;
        List<Scenario> seeds =
            IntStream.rangeClosed(1, 5)
                .mapToObj(seed -> file.with("seed", "" + seed).resolve(data, LoadListener.SILENT))
                .toList();
        double best = 0;
        int bestLength = 0;
        for (int length : LOOPS) {
          double loop = mean(engine, seeds, "loop-top-" + length);
          if (loop > best) {
            best = loop;
            bestLength = length;
          }
        }
        double fixed = mean(engine, seeds, "fixed");
        Bench.report(
            name, "%.2f, %.3f times loop-top-%d (%.2f)", fixed, fixed / best, bestLength, best);
      }
    }
  }

  private static double mean(Engine engine, List<Scenario> seeds, String policy) {
    return seeds.stream()
        .mapToDouble(scenario -> engine.run(scenario.withPolicy(policy)).utility())
        .average()
        .orElseThrow();
  }
}
