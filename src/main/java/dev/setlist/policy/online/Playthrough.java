package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.Rule;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What starts at each step when a scenario's rules check some choices, with no audience. */
public final class Playthrough {
  /** Stands in for a policy. */
  @FunctionalInterface
  public interface Chooser {
    /** Returns an allowed item or {@link Rule#NONE}, for a step that nothing else takes. */
    int pick(int step, IntPredicate allowed);
  }

  private final int[] items;
  private final BitSet due = new BitSet();
  private final BitSet asked = new BitSet();
  private final boolean fillsSilence;

  /**
   * @param scenario has no pool
   */
  public Playthrough(Scenario scenario, int steps, Chooser chooser) {
    items = new int[steps];
    Rules rules = new Rules(scenario);
    fillsSilence = rules.fillsSilence();
    CatalogSchedule schedule = new CatalogSchedule(scenario.catalog());
    for (int step = 0; step < steps; step++) {
      if (schedule.hasChange(step)) {
        CatalogSchedule.Change change = schedule.take(step);
        IntStream.of(change.removed()).forEach(rules::itemRemoved);
        IntStream.of(change.added()).forEach(rules::itemAdded);
      }
      ForcingRule forcing = rules.due();
      due.set(step, forcing != null);
      if (rules.isFilled()) {
        items[step] = Rule.NONE;
      } else if (forcing != null) {
        items[step] = forcing.item();
      } else {
        asked.set(step);
        int item = chooser.pick(step, rules);
        items[step] = item == Rule.NONE ? rules.fill() : item;
      }
      rules.advance(items[step]);
    }
  }

  public int steps() {
    return items.length;
  }

  /** The item that starts at the step, or {@link Rule#NONE}. */
  public int itemAt(int step) {
    return items[step];
  }

  /** Whether a forced item was due at the step, so that nothing else could start. */
  public boolean isReserved(int step) {
    return due.get(step);
  }

  /** Whether a rule fills the steps that are left empty. */
  public boolean fillsSilence() {
    return fillsSilence;
  }

  /** The outcome of each choice, in order. Choosing these gives the same steps again. */
  public int[] choices() {
    return asked.stream().map(step -> items[step]).toArray();
  }
}
