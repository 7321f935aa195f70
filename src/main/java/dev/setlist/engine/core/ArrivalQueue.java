package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The demands that have not arrived: the admitted ones, and the next one from the source. */
final class ArrivalQueue {
  private final Iterator<Demand> source;
  private final Scenario scenario;
  private final StepListener listener;
  private final TreeMap<Long, Deque<Demand>> waiting = new TreeMap<>();

  /**
   * The ids of the demands that a replayed pool counted until after some items of their last step.
   */
  private final Set<String> leftLate;

  /** How many of the waiting demands see a step. The others do not keep the run going. */
  private long seeingAStep;

  ArrivalQueue(Iterator<Demand> source, Scenario scenario, StepListener listener) {
    this.scenario = scenario;
    this.source = source;
    this.listener = listener;
    leftLate =
        scenario.arrivalOrder().late().stream()
            .filter(late -> late.event() == ArrivalOrder.Event.DEPARTURE)
            .map(ArrivalOrder.Late::of)
            .collect(Collectors.toSet());
  }

  void add(Demand given) {
    Demand demand = scenario.withinLength(given);
    if (demand.end() > 0) {
      seeingAStep++;
    } else {
      listener.left(new Outcome(demand, 0, 0, null));
      if (!leftLate.contains(demand.id())) {
        return;
      }
    }
    waiting.computeIfAbsent(demand.arrival(), step -> new ArrayDeque<>(1)).add(demand);
  }

  /** Cancels a demand that leaves before it arrives. Returns false if it has already arrived. */
  boolean cancel(Demand leaving) {
    Deque<Demand> queue = waiting.get(leaving.arrival());
    if (queue == null
        || !queue.removeIf(demand -> demand.id().equals(leaving.id()) && demand.end() > 0)) {
      return false;
    }
    if (queue.isEmpty()) {
      waiting.remove(leaving.arrival());
    }
    seeingAStep--;
    add(leaving);
    return true;
  }

  /** The step of the next arrival, or {@link Long#MAX_VALUE}. */
  long nextStep() {
    return isEmpty() && waiting.isEmpty() ? Long.MAX_VALUE : waiting.firstKey();
  }

  /** Removes the next demand, which must arrive at this step. */
  Demand take(long step) {
    Deque<Demand> first = requireNonNull(waiting.firstEntry()).getValue();
    Demand due = first.remove();
    if (first.isEmpty()) {
      waiting.pollFirstEntry();
    }
    if (due.arrival() < step) {
      throw new BadInputException(
          "the demand " + Spelling.quote(due.id()) + " is not in order of arrival");
    }
    seeingAStep -= due.end() > 0 ? 1 : 0;
    return due;
  }

  /** The demands that arrive at this step and have no actor yet. */
  Collection<Demand> waitingFor(long step) {
    Deque<Demand> queue = waiting.get(step);
    return queue == null ? List.of() : queue;
  }

  /** The queued demands that see a step, in order of arrival. */
  Stream<Demand> waiting() {
    return waiting.values().stream().flatMap(Deque::stream).filter(demand -> demand.end() > 0);
  }

  /** Whether no demand that sees a step is left. */
  boolean isEmpty() {
    while (seeingAStep == 0 && source.hasNext()) {
      add(source.next());
    }
    return seeingAStep == 0;
  }
}
