package dev.setlist.simulation;

import dev.setlist.engine.Engine;
import dev.setlist.store.FaultyStore;

/** Runs {@link Trial}s with consecutive seeds, on one engine and one store. */
public final class CrashSimulation {
  /**
   * What the trials did.
   *
   * @param replays the runs that had kept their whole history, and so could be replayed
   */
  public record Totals(
      long runs, long crashes, long lostCommits, long ambiguousCommits, long replays) {}

  private CrashSimulation() {}

  /** Goes on until this many crashes have been survived, and closes the store. */
  public static Totals run(FaultyStore disk, long firstSeed, long minCrashes) {
    long runs = 0;
    long crashes = 0;
    long replays = 0;
    try (Engine engine = Engine.start();
        disk) {
      while (crashes < minCrashes) {
        long seed = firstSeed + runs++;
        Trial trial = new Trial(engine, disk, seed);
        try {
          trial.run();
        } catch (AssertionError | RuntimeException failure) {
          throw new AssertionError(
              "seed "
                  + seed
                  + " fails; repeat it with -Dtest=CrashSimulationTest -Dsetlist.seed="
                  + seed
                  + "\n"
                  + trial.log(),
              failure);
        }
        crashes += trial.crashes();
        replays += trial.wasReplayed() ? 1 : 0;
      }
      return new Totals(runs, crashes, disk.lostCommits(), disk.ambiguousCommits(), replays);
    }
  }
}
