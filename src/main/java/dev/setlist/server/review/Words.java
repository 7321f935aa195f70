package dev.setlist.server.review;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.constraint.TimeOfDay;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Constraint;
import dev.setlist.model.Hours;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.NoSilence;
import dev.setlist.model.Pick;
import dev.setlist.model.Pin;
import dev.setlist.model.Scenario;
import dev.setlist.model.StepClock;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.ConstraintType;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Puts a run's times, rules and policies into words. */
final class Words {
  static final String NO_REPEATS = "No item is played twice";

  private static final int QUOTA_LIMITS_SHOWN = 5;

  private Words() {}

  /** Such as {@code 45m} or {@code 3 steps}. */
  static String length(long steps, Scenario scenario) {
    return scenario
        .clock()
        .map(clock -> Figures.length(clock.seconds(steps)).replaceFirst(" 00[ms]$", ""))
        .orElseGet(
            () -> Figures.count(steps, scenario.model() == Model.ITEM_ARRIVING ? "slot" : "step"));
  }

  /** Such as {@code 2026-03-02 05:00:00} or {@code step 3}. */
  static String time(long step, Scenario scenario) {
    return scenario
        .clock()
        .map(clock -> clock.timeOf(step).replace('T', ' '))
        .orElseGet(() -> "step " + Figures.whole((double) step));
  }

  static String unfinished(RunSnapshot run) {
    String reached =
        run.isRanking()
            ? "after " + Figures.count(run.status().step(), "item")
            : "up to " + time(run.until(), run.scenario());
    return "The run "
        + (run.status().state() == Status.State.FAILED ? "failed" : "is unfinished")
        + ". This is its result "
        + reached
        + ".";
  }

  static String policy(String name) {
    return name.equals(Answer.PLAYLIST) ? "your playlist" : name;
  }

  /** Each of the scenario's rules. */
  static List<String> rules(RunSnapshot run) {
    Scenario scenario = run.scenario();
    List<String> rules = new ArrayList<>();
    scenario.allConstraints().forEach(constraint -> rules.add(rule(constraint, run)));
    if (!scenario.repeats() && !run.isRanking()) {
      rules.add(NO_REPEATS);
    }
    return rules;
  }

  static String rule(AnyConstraint constraint, RunSnapshot run) {
    Scenario scenario = run.scenario();
    if (constraint instanceof Constraint.Cooldown cooldown) {
      return "At least " + length(cooldown.steps(), scenario) + " between two plays of an item";
    } else if (constraint instanceof Constraint.Quota quota) {
      return quota(quota, scenario);
    } else if (constraint instanceof Hours hours) {
      return hours(hours, scenario);
    } else if (constraint instanceof Pin pin) {
      return labelOf(pin.item(), run)
          + " is pinned to "
          + time(pin.at(), scenario)
          + (pin.every() == 0
              ? ""
              : ", and every " + length(pin.every(), scenario) + " after that");
    } else if (constraint instanceof NoSilence) {
      return "No silence while any item is allowed";
    }
    ConstraintType<?> type = ConstraintTypes.of(constraint);
    return type.name() + ": " + type.summary();
  }

  private static String quota(Constraint.Quota quota, Scenario scenario) {
    List<String> limits =
        new TreeMap<>(quota.limits())
            .entrySet().stream()
                .limit(QUOTA_LIMITS_SHOWN)
                .map(limit -> limit.getValue() + " of " + limit.getKey())
                .toList();
    return (quota.max() >= Limits.STEPS ? "Limits by " : "At most " + quota.max() + " of each ")
        + quota.by()
        + (quota.window() == 0 ? "" : " in any " + length(quota.window(), scenario))
        + (limits.isEmpty()
            ? ""
            : " ("
                + String.join(", ", limits)
                + (quota.limits().size() > limits.size() ? ", …)" : ")"));
  }

  private static String hours(Hours hours, Scenario scenario) {
    String start = "Items whose " + hours.by() + " is " + hours.group() + " start only ";
    return scenario
        .clock()
        .filter(clock -> clock.seconds(hours.every()) == TimeOfDay.DAY_SECONDS)
        .map(
            clock ->
                start
                    + "from "
                    + timeOfDay(hours.from(), clock)
                    + " to "
                    + timeOfDay(hours.until(), clock))
        .orElseGet(
            () ->
                start
                    + "from "
                    + length(hours.from(), scenario)
                    + " to "
                    + length(hours.until(), scenario)
                    + " into every "
                    + length(hours.every(), scenario));
  }

  private static LocalTime timeOfDay(long step, StepClock clock) {
    return clock.startTimeOfDay().plusSeconds(Math.round(clock.seconds(step)));
  }

  /** Reads the label from the picks, because the catalog of an open run may be growing. */
  static String labelOf(String id, RunSnapshot run) {
    for (Pick pick : run.placed()) {
      if (RunSnapshot.itemOf(pick).id().equals(id)) {
        return RunSnapshot.itemOf(pick).label();
      }
    }
    return id;
  }
}
