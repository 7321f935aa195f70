package dev.setlist.spi;

/** A rule that has an item placed at certain times, whatever the policy and other rules say. */
public interface ForcingRule extends Rule {
  /** The catalog index of the item. */
  int item();

  /** The step at which the item next falls due, or {@link Long#MAX_VALUE} if it never will. */
  long dueStep();

  /** Called when this rule has had its item placed. */
  void forced(long step);
}
