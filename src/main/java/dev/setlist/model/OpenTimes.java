package dev.setlist.model;

/** A constraint that lets some items start only at certain steps, whatever was placed before. */
public interface OpenTimes extends AnyConstraint {
  boolean appliesTo(Item item);

  /** The first step from this one on at which they may start, or {@link Long#MAX_VALUE}. */
  long nextOpen(long step);

  default boolean isOpenAt(long step) {
    return nextOpen(step) == step;
  }
}
