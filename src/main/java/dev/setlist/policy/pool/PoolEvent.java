package dev.setlist.policy.pool;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import java.util.List;

/** Something that a pool must know to value its items. */
public sealed interface PoolEvent {
  /** The demand will arrive. */
  record Expected(Demand demand) implements PoolEvent {}

  /** The demand has left, or will never arrive. It is as its outcome has it. */
  record Left(Demand demand) implements PoolEvent {}

  /** The item was placed, and the demands with these ids gained from it. */
  record Placed(long step, Item item, List<String> served) implements PoolEvent {}

  /** The item was posted, and arrives at its {@code from}. */
  record Posted(NumberedItem posted) implements PoolEvent {}

  /** The item was deleted, and expires at this step. */
  record Deleted(long step, NumberedItem deleted) implements PoolEvent {}
}
