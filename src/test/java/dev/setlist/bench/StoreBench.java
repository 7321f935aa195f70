package dev.setlist.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.ServerProcess;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Measures the cost of the store and of many slow runs. Each server has its own JVM. */
final class StoreBench {
  private static final int CHANNELS = 200;

  private StoreBench() {}

  /** Measures the same loads with each store, after sending each load once as a warm-up. */
  static void store(Bench bench) {
    Map<String, String> stores = new LinkedHashMap<>();
    stores.put("none", "none");
    stores.put("folder", LoadBench.freshFolder());
    stores.put("PostgreSQL", Databases.create());
    stores.forEach(
        (name, store) -> {
          try (ServerProcess server = LoadBench.serve(store)) {
            measure(name, server, "demands", 10_000);
            measure(name, server, "items", 100_000);
          }
        });
  }

  private static void measure(String store, ServerProcess server, String feed, int rate) {
    String[] load = {
      "--url", server.url(), "--" + feed, rate + "/s", "--warm-up", "10s", "--duration", "10s"
    };
    LoadBench.load(load);
    double before = processorSeconds(server);
    JsonNode report = LoadBench.load(load);
    Bench.report(
        store + ", " + feed,
        "p50 %.1f ms, p99 %.1f ms, %d not accepted; %.1f microseconds of processor each",
        report.at("/latencyMs/p50").asDouble(),
        report.at("/latencyMs/p99").asDouble(),
        report.get("planned").asLong() - report.get("accepted").asLong(),
        1e6 * (processorSeconds(server) - before) / (20.0 * rate));
  }

  /**
   * Kills the server of an endless run at max speed after 100,000 and 1,000,000 steps, and times
   * each restart.
   */
  static void recovery(Bench bench) throws InterruptedException {
    String folder = LoadBench.freshFolder();
    ServerProcess server = LoadBench.serve(folder);
    String run =
        new Client(server.url())
            .start(
                "{'audience': {'type': 'tastes', 'size': 'endless', 'arrivals': {'type': 'poisson',"
                    + " 'rate': 2}}}");
    for (long steps : new long[] {100_000, 1_000_000}) {
      Client client = new Client(server.url());
      while (client.get(run).ok().get("step").asLong() < steps) {
        Thread.sleep(200);
      }
      server.close();
      long bytes = Stream.of(new File(folder).listFiles()).mapToLong(File::length).sum();
      long start = System.nanoTime();
      server = LoadBench.serve(folder);
      Bench.report(
          String.format(Locale.ROOT, "after %,d steps", steps),
          "%,d MB on disk; serving again after %.1f s",
          bytes >> 20,
          (double) (System.nanoTime() - start) / 1e9);
    }
    server.close();
  }

  /** Measures many runs ("channels") of about 1,000 demands each, at one step per second. */
  static void channels(Bench bench) throws InterruptedException {
    for (String policy : List.of("greedy", "plan")) {
      try (ServerProcess server =
          ServerProcess.of(LoadBench.command("-Xmx3g", LoadBench.freshFolder()))) {
        Client client = new Client(server.url());
        long empty = LoadBench.liveMegabytes(server);
        for (int channel = 0; channel < CHANNELS; channel++) {
          String run =
              client.start(
                  "{'clock': 1, 'policy': '"
                      + policy
                      + "', 'seed': "
                      + channel
                      + ", 'audience': {'type': 'tastes', 'size': 'endless', 'items': 3000,"
                      + " 'arrivals': {'type': 'poisson', 'rate': 20}}}");
          client.post(run + "/step", "{'count': 60}").ok();
        }
        Thread.sleep(5000);
        double before = processorSeconds(server);
        Thread.sleep(10_000);
        double used = (processorSeconds(server) - before) / 10;
        Bench.report(
            policy,
            "%d channels: %.2f processors, %.1f MB of heap each",
            CHANNELS,
            used,
            (double) (LoadBench.liveMegabytes(server) - empty) / CHANNELS);
      }
    }
  }

  private static double processorSeconds(ServerProcess server) {
    return (double) server.process().info().totalCpuDuration().orElseThrow().toMillis() / 1000;
  }
}
