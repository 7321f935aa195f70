package dev.setlist.engine.live;

import dev.setlist.engine.core.CoordinatorProtocol;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.pool.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The items that clients have posted to a function-arriving run, or deleted from it. It collects
 * the commands that tell the coordinators of those changes.
 */
abstract sealed class ItemRegistry permits CatalogRegistry, PoolRegistry {
  /** The item with this number was deleted at this step. */
  record Deletion(long number, long step) {}

  final Scenario scenario;
  final List<Deletion> deletions = new ArrayList<>();
  long accepted;

  ItemRegistry(Scenario scenario) {
    this.scenario = scenario;
  }

  static ItemRegistry create(RunSetup setup, DemandRunState.@Nullable Saved saved) {
    Scenario scenario = setup.scenarios().get(0);
    if (scenario.pool().isPresent()) {
      return new PoolRegistry(
          setup.scenarios(),
          setup.limits().demandsKept(),
          setup.open(),
          saved == null ? null : saved.pool());
    }
    CatalogRegistry registry = new CatalogRegistry(scenario);
    if (saved != null) {
      registry.restore(saved.catalog(), saved.items());
    }
    return registry;
  }

  /**
   * The items of this id that are in the catalog at this step.
   *
   * @throws Refusal if the id cannot be posted again
   */
  abstract List<Item> find(String id, long step);

  /** How many items count against the limit on a run's catalog. */
  abstract int size();

  /** Adds an item that has passed its checks, and has its first step. */
  abstract void add(Item item, long step);

  /** Makes the item expire at this step. Returns false if it was deleted before. */
  abstract boolean delete(String id, long step);

  abstract List<CoordinatorProtocol.Command> takeCommands();

  /** Applies what one policy's pool has done. */
  void apply(int policy, Pool.Report report) {}

  /** Call it when all policies have reached this step. */
  void reached(long step) {}

  /** Drops what only the explicit scenario needs, because the run can no longer give that. */
  void forgetHistory() {}

  /** Gives a scenario all of the run's items so far, on any thread. Empty if some are forgotten. */
  abstract Optional<UnaryOperator<Scenario>> snapshot();

  /** About how many items a checkpoint would hold. */
  abstract long records();

  abstract long bytes();

  static Refusal unknown(String id) {
    return new Refusal(Refusal.Kind.MISSING, "the run holds no item " + Spelling.quote(id));
  }
}
