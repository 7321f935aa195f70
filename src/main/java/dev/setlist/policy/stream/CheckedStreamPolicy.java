package dev.setlist.policy.stream;

import dev.setlist.model.Spelling;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.policy.ranking.StreamPolicyType;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that the rankings of a plug-in's policy are feasible. */
public final class CheckedStreamPolicy implements StreamPolicy {
  private final StreamPolicyType plugin;
  private final StreamPolicy policy;
  private final RankingProblem problem;

  public CheckedStreamPolicy(StreamPolicyType plugin, RankingProblem problem) {
    this.plugin = plugin;
    this.policy = plugin.create(problem);
    this.problem = problem;
  }

  @Override
  public void offer(IndexedItem arriving) {
    policy.offer(arriving);
  }

  @Override
  public int held() {
    return policy.held();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    return checked(policy.ranking());
  }

  @Override
  public List<@Nullable IndexedItem> finish() {
    return checked(policy.finish());
  }

  @Override
  public void save(SavedState saved) {
    policy.save(saved);
  }

  @Override
  public void restore(SavedItems saved) {
    policy.restore(saved);
  }

  private List<@Nullable IndexedItem> checked(List<@Nullable IndexedItem> ranking) {
    if (ranking.size() != problem.slots()) {
      throw new PluginException(
          plugin, "returned " + ranking.size() + " slots, not " + problem.slots());
    }
    Assignment assignment = new Assignment(problem);
    for (int slot = 0; slot < ranking.size(); slot++) {
      IndexedItem item = ranking.get(slot);
      if (item != null) {
        if (!assignment.admits(item.item())) {
          throw new PluginException(
              plugin,
              "placed " + Spelling.quote(item.item().id()) + " twice or against a constraint");
        }
        assignment.place(item, slot);
      }
    }
    return assignment.ranking();
  }
}
