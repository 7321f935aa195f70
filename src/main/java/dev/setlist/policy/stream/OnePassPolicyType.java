package dev.setlist.policy.stream;

import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.spi.AbstractExtension;
import java.util.OptionalInt;
import java.util.function.Function;

/** A policy that ranks as the items arrive. By default it holds the ranking and one item more. */
abstract class OnePassPolicyType extends AbstractExtension implements StreamPolicyType {
  private final Function<RankingProblem, StreamPolicy> policy;

  OnePassPolicyType(String name, String summary, Function<RankingProblem, StreamPolicy> policy) {
    super(name, summary);
    this.policy = policy;
  }

  @Override
  public StreamPolicy create(RankingProblem problem) {
    return policy.apply(problem);
  }

  @Override
  public OptionalInt maxHeld(int slots) {
    return OptionalInt.of(slots + 1);
  }
}
