package dev.setlist.engine.live.protocol;

import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What can be asked of a run. Each request has one handler, in {@code RequestHandlers}.
 *
 * @param <T> the type of the reply
 */
@SuppressWarnings(
    "UnusedTypeParameter") // It ties a request to its handler's and its caller's types.
public sealed interface RunRequest<T> {
  /** A batch of arrivals, which is admitted up to the first that is refused. */
  sealed interface Post<A> extends RunRequest<Admission> {
    List<Posted<A>> batch();

    /** Whether one refused arrival refuses the whole batch. */
    boolean allOrNone();
  }

  /** Admits demands. */
  record PostDemands(List<Posted<Demand>> batch, boolean allOrNone) implements Post<Demand> {}

  /** Adds items to the catalog or, when items arrive, ranks them after the scenario's own. */
  record PostItems(List<Posted<Item>> batch, boolean allOrNone) implements Post<Item> {}

  /** Makes an item expire at the next step. */
  record DeleteItem(String itemId) implements RunRequest<Status> {}

  /** Makes a demand leave at the next step. */
  record Dismiss(String demandId) implements RunRequest<Status> {}

  /**
   * Makes demands leave at the next step, and passes over those that are gone or unknown.
   *
   * @param except if true, these stay, and the other demands that stay until they are dismissed
   *     leave
   */
  record Depart(List<String> demandIds, boolean except) implements RunRequest<Status> {}

  /**
   * Decides up to {@code count} steps, in slices between which other requests are served. The reply
   * is their picks, or the ranking when items arrive.
   */
  record Step(long count) implements RunRequest<List<Pick>> {}

  /**
   * Decides steps up to and including the next at which an item can start, or the step of {@code
   * time}.
   *
   * @param choice the pick, or null to leave it to the policy
   * @param step if not null, the request is refused unless the pick is for this step
   * @param observe if not null, the reply has the observation that follows
   */
  record Next(
      @Nullable PlayerTime time,
      @Nullable Choice choice,
      @Nullable Long step,
      Observation.@Nullable Query observe)
      implements RunRequest<Played> {
    /** The policy's pick. */
    public Next(@Nullable PlayerTime time) {
      this(time, null, null, null);
    }
  }

  /**
   * Asks what a policy may know. With a manual clock, it first passes the steps that are filled.
   */
  record Observe(Observation.Query query) implements RunRequest<Played> {}

  /**
   * The reply to {@link Next} and {@link Observe}.
   *
   * @param picks the pick to play, if there is one
   */
  record Played(List<Pick> picks, @Nullable Observation observation) {}

  /** Pauses or resumes the clock. */
  record SetPaused(boolean paused) implements RunRequest<Status> {}

  /** Changes the clock, the arrivals per step of a generated audience, or both. */
  record SetPace(@Nullable Clock clock, @Nullable Double rate) implements RunRequest<Status> {}

  /** Closes the run to arrivals. The reply comes when the run is over. */
  record Finish() implements RunRequest<Status> {}

  /** Fails the run with this message, and keeps its results so far. */
  record Abort(String reason) implements RunRequest<Status> {}

  /** If {@code requireResumed}, the reply is a failure when the run failed during its replay. */
  record GetStatus(boolean requireResumed) implements RunRequest<Status> {}

  /**
   * Asks for what the dashboard shows of the policy with this index.
   *
   * @param sample how many active demands and held items to describe
   */
  record GetView(int policy, int sample) implements RunRequest<RunView> {}

  /** Asks for the result so far of the policy with this index. */
  record GetResult(int policy) implements RunRequest<PolicyResult> {}

  /** Asks for all accepted demands and items. */
  record GetArrivals() implements RunRequest<RunArrivals> {}
}
