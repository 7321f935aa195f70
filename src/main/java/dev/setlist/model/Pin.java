package dev.setlist.model;

import org.jspecify.annotations.Nullable;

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
 * @param steps if not null, it falls due as each of these starts, and not by {@code at} and {@code every}
 * @param late see {@link DueTimes#late}
 */
public record Pin(String item, long at, int every, @Nullable Spans steps, long late) implements AnyConstraint, DueTimes {
  public Pin {
    requireNonNull(item);
    Limits.check("at", at, 0, Long.MAX_VALUE / 2);
    Limits.check("every", every, 0, Limits.STEPS);
    Limits.check("late", late, 0, Long.MAX_VALUE);
  }

  public Pin(String item, long at, int every) {
    this(item, at, every, null, Long.MAX_VALUE);
  }

  public Pin(String item, Spans steps) {
    this(item, 0, 0, steps, Long.MAX_VALUE);
  }

  /** Returns a copy that an item in progress may delay by at most so many steps. */
  public Pin withLate(long most) {
    return new Pin(item, at, every, steps, most);
  }

  @Override
  public long nextDue(long step) {
    if (steps != null) { return steps.nextStart(step); }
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
