package dev.setlist.engine.live.admission;

import dev.setlist.engine.core.AudienceProtocol;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.pool.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The items that clients have posted to a function-arriving run, or deleted from it. It collects
 * the commands that tell the audiences of those changes.
 */
public abstract sealed class ItemRegistry permits CatalogRegistry, PoolRegistry {
  /** The item with this number was deleted at this step. */
  record Deletion(long number, long step) {}

  final Scenario scenario;
  final List<Deletion> deletions = new ArrayList<>();
  long accepted;

  ItemRegistry(Scenario scenario) {
    this.scenario = scenario;
  }

  /** How many items have been posted. */
  public final long accepted() {
    return accepted;
  }

  /**
   * The items of this id that are in the catalog at this step.
   *
   * @throws Refusal if the id cannot be posted again
   */
  abstract List<Item> find(String id, long step);

  /** How many items count against the limit on a run's catalog. */
  public abstract int size();

  /** Adds an item that has passed its checks, and has its first step. */
  public abstract void add(Item item, long step);

  /** Makes the item expire at this step. Returns false if it was deleted before. */
  public abstract boolean delete(String id, long step);

  public abstract List<AudienceProtocol.Command> takeCommands();

  /** Applies what one policy's pool has done. */
  public void apply(int policy, Pool.Report report) {}

  /** Call it when all policies have reached this step. */
  public void reached(long step) {}

  /** Drops what only the explicit scenario needs, because the run can no longer give that. */
  public void forgetHistory() {}

  /** A copy of all of the run's items so far. Empty if some are forgotten. */
  public abstract Optional<RunArrivals.Items> snapshot();

  /** About how many items a checkpoint would hold. */
  public abstract long records();

  public abstract long bytes();

  static Refusal unknown(String id) {
    return new Refusal(Refusal.Kind.MISSING, "the run holds no item " + Spelling.quote(id));
  }
}
