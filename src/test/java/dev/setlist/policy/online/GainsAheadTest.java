package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** What the board keeps for plans must equal what its offers say, however it came about. */
class GainsAheadTest {
  private static final int ITEMS = 6;
  private static final int REACH = 8;

  /** The open offers in order of arrival, with their gains by item. */
  private final Map<OpenOffer, double[]> model = new LinkedHashMap<>();

  @Property(seed = "1", tries = 100)
  void theSumsAreThoseOfTheOffersToTheLastBit(@ForAll long seed) {
    Random random = new Random(seed);
    model.clear();
    GainBoard board = new GainBoard(random.nextInt(ITEMS));
    int stepsPerReading = 1 + random.nextInt(10);
    for (int step = 0; step < 60; step++) {
      for (OpenOffer demand : List.copyOf(model.keySet())) {
        if (demand.budgetEnd == step || random.nextInt(20) == 0) {
          model.remove(demand);
          board.close(demand);
        } else if (random.nextInt(40) == 0) {
          change(board, demand, random);
          demand.waitFrom(step);
        }
      }
      for (int count = random.nextInt(6); count > 0; count--) {
        arrive(board, step, random);
      }
      for (int item = 0; item < ITEMS; item++) {
        if (random.nextInt(stepsPerReading) == 0) {
          double[] gains = new double[REACH];
          board.gainsAhead(item, step, gains);
          assertThat(gains).containsExactly(gainsAhead(item, step));
        }
      }
      assertWaits(board);
      int placed = random.nextInt(3 * ITEMS);
      if (placed < ITEMS) {
        board.place(placed, (demand, position, gain) -> {});
        model.values().forEach(gains -> gains[placed] = 0);
      }
    }
  }

  private void arrive(GainBoard board, int step, Random random) {
    OpenOffer demand =
        new OpenOffer(Demand.of("d", 1 + random.nextInt(2 * REACH), Likes.of()).arrivingAt(step));
    double[] gains = random.doubles(ITEMS).map(gain -> gain < 0.4 ? 0 : gain).toArray();
    model.put(demand, gains.clone());
    board.open(demand, new Gains(IntStream.range(0, ITEMS).toArray(), gains));
  }

  private void change(GainBoard board, OpenOffer demand, Random random) {
    int item = random.nextInt(ITEMS);
    double[] gains = model.get(demand);
    if (gains[item] > 0) {
      gains[item] *= random.nextInt(3) / 3.0;
      Gains changed = new Gains(new int[] {item}, new double[] {gains[item]});
      if (random.nextBoolean()) {
        board.update(demand, changed);
      } else {
        board.extend(demand, changed);
      }
    }
  }

  private double[] gainsAhead(int item, int step) {
    double[] sums = new double[REACH];
    model.forEach(
        (demand, gains) -> sums[(int) Math.min(REACH, demand.budgetEnd - step) - 1] += gains[item]);
    for (int ahead = REACH - 1; ahead > 0; ahead--) {
      sums[ahead - 1] += sums[ahead];
    }
    return sums;
  }

  private void assertWaits(GainBoard board) {
    List<List<Long>> waits = new ArrayList<>();
    board.forEachWait((arrival, since) -> waits.add(List.of(arrival, since)));
    assertThat(waits)
        .containsExactlyInAnyOrderElementsOf(
            model.keySet().stream()
                .map(demand -> List.of(demand.arrival, demand.waitingSince()))
                .toList());
  }
}
