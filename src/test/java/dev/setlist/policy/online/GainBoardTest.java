package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.setlist.model.Demand;
import dev.setlist.spi.Gains;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GainBoardTest {
  private static final int ITEMS = 40;

  @Property(seed = "1", tries = 200)
  void followsExactSumsThroughAnyMixOfMagnitudes(@ForAll long seed) {
    Random random = new Random(seed);
    int spread = List.of(0, 3, 80).get(random.nextInt(3));
    GainBoard board = new GainBoard(random.nextInt(ITEMS));
    Map<OpenOffer, Map<Integer, Double>> model = new LinkedHashMap<>();

    for (int round = 0; round < 100; round++) {
      int action = random.nextInt(5);
      if (action < 3) {
        double scale = Math.pow(10, random.nextInt(-spread, spread + 1));
        int[] items = random.ints(6, 0, ITEMS).distinct().toArray();
        double[] gains = random.doubles(items.length, 0.1 * scale, scale).toArray();
        Map<Integer, Double> offer = new HashMap<>();
        IntStream.range(0, items.length).forEach(i -> offer.put(items[i], gains[i]));
        OpenOffer account = new OpenOffer(Demand.of("d", 1, Likes.of()));
        model.put(account, offer);
        board.open(account, new Gains(items, gains));
      } else if (action == 3 && !model.isEmpty()) {
        OpenOffer account = new ArrayList<>(model.keySet()).get(random.nextInt(model.size()));
        model.remove(account);
        board.close(account);
      } else {
        int item = random.nextInt(ITEMS);
        List<OpenOffer> served = new ArrayList<>();
        board.place(item, (account, position, gain) -> served.add(account));
        assertThat(served)
            .isEqualTo(
                model.keySet().stream().filter(a -> model.get(a).containsKey(item)).toList());
        model.values().forEach(offer -> offer.remove(item));
      }
      double[] sums = new double[ITEMS];
      model.values().forEach(offer -> offer.forEach((item, gain) -> sums[item] += gain));
      double largest = Arrays.stream(sums).max().orElseThrow();
      int best = board.best(item -> true);
      assertThat(best == GainBoard.NONE ? 0 : sums[best])
          .isCloseTo(largest, withinPercentage(1e-10));
      assertThat(board.best(ITEMS, item -> true))
          .hasSize((int) Arrays.stream(sums).filter(sum -> sum > 0).count());
    }
    model.keySet().forEach(board::close);
    assertThat(board.best(item -> true)).isEqualTo(GainBoard.NONE);
  }

  @Test
  void anEntryThatOutlivesAllGenerationsServesNobodyElse() {
    GainBoard board = new GainBoard(2);
    OpenOffer stays = new OpenOffer(Demand.of("d", 1, Likes.of()));
    board.open(stays, new Gains(new int[] {0}, new double[] {1}));
    for (int visitor = 0; visitor <= 1 << 16; visitor++) {
      OpenOffer account = new OpenOffer(Demand.of("d", 1, Likes.of()));
      board.open(account, new Gains(new int[] {visitor == 0 ? 0 : 1}, new double[] {1}));
      if (visitor < 1 << 16) {
        board.close(account);
      }
    }
    List<OpenOffer> served = new ArrayList<>();

    board.place(0, (account, position, gain) -> served.add(account));

    assertThat(served).containsExactly(stays);
  }
}
