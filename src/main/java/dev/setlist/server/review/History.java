package dev.setlist.server.review;

import dev.setlist.model.Demand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The points of a run's charts within a range of steps. Each point is the state before its step.
 *
 * @param load the active demands of the policy that was asked for
 * @param utility a series for each policy
 */
public record History(long[] step, long[] load, List<double[]> utility) {
  /**
   * Computes the points.
   *
   * @param run a snapshot of the policy whose load is wanted
   */
  public static History of(RunSnapshot run, Bins bins) {
    long[] steps = IntStream.rangeClosed(0, bins.count()).mapToLong(bins::start).toArray();
    return new History(
        steps,
        load(run, steps),
        run.status().racers().stream()
            .map(racer -> utility(run.ofPolicy(racer.policy()), steps))
            .toList());
  }

  private static long[] load(RunSnapshot run, long[] steps) {
    Replay replay = new Replay(run);
    List<Demand> impatient = new ArrayList<>();
    long[] changes = new long[steps.length + 1];
    Consumer<Demand> count =
        demand -> {
          changes[firstFrom(demand.arrival(), steps)]++;
          changes[firstFrom(demand.arrival() + demand.steps(), steps)]--;
        };
    for (Demand demand : run.demands()) {
      if (demand.patience().isEmpty()) {
        count.accept(demand);
      } else if (demand.arrival() <= steps[steps.length - 1] && demand.end() > steps[0]) {
        impatient.add(demand);
      }
    }
    Replay.requireFeasible(impatient, run.until());
    impatient.forEach(demand -> count.accept(replay.before(demand, run.until()).demand()));
    for (int i = 1; i < steps.length; i++) {
      changes[i] += changes[i - 1];
    }
    return Arrays.copyOf(changes, steps.length);
  }

  private static int firstFrom(long step, long[] steps) {
    int found = Arrays.binarySearch(steps, step);
    return found >= 0 ? found : -found - 1;
  }

  private static double[] utility(RunSnapshot run, long[] steps) {
    double[] totals = new double[steps.length];
    double total = 0;
    long step = run.from();
    for (int i = 0; i < steps.length; i++) {
      for (; step < Math.min(steps[i], run.until()); step++) {
        total += run.pickAt(step).gain();
      }
      totals[i] = total;
    }
    return totals;
  }
}
