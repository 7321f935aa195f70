package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DepartureRatesTest {
  private static final double LEAVING = 0.05;
  private static final int[] TURNS = {0, 1, 3, 10, 20};

  /** Each step brings two demands. Each may leave by chance, and is served one time in five. */
  private static DepartureRates learn(int patience) {
    Random random = new Random(1);
    DepartureRates departures = new DepartureRates();
    GainBoard board = new GainBoard(0);
    List<OpenOffer> present = new ArrayList<>();
    for (long step = 0; step < 3000; step++) {
      for (OpenOffer demand : List.copyOf(present)) {
        if (random.nextDouble() < LEAVING || step - demand.waitingSince() >= patience) {
          departures.leftEarly(demand, step);
          board.close(demand);
          present.remove(demand);
        }
      }
      for (OpenOffer demand : List.of(arrivingAt(step), arrivingAt(step))) {
        departures.arrived(Integer.MAX_VALUE);
        board.open(demand, Gains.NONE);
        present.add(demand);
      }
      departures.endStep(board, step);
      for (OpenOffer demand : present) {
        demand.waitFrom(random.nextInt(5) == 0 ? step + 1 : demand.waitingSince());
      }
    }
    return departures;
  }

  private static OpenOffer arrivingAt(long step) {
    return new OpenOffer(Demand.withoutBudget("d", Likes.of()).arrivingAt(step));
  }

  private static double[] staying(DepartureRates departures) {
    double[] chances = new double[TURNS.length];
    new Attendance(departures, 0, TURNS, 0).spread(arrivingAt(0), 1, chances);
    return chances;
  }

  @Test
  void itLearnsASteadyChanceOfLeaving() {
    DepartureRates departures = learn(Integer.MAX_VALUE);
    assertThat(departures.showImpatience()).isFalse();
    double[] chances = staying(departures);
    for (int turn = 0; turn < TURNS.length; turn++) {
      assertThat(chances[turn]).isCloseTo(Math.pow(1 - LEAVING, TURNS[turn]), within(0.03));
    }
  }

  @Test
  void itLearnsAPatienceThatItIsNotTold() {
    DepartureRates departures = learn(5);
    assertThat(departures.showImpatience()).isTrue();
    assertThat(staying(departures))
        .containsExactly(new double[] {1, 0.95, 0.857, 0, 0}, within(0.05));
  }

  @Test
  void theRangesCoverEveryNumberOfStepsOnce() {
    for (int steps = 0; steps < 100_000; steps++) {
      int range = DepartureRates.range(steps);
      assertThat((long) steps).isBetween(DepartureRates.start(range), DepartureRates.end(range));
    }
  }
}
