package dev.setlist.server.review;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.BarringRule;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;

/** Puts a run's state, rules and policies into words. */
final class RunText {
  private RunText() {}

  static String unfinished(RunSnapshot run) {
    String reached =
        run.isRanking()
            ? "after " + Figures.count(run.status().step(), "item")
            : "up to " + new Phrases(run.scenario()).time(run.until());
    return "The run "
        + (run.status().state() == Status.State.FAILED ? "failed" : "is unfinished")
        + ". This is its result "
        + reached
        + ".";
  }

  static String policy(String name) {
    return name.equals(Answer.PLAYLIST) ? "your playlist" : name;
  }

  /** The scenario as one policy of the run had it. Posted demands may have hidden their tastes. */
  static Scenario asRun(Scenario scenario, Status.PolicyStatus racer) {
    return (racer.hidesTastes() ? scenario.hidingTastes() : scenario).withPolicy(racer.policy());
  }

  /** Each of the scenario's rules. */
  static List<String> rules(RunSnapshot run) {
    Scenario scenario = run.scenario();
    List<String> rules = new ArrayList<>();
    Phrases phrases = new Phrases(scenario, id -> labelOf(id, run));
    for (AnyConstraint constraint : scenario.allConstraints()) {
      rules.add(ConstraintTypes.of(constraint).sentence(constraint, phrases));
    }
    if (!scenario.repeats() && !run.isRanking()) {
      rules.add(BarringRule.NO_REPEATS.sentence());
    }
    return rules;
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
