package dev.setlist.engine.live.protocol;

import dev.setlist.engine.core.CoordinatorProtocol;
import dev.setlist.engine.core.ExchangeStage;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The messages of a run's actor. */
public final class RunProtocol {
  private RunProtocol() {}

  public sealed interface Command {}

  /**
   * A request from the run's handle, whose callers are not actors. The future is only the reply's
   * slot. An ask would add a temporary actor and a timer to every posted demand, and a request for
   * steps has no sensible timeout.
   */
  public sealed interface Request extends Command {
    CompletableFuture<?> reply();
  }

  /** A batch of arrivals. Batches that wait together are admitted in one turn. */
  public sealed interface Post extends Request {
    int size();

    @Override
    CompletableFuture<Admission> reply();
  }

  /** Admits demands. If {@code allOrNone}, one refused demand refuses the whole batch. */
  public record PostDemands(
      List<Posted<Demand>> demands, boolean allOrNone, CompletableFuture<Admission> reply)
      implements Post {
    @Override
    public int size() {
      return demands.size();
    }
  }

  /** Ranks items, after all of the scenario's own items. */
  public record PostItems(List<Item> items, CompletableFuture<Admission> reply) implements Post {
    @Override
    public int size() {
      return items.size();
    }
  }

  /**
   * Adds items to a function-arriving run. If {@code allOrNone}, one refused item refuses the whole
   * batch.
   */
  public record PostCatalogItems(
      List<Posted<Item>> items, boolean allOrNone, CompletableFuture<Admission> reply)
      implements Post {
    @Override
    public int size() {
      return items.size();
    }
  }

  /** Makes an item expire at the next step. */
  public record DeleteItem(String itemId, CompletableFuture<Status> reply) implements Request {}

  /** Makes a demand leave at the next step. */
  public record Dismiss(String demandId, CompletableFuture<Status> reply) implements Request {}

  /**
   * Makes demands leave at the next step, and passes over those that are gone or unknown.
   *
   * @param except if true, these stay, and the other demands that stay until they are dismissed
   *     leave
   */
  public record Depart(List<String> demandIds, boolean except, CompletableFuture<Status> reply)
      implements Request {}

  /**
   * Decides steps up to and including the next at which an item can start, or the step of {@code
   * time}.
   */
  public record Next(@Nullable PlayerTime time, CompletableFuture<List<Pick>> reply)
      implements Request {}

  /**
   * Any other request, with an idempotency key.
   *
   * @param render turns the reply to {@code change} into the reply to keep. It runs on the actor's
   *     thread, since the result is stored with the change.
   */
  public record Keyed(
      RequestKey key,
      Request change,
      Function<Object, KeptReply> render,
      CompletableFuture<KeptReply> reply)
      implements Request {}

  /** Decides up to {@code count} steps, in slices between which other requests are served. */
  public record Step(long count, CompletableFuture<List<Pick>> reply) implements Request {}

  /** Changes each setting that is not null. */
  public record Control(
      @Nullable Boolean paused,
      @Nullable Clock clock,
      @Nullable Double arrivalRate,
      CompletableFuture<Status> reply)
      implements Request {}

  /** Closes the run to arrivals. The reply comes when the run is over. */
  public record Finish(CompletableFuture<Status> reply) implements Request {}

  /** Fails the run with this message, and keeps its results so far. */
  public record Abort(String reason, CompletableFuture<Status> reply) implements Request {}

  /** A request that changes nothing. */
  public sealed interface Query extends Request {}

  /** If {@code requireResumed}, the reply is a failure when the run failed during its replay. */
  public record GetStatus(boolean requireResumed, CompletableFuture<Status> reply)
      implements Query {}

  public record GetView(CompletableFuture<RunView> reply) implements Query {}

  public record GetResult(int policy, CompletableFuture<PolicyResult> reply) implements Query {}

  public record GetArrivals(CompletableFuture<RunArrivals> reply) implements Query {}

  /** Stops the actor after the current turn. It stores nothing more. */
  public enum Stop implements Command {
    INSTANCE
  }

  /** A reply from a worker, which is the coordinator or the stream stage of one policy. */
  public sealed interface WorkerReply extends Command {}

  public record FromCoordinator(CoordinatorProtocol.Reply reply) implements WorkerReply {}

  public record Ranked(int policy, ExchangeStage.Snapshot snapshot) implements WorkerReply {}

  public record WorkerFailed(Throwable cause) implements WorkerReply {}

  /** The journal has completed a commit. */
  public record Stored(boolean succeeded) implements Command {}

  /** A timer has fired: a step is due, or unstored entries have waited long enough. */
  public enum Tick implements Command {
    STEP,
    COMMIT
  }
}
