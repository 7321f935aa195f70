package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;

/** A policy that holds the whole stream, and then ranks it with a {@link Solver}. */
public interface OfflinePolicyType extends StreamPolicyType {
  Solver solver(RankingProblem problem);

  @Override
  default StreamPolicy create(RankingProblem problem) {
    return new OfflineAdapter(problem, solver(problem));
  }

  @Override
  default boolean isOffline() {
    return true;
  }
}
