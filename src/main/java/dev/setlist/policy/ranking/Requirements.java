package dev.setlist.policy.ranking;

import dev.setlist.model.Scenario;
import dev.setlist.utility.Modular;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** The properties of a scenario that the factors and objections of stream policies depend on. */
public final class Requirements {
  private Requirements() {}

  /** The p of the p-matroid that the constraints form, and at least 1. */
  public static int matroids(Scenario scenario) {
    return Math.max(1, scenario.allConstraints().size());
  }

  public static boolean isModular(Scenario scenario) {
    return StreamSupport.stream(scenario.demands().spliterator(), false)
        .allMatch(demand -> demand.utility() instanceof Modular);
  }

  /** Returns an objection unless every utility is modular. */
  public static Optional<String> modularUtilities(String policy, Scenario scenario) {
    return isModular(scenario)
        ? Optional.empty()
        : Optional.of(
            policy + " needs every utility to be likes or scores; use exchange or shortlist");
  }

  /** Returns an objection if the scenario has any constraint. */
  public static Optional<String> noConstraints(String policy, Scenario scenario) {
    if (scenario.allConstraints().isEmpty()) {
      return Optional.empty();
    }
    String other = isModular(scenario) ? "buyback" : "exchange";
    return Optional.of(policy + " cannot keep quotas; use " + other + " or shortlist");
  }
}
