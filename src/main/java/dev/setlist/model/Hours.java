package dev.setlist.model;

import static java.util.Objects.requireNonNull;

import java.util.stream.LongStream;

/**
 * Lets the items of one group start only in a part of each period, such as a day.
 *
 * @param by the heading of the group, such as {@code rating}
 * @param from the first allowed step of each period
 * @param until the first step after that which is not allowed; the range wraps around if it is less
 *     than {@code from}
 * @param every the length of the period in steps
 */
public record Hours(String by, String group, int from, int until, int every)
    implements AnyConstraint, OpenTimes {
  public Hours {
    requireNonNull(by);
    requireNonNull(group);
    Limits.check("from", from, 0, Limits.STEPS);
    Limits.check("until", until, 0, Limits.STEPS);
    Limits.check("every", every, 1, Limits.STEPS);
  }

  @Override
  public boolean appliesTo(Item item) {
    return item.isIn(by, group);
  }

  @Override
  public boolean isOpenAt(long step) {
    long now = step % every;
    return from <= until ? from <= now && now < until : now >= from || now < until;
  }

  @Override
  public long nextOpen(long step) {
    long period = step - step % every;
    return LongStream.of(step, period + from, period + every, period + every + from)
        .filter(next -> next >= step && isOpenAt(next))
        .min()
        .orElse(Long.MAX_VALUE);
  }
}
