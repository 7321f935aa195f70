package dev.setlist.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.Engine;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.spi.PolicyType;
import dev.setlist.testing.ItemLines;
import dev.setlist.testing.Output;
import java.io.File;
import java.nio.file.Path;

/** The item-arriving policies' quality, speed and memory. */
final class ArrivingItemsBench {
  private ArrivingItemsBench() {}

  /** What each policy that fits gets, and how many items it holds. */
  static void policies(Bench bench) {
    try (Engine engine = Engine.start()) {
      for (String name : bench.scenariosOr("search", "showtimes")) {
        ScenarioFile file = ScenarioFile.open(name);
        Bench.report(name, "");
        for (PolicyType policy : Policies.all(Model.ITEM_ARRIVING)) {
          if (policy.objection(file.resolve()).isEmpty()) {
            Result result = engine.run(file.with("policy", policy.name()).resolve());
            Bench.report(
                "  " + policy.name(),
                "%.6f, holding %,d, in %.2f s",
                result.utility(),
                result.standing().peakItemsHeld(),
                (double) result.solveTime().toMillis() / 1000);
          }
        }
      }
    }
  }

  /** Items a second through the whole pipeline, warm, with its set-up counted. */
  static void exchange(Bench bench) {
    try (Engine engine = Engine.start()) {
      for (String name : bench.scenariosOr("search")) {
        Scenario scenario = ScenarioFile.open(name).with("policy", "exchange").resolve();
        long items = engine.run(scenario).standing().itemsSeen();
        double[] time = Bench.medians(100, 51, () -> Bench.seconds(() -> engine.run(scenario)));
        Bench.report(name, "%,.0f items a second", (double) items / time[0]);
      }
    }
  }

  /** Distinct items from standard input in a small heap, in a fresh JVM. */
  static void pipe(Bench bench) {
    File million = ItemLines.write(Path.of("target/bench-1m.jsonl"), 1_000_000).toFile();
    File tenMillion = ItemLines.write(Path.of("target/bench-10m.jsonl"), 10_000_000).toFile();
    million.deleteOnExit();
    tenMillion.deleteOnExit();
    double[] rates =
        Bench.medians(0, 3, () -> itemsPerSecond(million), () -> itemsPerSecond(tenMillion));
    Bench.report(
        "96 MB heap", "1 million at %,.0f a second, 10 million at %,.0f", rates[0], rates[1]);
  }

  private static double itemsPerSecond(File items) {
    ProcessBuilder command =
        Bench.setlist(
            "-Xmx96m", "run", "news", "--set", "audience.items=0", "--items", "-", "--json");
    JsonNode result = Output.of(command.redirectInput(items)).json();
    return result.get("itemsSeen").asDouble() / result.at("/seconds/solve").asDouble();
  }
}
