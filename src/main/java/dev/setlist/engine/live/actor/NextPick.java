package dev.setlist.engine.live.actor;

import static java.util.Objects.requireNonNull;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.spi.ConstraintType;
import dev.setlist.spi.Phrases;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a request for the next pick is met.
 *
 * @param steps how many steps to decide; the reply is the pick of the last
 * @param picks the reply if there is no step to decide
 */
record NextPick(long steps, List<Pick> picks) {
  /** A pick that the player missed is still good for this long. */
  private static final double FRESH_SECONDS = 10;

  /** Refuses a time that the run cannot follow. */
  static void check(Scenario scenario, long step, PlayerTime time) {
    if (ConstraintTypes.ask(scenario.allConstraints(), ConstraintType::startSteps).isEmpty()) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "at: only a run with the constraint {type: cues} follows a player's time");
    }
    if (stepAt(scenario, time) > step + Limits.STEPS) {
      throw new BadInputException(
          Phrases.format(
              "at: is more than %,d steps after the run's time, %s; give seconds since 1970",
              Limits.STEPS, scenario.clock().orElseThrow().timeOf(step)));
    }
  }

  /**
   * @param step the next step to decide
   * @param last the latest pick that placed an item
   * @param time null to go by the duration of the last item
   */
  static NextPick of(Scenario scenario, long step, @Nullable Pick last, @Nullable PlayerTime time) {
    if (time == null) {
      long free = last == null ? 0 : last.step() + requireNonNull(last.item()).duration();
      return new NextPick(Math.max(0, free - step) + 1, List.of());
    }
    long wanted = stepAt(scenario, time);
    if (last != null && isMissed(scenario, last, wanted, time.after())) {
      return new NextPick(0, List.of(last));
    }
    // A time that has passed takes no step, so no number of retries can put the run ahead.
    return new NextPick(Math.max(0, wanted - step + 1), List.of());
  }

  /** Whether the player has not played this pick, and still should. */
  private static boolean isMissed(Scenario scenario, Pick pick, long now, @Nullable Long received) {
    if (received == null) {
      return pick.step() >= now;
    }
    String item = requireNonNull(pick.item()).id();
    return received < pick.step()
        && (scenario.clock().orElseThrow().seconds(now - pick.step()) <= FRESH_SECONDS
            || scenario.pinnedItems().contains(item));
  }

  private static long stepAt(Scenario scenario, PlayerTime time) {
    StepClock clock = scenario.clock().orElse(null);
    Instant start = clock == null ? null : clock.startInstant().orElse(null);
    if (clock == null || start == null) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "at: the scenario needs stepSeconds, and a start with a time zone, such as"
              + " 2026-03-02T06:00Z");
    }
    return (long)
        Math.floor((time.at() - (double) start.toEpochMilli() / 1000) / clock.stepSeconds());
  }
}
