package dev.setlist.scenario.explicit;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.RequiredStarts;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spans;
import java.util.stream.StreamSupport;

/** Turns the calendars of a scenario's rules into lists of steps, which the explicit form needs. */
public final class RunLength {
  /** A policy looks ahead by at most so many items. */
  private static final int ITEMS_AHEAD = 64;

  private RunLength() {}

  /** The step at which the run ends at the latest. */
  public static long end(Scenario scenario, Iterable<Demand> demands) {
    return scenario.length().isPresent()
        ? scenario.length().getAsInt()
        : StreamSupport.stream(demands.spliterator(), false).mapToLong(Demand::end).max().orElse(0);
  }

  /**
   * Lists calendars that a run followed without end. They go on as far as a policy could look
   * ahead, so that the explicit form gives the same sequence.
   */
  static Scenario listCalendars(Scenario scenario, Iterable<Demand> demands) {
    if (!ConstraintTypes.followsCalendar(scenario)) {
      return scenario;
    }
    long longest = scenario.catalog().items().stream().mapToInt(Item::duration).max().orElse(1);
    long end = end(scenario, demands) + ITEMS_AHEAD * longest;
    long reach = end;
    for (RequiredStarts rule :
        ConstraintTypes.only(RequiredStarts.class, scenario.allConstraints())) {
      long next = rule.spans().nextStart(end);
      for (Spans.Span span :
          rule.spans().overlapping(end, (next == Spans.NEVER ? end : next) + 1)) {
        reach = Math.max(reach, Math.min(span.until(), end + Limits.STEPS));
      }
    }
    return ConstraintTypes.listedBefore(scenario, reach);
  }
}
