package dev.setlist.policy.stream;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.ranking.RankingProblem;
import java.util.Optional;

/** Finds the policy of an item-arriving run. */
public final class StreamPolicies {
  /** One policy. */
  public record Entry(StreamPolicyType type) {
    public StreamPolicy create(RankingProblem problem) {
      return type.create(problem);
    }

    public double factor(Scenario scenario) {
      return type.factor(scenario).orElse(Double.POSITIVE_INFINITY);
    }
  }

  private StreamPolicies() {}

  public static Optional<Entry> find(String name) {
    return Optional.of(
        new Entry((StreamPolicyType) Policies.requireKnown(name, Model.ITEM_ARRIVING)));
  }
}
