package dev.setlist.policy.pool;

import dev.setlist.model.ArrivalOrder.Event;
import dev.setlist.model.ArrivalOrder.Late;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Repeats the order of a live run, in which a pool learned of some events only after some items of
 * their step. It holds each such event back until as many items have arrived.
 */
final class LateEvents {
  private record Key(long step, Event event, String of) {
    static Key of(Late late) {
      return new Key(late.step(), late.event(), late.of());
    }
  }

  private final Deque<Late> coming;
  private final Set<Key> keys = new HashSet<>();
  private final Map<Key, Runnable> heldBack = new HashMap<>();

  LateEvents(List<Late> recorded) {
    coming = new ArrayDeque<>(recorded);
    recorded.forEach(late -> keys.add(Key.of(late)));
  }

  boolean isLate(long step, Event event, String of) {
    return !keys.isEmpty() && keys.contains(new Key(step, event, of));
  }

  /** Applies the event now, or holds it back if it was late. */
  void apply(long step, Event event, String of, Runnable effect) {
    if (isLate(step, event, of)) {
      heldBack.put(new Key(step, event, of), effect);
    } else {
      effect.run();
    }
  }

  /** Applies the events of this and earlier steps that came before any more items arrived. */
  void release(long step, long itemsArrived) {
    while (!coming.isEmpty()
        && (coming.element().step() < step
            || (coming.element().step() == step
                && coming.element().afterItems() <= itemsArrived))) {
      Runnable effect = heldBack.remove(Key.of(coming.remove()));
      if (effect != null) {
        effect.run();
      }
    }
  }
}
