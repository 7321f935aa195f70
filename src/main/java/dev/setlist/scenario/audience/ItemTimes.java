package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * When generated items become available, and for how long.
 *
 * @param perStep infinite if all are available from step 0
 * @param lifetime null if they never expire
 */
record ItemTimes(double perStep, @Nullable Distribution lifetime) {
  static final double MIN_RATE = 1e-6;
  static final double MAX_RATE = 1e7;

  static ItemTimes read(Node audience, StepParser steps) {
    Node lifetime = audience.get("itemLifetime");
    return new ItemTimes(
        audience.get("itemsPerStep").numberOr(Double.POSITIVE_INFINITY, MIN_RATE, MAX_RATE),
        lifetime.isNull() ? null : Distribution.ofSteps(lifetime, 1, Limits.STEPS, steps));
  }

  /**
   * @param index how many items come before this one
   */
  Item apply(Item item, long index, SplittableRandom random) {
    long from = (long) ((double) index / perStep);
    Item available = from == 0 ? item : item.availableFrom(from);
    return lifetime == null ? available : available.availableUntil(from + lifetime.draw(random));
  }
}
