package dev.setlist.constraint;

import dev.setlist.model.Hours;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Spans;

/** As {@link Hours}, with spans in place of a period. */
public record SpanHours(String by, String group, Spans spans) implements OpenTimes {
  @Override
  public boolean appliesTo(Item item) {
    return item.isIn(by, group);
  }

  @Override
  public boolean isOpenAt(long step) {
    return spans.contains(step);
  }

  @Override
  public long nextOpen(long step) {
    return spans.nextInside(step);
  }
}
