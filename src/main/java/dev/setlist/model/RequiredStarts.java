package dev.setlist.model;

/** A constraint that asks for a number of starts in each span, as far as the others allow. */
public interface RequiredStarts extends AnyConstraint {
  Spans spans();

  boolean counts(Item item);

  int min();
}
