package dev.setlist.policy.ranking;

import dev.setlist.model.Model;
import dev.setlist.spi.PolicyType;
import java.util.OptionalInt;

/** A policy for arriving items. Register it as a {@link PolicyType}. */
public interface StreamPolicyType extends PolicyType {
  /** Creates the policy for one run. */
  StreamPolicy create(RankingProblem problem);

  @Override
  default Model model() {
    return Model.ITEM_ARRIVING;
  }

  /** The maximum number of items that the policy holds, if that depends on the slots alone. */
  default OptionalInt maxHeld(int slots) {
    return OptionalInt.empty();
  }

  /** Whether the policy reads the whole stream before it ranks. */
  default boolean isOffline() {
    return false;
  }
}
