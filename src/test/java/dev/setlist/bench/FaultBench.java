package dev.setlist.bench;

import dev.setlist.fuzz.Fuzzer;
import dev.setlist.simulation.CrashSimulation;
import dev.setlist.store.FaultyStore;
import dev.setlist.store.KillTrial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Long trials that look for faults. Each stops at the first, and names its seed. */
final class FaultBench {
  /** A run of more kills would outgrow the history that the check replays. */
  private static final int KILLS_PER_STORE = 20;

  /** The seeds below this are left to the tests. */
  private static final long FIRST_SEED = 1000;

  private FaultBench() {}

  static void crashes(Bench bench) {
    CrashSimulation.Totals totals =
        CrashSimulation.run(
            new FaultyStore(newFolder()), FIRST_SEED, bench.sizeOr("crashes", 100_000));
    Bench.report("crashes", "%,d in %,d runs", totals.crashes(), totals.runs());
    Bench.report("failed commits", "%,d not stored", totals.lostCommits());
    Bench.report("", "%,d stored", totals.ambiguousCommits());
    Bench.report("runs replayed", "%,d", totals.replays());
  }

  static void kills(Bench bench) throws InterruptedException {
    int kills = bench.sizeOr("kills", 1000);
    for (int done = 0; done < kills; done += KILLS_PER_STORE) {
      int count = Math.min(KILLS_PER_STORE, kills - done);
      Path folder = newFolder();
      try {
        KillTrial.run(folder.resolve("store").toString(), count, FIRST_SEED + done, folder);
      } catch (IOException | RuntimeException | AssertionError failure) {
        throw new AssertionError(
            "seed " + (FIRST_SEED + done) + " fails; its store is in " + folder, failure);
      }
      Bench.report("kills", "%,d", done + count);
    }
  }

  static void fuzz(Bench bench) throws InterruptedException {
    for (String reader : Fuzzer.readers()) {
      Fuzzer.Totals totals = Fuzzer.run(reader, FIRST_SEED, bench.sizeOr("fuzz", 100_000));
      Bench.report(reader, "%,d read, %,d refused", totals.read(), totals.refused());
    }
  }

  private static Path newFolder() {
    try {
      return Files.createTempDirectory(
          Files.createDirectories(Path.of("target", "bench-stores")), "trial");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
