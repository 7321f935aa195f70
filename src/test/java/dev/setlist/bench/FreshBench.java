package dev.setlist.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.load.LoadTest;
import dev.setlist.load.Plan;
import dev.setlist.load.PlanFile;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.Client;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;

/**
 * Loads a server from the moment that it is ready. A generator that is still being compiled would
 * take a processor from it, so this one is warm, and runs without the optimizing compiler.
 */
public final class FreshBench {
  private FreshBench() {}

  static void fresh(Bench bench) {
    ProcessBuilder generator =
        new ProcessBuilder(
            "java",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            FreshBench.class.getName());
    System.out.print(Output.of(generator).succeeded().out());
  }

  public static void main(String[] args) {
    Plan warmUp = plan("15s");
    Plan measured = plan("48s");
    try (ServerProcess server = LoadBench.serve(LoadBench.freshFolder())) {
      load(warmUp, server);
    }
    try (ServerProcess server = LoadBench.serve(LoadBench.freshFolder())) {
      double wait = Bench.seconds(() -> new Client(server.url()).raw("GET", "/healthz", "").ok());
      JsonNode report = load(measured, server);
      Bench.report(
          "12,000 demands a second",
          "ready %.1f s after it listens; %.2f%% not accepted, p99 %.0f ms",
          wait,
          100 - 100 * report.get("accepted").asDouble() / report.get("planned").asDouble(),
          report.at("/latencyMs/p99").asDouble());
    }
    System.exit(0);
  }

  private static Plan plan(String duration) {
    return PlanFile.blank()
        .with("bench", "demands.rate", "12000/s")
        .with("bench", "duration", duration)
        .with("bench", "warmUp", "0s")
        .resolve(null, LoadListener.SILENT);
  }

  private static JsonNode load(Plan plan, ServerProcess server) {
    byte[] report = new LoadTest(plan, false, server.url(), null).run().json();
    return new Output(0, new String(report, UTF_8), "").json();
  }
}
