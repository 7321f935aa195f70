package dev.setlist.engine.core;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Spelling;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The demands that have not arrived: the admitted ones, and the next one from the source. */
final class ArrivalQueue {
  private final Iterator<Demand> source;
  private final StepListener listener;
  private final TreeMap<Long, Deque<Demand>> waiting = new TreeMap<>();

  ArrivalQueue(Iterator<Demand> source, StepListener listener) {
    this.source = source;
    this.listener = listener;
  }

  /** The arrival step of the latest demand from the source. */
  private long drawnUpTo = -1;

  void add(Demand demand) {
    listener.expected(demand);
    restore(demand);
  }

  /** Draws all of the source's demands that arrive by this step. */
  void drawUpTo(long step) {
    while (drawnUpTo <= step && source.hasNext()) {
      draw();
    }
  }

  private void draw() {
    Demand demand = source.next();
    drawnUpTo = demand.arrival();
    add(demand);
  }

  /** Adds a demand that the listener already expects. */
  void restore(Demand demand) {
    if (demand.end() > 0) {
      waiting.computeIfAbsent(demand.arrival(), step -> new ArrayDeque<>()).add(demand);
    } else {
      // The demand sees no step, so it must not keep the run going until its arrival.
      listener.left(new Outcome(demand, 0, 0, null));
    }
  }

  /** Cancels a demand that leaves before it arrives. Returns false if it has already arrived. */
  boolean cancel(Demand leaving) {
    Deque<Demand> queue = waiting.get(leaving.arrival());
    if (queue == null || !queue.removeIf(demand -> demand.id().equals(leaving.id()))) {
      return false;
    }
    if (queue.isEmpty()) {
      waiting.remove(leaving.arrival());
    }
    restore(leaving);
    return true;
  }

  /** The next demand that arrives at this step, or null if there are no more. */
  @Nullable Demand takeDue(long step) {
    Map.Entry<Long, Deque<Demand>> first = isEmpty() ? null : waiting.firstEntry();
    if (first == null || first.getKey() > step) {
      return null;
    }
    Demand due = first.getValue().remove();
    if (first.getValue().isEmpty()) {
      waiting.pollFirstEntry();
    }
    if (due.arrival() < step) {
      throw new BadInputException(
          "the demand " + Spelling.quote(due.id()) + " is not in order of arrival");
    }
    return due;
  }

  /** The demands that arrive at this step and have no actor yet. */
  Collection<Demand> waitingFor(long step) {
    Deque<Demand> queue = waiting.get(step);
    return queue == null ? List.of() : queue;
  }

  /** All queued demands, in order of arrival. */
  List<Demand> waiting() {
    return waiting.values().stream().flatMap(Deque::stream).toList();
  }

  boolean isEmpty() {
    while (waiting.isEmpty() && source.hasNext()) {
      draw();
    }
    return waiting.isEmpty();
  }
}
