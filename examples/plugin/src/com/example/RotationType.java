package com.example;

import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.OnlinePolicyType;
import dev.setlist.policy.online.PolicyView;

/** A policy that takes the best item, then the second best, then the third, and starts again. */
public final class RotationType implements OnlinePolicyType {
  private static final int CHOICES = 3;

  @Override
  public String name() {
    return "rotation";
  }

  @Override
  public String summary() {
    return "takes the best, second best and third best item in turn";
  }

  /** This policy has no state. One that has state also implements save and restore. */
  @Override
  public OnlinePolicy create(PolicyView start) {
    return run -> {
      int[] best = run.best(CHOICES);
      return best.length == 0 ? OnlinePolicy.NONE : best[(int) (run.step() % best.length)];
    };
  }
}
