package dev.setlist.utility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Utility;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.tracking.GainTrackers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;

/** Serves random items to a tracker, and compares all its gains with recomputed ones. */
final class TrackerCheck {
  private TrackerCheck() {}

  static void againstPlainValue(Utility utility, List<Item> items, Random random) {
    Catalog catalog = new Catalog();
    items.forEach(catalog::add);
    double weight = random.nextInt(4) * 0.7;
    GainTracker tracker =
        new GainTrackers(catalog).track(Demand.of("d", 4, utility).withWeight(weight));
    Gains offer = tracker.offer();
    List<Integer> offered = Arrays.stream(offer.keys()).boxed().toList();
    double[] gains = offer.values().clone();
    List<Item> served = new ArrayList<>();

    for (int round = 0; round < 2 * items.size(); round++) {
      for (int item = 0; item < items.size(); item++) {
        double tracked = offered.contains(item) ? gains[offered.indexOf(item)] : 0;
        double recomputed = weight * EveryUtilityTest.gain(utility, served, catalog.get(item));
        assertThat(tracked).isCloseTo(recomputed, within(1e-9));
        assertThat(tracked > 0)
            .as("an item that adds nothing is not on offer")
            .isEqualTo(recomputed > 1e-13);
      }
      assertThat(tracker.utility())
          .isCloseTo(weight * utility.value(new HashSet<>(served)), within(1e-9));
      int item = random.nextInt(items.size());
      served.add(catalog.get(item));
      int position = offered.indexOf(item);
      if (position >= 0 && gains[position] > 0) {
        Gains changes = tracker.serve(position);
        gains[position] = 0;
        for (int i = 0; i < changes.keys().length; i++) {
          gains[changes.keys()[i]] = changes.values()[i];
        }
      }
    }
  }
}
