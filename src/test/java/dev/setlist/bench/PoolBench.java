package dev.setlist.bench;

import dev.setlist.engine.Engine;
import dev.setlist.model.Limits;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a pool keeps of the utility, and how fast items pass through it. */
final class PoolBench {
  private static final int ITEMS = 2_000_000;
  private static final int ITEMS_PER_STEP = 1000;

  private PoolBench() {}

  static void pool(Bench bench) {
    try (Engine engine = Engine.start()) {
      for (String name : bench.scenariosOr("newsroom")) {
        ScenarioFile file = ScenarioFile.open(name);
        double whole =
            engine.run(file.with("pool", Integer.toString(Limits.POOL)).resolve()).utility();
        for (String policy : List.of("greedy", "plan")) {
          double kept = engine.run(file.with("policy", policy).resolve()).utility();
          Bench.report(
              name,
              "%s %.2f: %.3f of greedy's %.2f with room for all",
              policy,
              kept,
              kept / whole,
              whole);
        }
      }
    }
    ProcessBuilder command =
        Bench.setlist("-Xmx128m", "run", writeReaders().toString(), "--items", "-", "--json")
            .redirectInput(writeItems().toFile());
    double[] seconds =
        Bench.medians(0, 3, () -> Output.of(command).json().at("/seconds/solve").asDouble());
    Bench.report("128 MB heap", "2 million items at %,.0f a second", ITEMS / seconds[0]);
  }

  /** Each item has a topic of its own, so whatever is kept for a dropped item fills the heap. */
  private static Path writeItems() {
    return write(
        "bench-pool.jsonl",
        IntStream.range(0, ITEMS)
            .mapToObj(
                n ->
                    "{\"id\":\"s"
                        + n
                        + "\",\"covers\":[\"t"
                        + n
                        + "\"],\"from\":"
                        + n / ITEMS_PER_STEP
                        + "}"));
  }

  /** A reader arrives at each step, and wants ten of the items that come while it stays. */
  private static Path writeReaders() {
    SplittableRandom random = new SplittableRandom(1);
    Stream<String> readers =
        IntStream.range(0, ITEMS / ITEMS_PER_STEP)
            .mapToObj(
                step ->
                    "- {id: d"
                        + step
                        + ", arrival: "
                        + step
                        + ", budget: 30, utility: {type: coverage, targets: "
                        + random
                            .ints(10, step * ITEMS_PER_STEP, (step + 30) * ITEMS_PER_STEP)
                            .mapToObj(topic -> "t" + topic)
                            .toList()
                        + "}}");
    return write("bench-pool.yaml", Stream.concat(Stream.of("pool: 100", "demands:"), readers));
  }

  @SuppressWarnings("StreamToIterable") // It is read once.
  private static Path write(String name, Stream<String> lines) {
    Path file = Path.of("target", name);
    file.toFile().deleteOnExit();
    Iterable<String> once = lines::iterator;
    try {
      return Files.write(file, once);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
