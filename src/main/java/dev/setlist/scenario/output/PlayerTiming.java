package dev.setlist.scenario.output;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.DriftRule;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds how a player, which knows no silence and takes true lengths, strays from a schedule. */
public final class PlayerTiming {
  private final Scenario scenario;
  private long freeFrom;
  private long silentSteps;
  private long driftMillis;
  private long mostBehind;
  private long mostAhead;

  PlayerTiming(Scenario scenario) {
    this.scenario = scenario;
  }

  /** What to know before playing these picks as a file that starts at this step. */
  public static List<String> warnings(Scenario scenario, long from, Iterable<Pick> picks) {
    PlayerTiming timing = new PlayerTiming(scenario);
    timing.freeFrom = from;
    picks.forEach(timing::add);
    return timing.warnings();
  }

  /** Call it in order. Steps at which nothing starts may be left out. */
  void add(Pick pick) {
    Item item = pick.item();
    silentSteps += Math.max(0, pick.step() + (item == null ? 1 : 0) - freeFrom);
    if (item == null) {
      freeFrom = Math.max(freeFrom, pick.step() + 1);
      return;
    }
    freeFrom = pick.step() + item.duration();
    mostBehind = Math.max(mostBehind, driftMillis);
    mostAhead = Math.max(mostAhead, -driftMillis);
    driftMillis += scenario.clock().map(clock -> clock.excessMillis(item)).orElse(0L);
  }

  /** Each continues a sentence whose subject is the file. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    StepClock clock = scenario.clock().orElse(null);
    if (silentSteps > 0) {
      warnings.add(
          Phrases.format(
                  "leaves out %,d silent step%s, so a player reaches later items early",
                  silentSteps, silentSteps == 1 ? "" : "s")
              + (clock == null
                  ? ""
                  : ": by "
                      + Phrases.ofSeconds(clock.seconds(silentSteps))
                      + " at the end. Gaps and times will not hold. To fill the silence, use the"
                      + " rules no-silence and true-lengths, and add short items"));
    }
    Optional<DriftRule> rule = ConstraintTypes.drift(scenario);
    if (clock != null
        && (mostAhead >= 1000 || mostBehind > rule.map(DriftRule::marginMillis).orElse(999L))) {
      warnings.add(
          Phrases.format(
              "runs up to %s %s the schedule by the tracks' true lengths, so gaps and times may not"
                  + " hold. %s",
              Phrases.ofSeconds((double) (mostAhead >= 1000 ? mostAhead : mostBehind) / 1000),
              mostAhead >= 1000 ? "ahead of" : "behind",
              rule.isPresent()
                  ? "The policy had too little choice to make the rounding errors cancel"
                  : "Use stepSeconds: 1 and the rule true-lengths"));
    }
    return warnings;
  }
}
