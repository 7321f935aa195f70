package dev.setlist.constraint;

import dev.setlist.model.FixedStarts;
import dev.setlist.model.Scenario;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads and makes the constraints that fix items to steps. */
public final class Locks {
  private Locks() {}

  /** The id that each locked step of the scenario starts. */
  public static NavigableMap<Long, String> of(Scenario scenario) {
    NavigableMap<Long, String> all = new TreeMap<>();
    ConstraintTypes.only(FixedStarts.class, scenario.allConstraints())
        .forEach(lock -> all.putAll(lock.picks()));
    return all;
  }

  public static FixedStarts fixing(NavigableMap<Long, String> picks) {
    return new Lock(picks);
  }
}
