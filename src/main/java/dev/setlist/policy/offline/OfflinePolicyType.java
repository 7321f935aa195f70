package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.spi.AbstractExtension;
import java.util.function.Function;

/** A policy that holds the whole stream, and then ranks it with a {@link Solver}. */
abstract class OfflinePolicyType extends AbstractExtension implements StreamPolicyType {
  private final Function<RankingProblem, Solver> solver;

  OfflinePolicyType(String name, String summary, Function<RankingProblem, Solver> solver) {
    super(name, summary);
    this.solver = solver;
  }

  @Override
  public StreamPolicy create(RankingProblem problem) {
    return new OfflineAdapter(problem, solver.apply(problem));
  }

  @Override
  public boolean isOffline() {
    return true;
  }
}
