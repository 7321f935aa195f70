package dev.setlist.ladder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Outcome;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.model.Visit;
import dev.setlist.testing.GeneratedLog;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalTest {
  private static final int AUDIENCES = 300;
  private static final List<Item> OTHER_LIST = loop("i0", "i1", "i2");
  private static final List<Item> TODAY = loop("i0", "i3", "i1", "i6");

  private static List<Item> loop(String... ids) {
    return IntStream.range(0, 7 * GeneratedLog.STEPS_A_DAY)
        .mapToObj(step -> Item.of(ids[step % ids.length]))
        .toList();
  }

  /** The true gain is that over all the audiences together. One day's visits are people. */
  @ParameterizedTest
  @CsvSource({"7, 60, 0", "7, 60, 0.7", "1, 400, 0"})
  void anIntervalHoldsTheTrueGainAbout95TimesIn100(int days, int users, double dayEffect) {
    List<Ladder.Interval> intervals = new ArrayList<>();
    double[] sums = new double[2];
    for (int seed = 0; seed < AUDIENCES; seed++) {
      Scenario scenario = scenario(GeneratedLog.draw(seed, users, days, dayEffect), days > 1);
      ScoredAudience audience = new ScoredAudience(scenario);
      List<ScoredAudience.Totals> totals = List.of(audience.newTotals(), audience.newTotals());
      for (Demand demand : scenario.demands()) {
        for (int list = 0; list < 2; list++) {
          Outcome outcome = Visit.of(demand, list == 0 ? OTHER_LIST : TODAY).outcome();
          totals.get(list).left(outcome);
          sums[list] += outcome.utility();
        }
      }
      intervals.add(audience.interval(totals.get(0), totals.get(1)).orElseThrow());
    }
    double gain = sums[0] / sums[1] - 1;

    long covering =
        intervals.stream().filter(each -> each.low() <= gain && gain <= each.high()).count();
    assertThat((double) covering / AUDIENCES).isBetween(0.92, 0.99);
    assertThat(intervals.stream().map(Ladder.Interval::resampled).distinct())
        .containsExactlyInAnyOrderElementsOf(
            days > 1 ? List.of("days", "users") : List.of("people"));
  }

  private static Scenario scenario(List<GeneratedLog.Visit> visits, boolean isLog) {
    Scenario.Builder builder =
        Scenario.builder(Model.FUNCTION_ARRIVING).clock(StepClock.of(GeneratedLog.STEP_SECONDS));
    for (GeneratedLog.Visit visit : visits) {
      String id = "u" + visit.user() + (isLog ? "#" + visit.start() : "");
      Likes likes = new Likes(visit.items().stream().distinct().toList());
      builder.demand(Demand.of(id, visit.items().size(), likes).arrivingAt(visit.start()));
    }
    return builder.build();
  }

  /** Without the fifth unit the ratio is 1, and without any other 2. Student's t is 2.776. */
  @Test
  void aSmallCaseMatchesTheFormula() {
    Jackknife estimate =
        Jackknife.of(new double[] {1, 1, 1, 1, 5}, new double[] {1, 1, 1, 1, 1}).orElseThrow();

    assertThat(estimate.highGain()).isCloseTo(1.8 * Math.pow(2, 0.8 * 2.776445) - 1, within(1e-5));
  }

  @Test
  void thereIsNoIntervalFromFewUnitsOrEqualRatiosOrOneUnitAlone() {
    double[] rising = {1, 2, 3, 4, 5};

    assertThat(Jackknife.of(new double[] {1, 2, 3, 4}, new double[] {4, 3, 2, 1})).isEmpty();
    assertThat(Jackknife.of(rising, new double[] {3, 6, 9, 12, 15})).isEmpty();
    assertThat(Jackknife.of(rising, new double[] {0, 0, 1, 0, 0})).isEmpty();
  }
}
