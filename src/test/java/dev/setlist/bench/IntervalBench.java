package dev.setlist.bench;

import dev.setlist.engine.Engine;
import dev.setlist.ladder.Ladder;
import dev.setlist.ladder.Ladders;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.ScenarioFile;
import dev.setlist.testing.GeneratedLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/** How often a ladder's intervals hold the gain over all logs of a population. */
final class IntervalBench {
  private static final int USERS = 150;
  private static final int DAYS = 21;

  private IntervalBench() {}

  static void intervals(Bench bench) {
    int logs = bench.sizeOr("intervals", 200);
    try (Engine engine = Engine.start()) {
      for (double dayEffect : new double[] {0, 0.5}) {
        List<Ladder> ladders =
            LongStream.range(0, logs).mapToObj(seed -> ladder(seed, dayEffect, engine)).toList();
        double today = ladders.stream().mapToDouble(ladder -> ladder.today().utility()).sum();
        for (int rung = 0; rung < 3; rung++) {
          int index = rung;
          report(ladders.stream().map(each -> each.rungs().get(index)).toList(), today, dayEffect);
        }
      }
    }
  }

  private static void report(List<Ladder.Rung> rungs, double today, double dayEffect) {
    double gain = rungs.stream().mapToDouble(Ladder.Rung::utility).sum() / today - 1;
    List<Ladder.Interval> intervals =
        rungs.stream().map(Ladder.Rung::interval).filter(Objects::nonNull).toList();
    long covering =
        intervals.stream().filter(each -> each.low() <= gain && gain <= each.high()).count();
    Bench.report(
        rungs.get(0).policy() + (dayEffect == 0 ? ", days alike" : ", days differ"),
        "gain %+.1f%%, covered by %.1f%% of %d intervals, %d of them from days",
        100 * gain,
        100.0 * (double) covering / rungs.size(),
        rungs.size(),
        intervals.stream().filter(each -> each.resampled().equals("days")).count());
  }

  private static Ladder ladder(long seed, double dayEffect, Engine engine) {
    Path file = Path.of("target", "bench-log.csv");
    try {
      Files.writeString(file, GeneratedLog.csv(GeneratedLog.draw(seed, USERS, DAYS, dayEffect)));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    Scenario scenario =
        ScenarioFile.open(file.toString())
            .with("audience.type", "log")
            .with("audience.holdOut", "7d")
            .with("stepSeconds", Integer.toString(GeneratedLog.STEP_SECONDS))
            .with("playlist", "[i0, i3, i1, i6, i9]")
            .resolve();
    return Ladders.compute(scenario, engine, Runnable::run, () -> false).join().ladder();
  }
}
