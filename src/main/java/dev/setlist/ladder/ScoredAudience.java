package dev.setlist.ladder;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Scenario;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The audience that a ladder is scored on, and the units of it that are resampled. */
final class ScoredAudience {
  private static final double DAY_SECONDS = 86_400;

  /** One way to divide the demands. Its units are numbered in order of appearance. */
  private record Division(String noun, Function<Demand, Object> key, Object2IntMap<Object> units) {
    Division(String noun, Function<Demand, Object> key) {
      this(noun, key, new Object2IntOpenHashMap<>());
    }
  }

  private final List<Division> divisions;
  private final boolean isLog;
  private long demands;

  ScoredAudience(Scenario scenario) {
    isLog = Ladders.isLog(scenario);
    if (isLog) {
      double stepSeconds = scenario.clock().orElseThrow().stepSeconds();
      divisions =
          List.of(
              new Division(
                  "days", visit -> (long) (stepSeconds * (double) visit.arrival() / DAY_SECONDS)),
              new Division("users", visit -> visit.id().replaceFirst("#\\d+$", "")));
    } else {
      divisions = List.of(new Division("people", Demand::id));
    }
    for (Demand demand : scenario.demands()) {
      demands++;
      divisions.forEach(by -> by.units.putIfAbsent(by.key.apply(demand), by.units.size()));
    }
  }

  boolean isLog() {
    return isLog;
  }

  /** Such as "945 people" or "15,351 visits on 7 days". */
  String inWords() {
    return isLog
        ? count(demands, "visit", "visits")
            + " on "
            + count(divisions.get(0).units.size(), "day", "days")
        : count(demands, "person", "people");
  }

  static String count(long count, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
  }

  /** One run's utility in each unit of each division. */
  final class Totals implements RunObserver {
    private final double[][] byUnit =
        divisions.stream().map(by -> new double[by.units.size()]).toArray(double[][]::new);

    @Override
    public void left(Outcome outcome) {
      for (int i = 0; i < byUnit.length; i++) {
        Division by = divisions.get(i);
        byUnit[i][by.units.getInt(by.key.apply(outcome.demand()))] += outcome.utility();
      }
    }
  }

  Totals newTotals() {
    return new Totals();
  }

  /**
   * The interval of a run's gain over another's. Of a log's two it is the wider, since resampling
   * users misses what differs between days, and resampling days what differs between users.
   */
  Optional<Ladder.Interval> interval(Totals run, Totals today) {
    List<Ladder.Interval> intervals = new ArrayList<>();
    for (int i = 0; i < divisions.size(); i++) {
      Division by = divisions.get(i);
      Jackknife.of(run.byUnit[i], today.byUnit[i])
          .ifPresent(estimate -> intervals.add(describe(estimate, by)));
    }
    return intervals.stream().max(Comparator.comparingDouble(each -> each.high() - each.low()));
  }

  private static Ladder.Interval describe(Jackknife estimate, Division by) {
    String text =
        String.format(
            Locale.ROOT,
            "%s to %s, from resampling the %,d %s",
            LadderText.signed(estimate.lowGain()),
            LadderText.signed(estimate.highGain()),
            by.units.size(),
            by.noun);
    return new Ladder.Interval(estimate.lowGain(), estimate.highGain(), by.noun, text);
  }
}
