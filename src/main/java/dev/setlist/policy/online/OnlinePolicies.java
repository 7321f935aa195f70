package dev.setlist.policy.online;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;

/** Creates the policy of a function-arriving run. */
public final class OnlinePolicies {
  private OnlinePolicies() {}

  public static OnlinePolicy create(Scenario scenario) {
    return ((OnlinePolicyType) Policies.requireKnown(scenario.policy(), Model.FUNCTION_ARRIVING))
        .create(scenario);
  }
}
