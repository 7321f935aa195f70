package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Places an item at fixed times, and at no others. Other constraints neither bar it nor count it.
 *
 * @param item the id of a listed item
 * @param at the step at which it first falls due
 * @param every the steps between the times at which it falls due, or 0 for only once
 */
public record Pin(String item, long at, int every) implements AnyConstraint, DueTimes {
  public Pin {
    requireNonNull(item);
    Limits.check("at", at, 0, Long.MAX_VALUE / 2);
    Limits.check("every", every, 0, Limits.STEPS);
  }

  @Override
  public long nextDue(long step) {
    if (step < at) {
      return at;
    }
    return every == 0 ? Long.MAX_VALUE : step + every - (step - at) % every;
  }

  static Set<String> itemsOf(List<AnyConstraint> constraints) {
    return constraints.stream()
        .filter(DueTimes.class::isInstance)
        .map(pin -> ((DueTimes) pin).item())
        .collect(Collectors.toUnmodifiableSet());
  }
}
