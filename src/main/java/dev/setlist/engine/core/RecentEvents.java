package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an observer has yet to hear of: the last pick, and who has left since its step. */
final class RecentEvents {
  /** Past this many departures between two picks, an observer must read all demands again. */
  static final int MAX_DEPARTURES = 100_000;

  /** The names are stored. */
  record Departure(long step, String id) {}

  /** The names are stored. */
  record Saved(Observation.@Nullable LastPick lastPick, List<Departure> departures) {}

  private final Deque<Departure> departures = new ArrayDeque<>();
  private Observation.@Nullable LastPick lastPick;

  void picked(long step, @Nullable Item item, boolean hasFeedback) {
    lastPick =
        new Observation.LastPick(
            step, item == null ? null : item.id(), hasFeedback ? List.of() : null);
    while (!departures.isEmpty() && departures.element().step() < step) {
      departures.remove();
    }
  }

  /** Call it after {@link #picked}, if the run has feedback. */
  void gained(List<String> ids) {
    lastPick = new Observation.LastPick(requireNonNull(lastPick).step(), lastPick.item(), ids);
  }

  void left(long step, String id) {
    departures.add(new Departure(step, id));
    if (departures.size() > MAX_DEPARTURES + 1) {
      departures.remove();
    }
  }

  Observation.@Nullable LastPick lastPick() {
    return lastPick;
  }

  /** Null if there has been no pick, or too many have left since. */
  @Nullable List<String> left() {
    return lastPick == null || departures.size() > MAX_DEPARTURES
        ? null
        : departures.stream().map(Departure::id).toList();
  }

  Saved save() {
    return new Saved(lastPick, List.copyOf(departures));
  }

  void restore(Saved saved) {
    lastPick = saved.lastPick();
    departures.addAll(saved.departures());
  }
}
