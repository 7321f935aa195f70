package dev.setlist.model;

import org.jspecify.annotations.Nullable;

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
 * @param spans if not null, the items start only within these, and the period is not used
 */
public record Hours(String by, String group, int from, int until, int every, @Nullable Spans spans) implements AnyConstraint, OpenTimes {
  public Hours {
    requireNonNull(by);
    requireNonNull(group);
    Limits.check("from", from, 0, Limits.STEPS);
    Limits.check("until", until, 0, Limits.STEPS);
    Limits.check("every", every, 1, Limits.STEPS);
  }

  public Hours(String by, String group, int from, int until, int every) {
    this(by, group, from, until, every, null);
  }

  public Hours(String by, String group, Spans spans) {
    this(by, group, 0, 0, 1, spans);
  }

  @Override
  public boolean appliesTo(Item item) {
    return item.isIn(by, group);
  }

  @Override
  public boolean isOpenAt(long step) {
    if (spans != null) { return spans.contains(step); }
long now = step % every;
    return from <= until ? from <= now && now < until : now >= from || now < until;
  }

  @Override
  public long nextOpen(long step) {
    if (spans != null) { return spans.nextInside(step); }
long period = step - step % every;
    return LongStream.of(step, period + from, period + every, period + every + from)
        .filter(next -> next >= step && isOpenAt(next))
        .min()
        .orElse(Long.MAX_VALUE);
  }
}
