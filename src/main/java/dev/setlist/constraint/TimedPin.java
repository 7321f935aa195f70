package dev.setlist.constraint;

import dev.setlist.model.DueTimes;
import dev.setlist.model.Pin;
import dev.setlist.model.Spans;
import org.jspecify.annotations.Nullable;

/**
 * A pin with all its fields. A {@link Pin} has only the first three.
 *
 * @param steps if not null, it falls due as each of these starts, and not by {@code at} and {@code
 *     every}
 * @param late see {@link DueTimes#late}
 */
public record TimedPin(String item, long at, int every, @Nullable Spans steps, long late)
    implements DueTimes {
  TimedPin(String item, long at, int every) {
    this(item, at, every, null, Long.MAX_VALUE);
  }

  TimedPin(String item, Spans steps) {
    this(item, 0, 0, steps, Long.MAX_VALUE);
  }

  static TimedPin of(DueTimes either) {
    return either instanceof Pin pin
        ? new TimedPin(pin.item(), pin.at(), pin.every())
        : (TimedPin) either;
  }

  TimedPin withLate(long most) {
    return new TimedPin(item, at, every, steps, most);
  }

  /** The same as a {@link Pin}, if that can say it. */
  DueTimes simplest() {
    return steps == null && late == Long.MAX_VALUE ? new Pin(item, at, every) : this;
  }

  @Override
  public long nextDue(long step) {
    return steps == null ? new Pin(item, at, every).nextDue(step) : steps.nextStart(step);
  }
}
