package dev.setlist.policy.online;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.spi.PolicyType;

/** A policy for arriving demands. Register it as a {@link PolicyType}. */
public interface OnlinePolicyType extends PolicyType {
  /** Creates the policy for one run. */
  OnlinePolicy create(PolicyView run);

  @Override
  default Model model() {
    return Model.FUNCTION_ARRIVING;
  }

  /** Whether the policy needs the whole audience in advance. An open run refuses such a policy. */
  default boolean needsAudience() {
    return false;
  }

  /**
   * What a built-in policy may know in advance. A plug-in gets no more than the audience as told.
   */
  default Foresight foresight() {
    return needsAudience() ? Foresight.AUDIENCE : Foresight.NONE;
  }

  /** Writes what the policy learns in advance into the scenario, so that a part of it replays. */
  default Scenario withPriorKnowledge(Scenario scenario) {
    return scenario;
  }
}
