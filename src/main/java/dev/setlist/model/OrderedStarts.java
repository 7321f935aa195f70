package dev.setlist.model;

/** A constraint on which item may be the first to start in a span, which the second, and so on. */
public interface OrderedStarts extends AnyConstraint {
  Spans spans();

  /** After so many starts the order begins again. */
  int period();

  /** Whether the item may take this position, which is below {@link #period}. */
  boolean fits(int position, Item item);
}
