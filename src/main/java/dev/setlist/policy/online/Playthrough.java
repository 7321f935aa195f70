package dev.setlist.policy.online;

import dev.setlist.constraint.Shortfall;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import java.util.AbstractList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What starts at each step when a scenario's rules check some choices, with no audience. */
public final class Playthrough {
  /** Stands in for a policy. */
  @FunctionalInterface
  public interface Chooser {
    /** Returns an allowed item or {@link Rule#NONE}, for a step that nothing else takes. */
    int pick(int step, IntPredicate allowed);
  }

  private final Scenario scenario;

  private final int[] items;
  private final BitSet due = new BitSet();
  private final BitSet asked = new BitSet();
  private final boolean fillsSilence;
  private int silentSteps;

  /**
   * @param scenario has no pool
   */
  public Playthrough(Scenario scenario, int steps, Chooser chooser) {
    this(scenario, steps, chooser, false);
  }

  /** If {@code isSteered}, each choice is narrowed as for {@code plan}; see {@link Steering}. */
  public Playthrough(Scenario scenario, int steps, Chooser chooser, boolean isSteered) {
    this.scenario = scenario;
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
      due.set(step, rules.isForced());
      if (rules.isFilled()) {
        items[step] = Rule.NONE;
      } else {
        asked.set(step, !due.get(step));
        items[step] = due.get(step) ? rules.forced() : choose(rules, chooser, isSteered);
        silentSteps += items[step] == Rule.NONE ? 1 : 0;
      }
      rules.advance(items[step]);
    }
  }

  private static int choose(Rules rules, Chooser chooser, boolean isSteered) {
    int step = (int) rules.step();
    if (isSteered) {
      return new Steering(rules).choose(true, false, (among, isOwed) -> chooser.pick(step, among));
    }
    int item = chooser.pick(step, rules);
    return item == Rule.NONE ? rules.fill() : item;
  }

  /** The steps at which nothing plays. */
  public int silentSteps() {
    return silentSteps;
  }

  /** The starts that the minimums lack. */
  public long shortfall() {
    List<@Nullable Item> sequence =
        new AbstractList<>() {
          @Override
          public @Nullable Item get(int step) {
            return items[step] == Rule.NONE ? null : scenario.catalog().get(items[step]);
          }

          @Override
          public int size() {
            return items.length;
          }
        };
    return Shortfall.total(scenario, sequence, 0);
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
