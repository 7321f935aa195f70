package dev.setlist.policy.pool;

import dev.setlist.model.Item;
import java.util.List;

/** Something that a pool must know to value its items. */
public sealed interface PoolEvent {
  /** The demand arrives at the next step. */
  record Arrived(PoolGains demand) implements PoolEvent {}

  /** The demand is gone from this step on. */
  record Left(long step, String id) implements PoolEvent {}

  /** The item was placed, and the demands that gained from it have reported anew. */
  record Placed(long step, Item item, List<PoolGains> served) implements PoolEvent {}

  /** The item was posted, and arrives at its {@code from}. */
  record Posted(NumberedItem posted) implements PoolEvent {}

  /** The item was deleted, and expires at this step. */
  record Deleted(long step, NumberedItem deleted) implements PoolEvent {}
}
