package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.PolicyType;
import dev.setlist.spi.Registry;

/** What a policy may read in {@link PolicyView#scenario} before the run. */
public enum Foresight {
  /** Nothing. */
  NONE,

  /** The whole catalog, and other draws of the audience. For built-in policies only. */
  OTHER_DRAWS,

  /** Who will come and when, each with the utility that policies are told. */
  AUDIENCE,

  /** Everything. For built-in policies only. */
  TRUTH;

  public static Foresight of(PolicyType type) {
    if (!(type instanceof OnlinePolicyType online)) {
      return TRUTH;
    }
    if (Registry.isPlugin(type)) {
      return online.needsAudience() ? AUDIENCE : NONE;
    }
    return online.foresight();
  }

  /** The scenario without what this foresight does not include. */
  public Scenario limit(Scenario scenario) {
    return switch (this) {
      case NONE -> scenario.withoutAudience().withOtherDraws(null);
      case OTHER_DRAWS -> scenario.withoutAudience();
      case AUDIENCE -> scenario.withoutTruth();
      case TRUTH -> scenario;
    };
  }
}
