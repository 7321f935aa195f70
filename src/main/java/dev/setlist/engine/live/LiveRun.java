package dev.setlist.engine.live;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.actor.DemandDriver;
import dev.setlist.engine.live.actor.ItemDriver;
import dev.setlist.engine.live.actor.RunActor;
import dev.setlist.engine.live.actor.RunDriver;
import dev.setlist.engine.live.actor.RunLifecycle;
import dev.setlist.engine.live.history.StepTimings;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.JournalBuffer;
import dev.setlist.engine.live.journal.KeyedRequests;
import dev.setlist.engine.live.memory.LiveLimits;
import dev.setlist.engine.live.memory.MemoryBudget;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunProtocol.Stop;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunView;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.RunSetup;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The handle of a run that follows a clock and can be watched and controlled. Each method sends one
 * message to the run's {@link RunActor}, or reads what the actor last published. Thread-safe.
 *
 * <p>Requests are served in order, between two steps. When a reply comes, {@link #status} already
 * shows the request's effect. A request fails with a {@link Refusal} or a {@link
 * BadInputException}.
 */
public final class LiveRun {
  private final List<Scenario> scenarios;
  private final boolean open;

  private final StepTimings timings;
  private final MemoryBudget.Account memory;
  private final AtomicReference<Status> status;
  private final CompletableFuture<Status> ended = new CompletableFuture<>();

  private final ActorRef<Command> actor;

  private final OpenRequests requests;
  private volatile boolean stopped;

  /**
   * Starts or resumes a run, with the journal and the stored entries of {@code context}.
   *
   * @param scenarios the same scenario under each policy, the run's own policy first
   * @param open whether the run accepts posted arrivals until it is finished
   */
  public LiveRun(
      List<Scenario> scenarios,
      Clock clock,
      boolean open,
      LiveLimits limits,
      RunLauncher launcher,
      RunContext context) {
    this.scenarios = scenarios;
    this.open = open;

    this.timings = new StepTimings(context.stepListener());
    this.memory =
        Objects.requireNonNullElseGet(context.memory(), () -> MemoryBudget.alone(limits.bytes()));
    boolean stored = context.journal() != null;
    JournalBuffer journal =
        new JournalBuffer(stored, context.past(), context.checkpointGap(), memory.maxBytes());
    Entry.Checkpoint checkpoint = journal.takeCheckpoint();
    RunSetup setup =
        new RunSetup(
            scenarios,
            open,
            limits,
            timings,
            journal::isReplaying,
            memory,
            checkpoint == null ? null : checkpoint.show());
    RunDispatchers.Lease dispatcher = launcher.leaseDispatcher();
    RunDriver driver;
    try {
      driver =
          scenario().model() == Model.FUNCTION_ARRIVING
              ? new DemandDriver(setup, journal, launcher, dispatcher, () -> stopped)
              : new ItemDriver(setup, journal, launcher, () -> stopped);
    } catch (RuntimeException | OutOfMemoryError failure) {
      dispatcher.close();
      memory.close();
      throw failure;
    }
    RunLifecycle lifecycle =
        new RunLifecycle(driver.state(), journal, clock, checkpoint, System::nanoTime);
    this.status = new AtomicReference<>(lifecycle.status());
    if (lifecycle.isOver()) {
      ended.complete(status());
    }
    RunActor.Outputs outputs = new RunActor.Outputs(context.journal(), status, ended, dispatcher);
    KeyedRequests keys =
        new KeyedRequests(stored, context.past(), limits.keptReplyBytes(), memory::setKeptReplies);
    this.actor = launcher.spawn(RunActor.create(lifecycle, driver, keys, outputs), dispatcher);
    this.requests = new OpenRequests(actor, limits.requests(), launcher, dispatcher);
  }

  public Scenario scenario() {
    return scenarios.get(0);
  }

  /** Whether the audience is drawn over time, at a rate that can be set. */
  public boolean hasArrivalRate() {
    return scenario().model() == Model.FUNCTION_ARRIVING && scenario().drawsDemands();
  }

  public boolean isOpen() {
    return open;
  }

  /** The latest stored status. This never waits for the run. */
  public Status status() {
    return requireNonNull(status.get());
  }

  /** Completes with the last status, once the run has finished or failed and that is stored. */
  public CompletableFuture<Status> ended() {
    return ended.copy();
  }

  /** The latest step timings. This never waits for the run. */
  public StepTimings.Reading vitals() {
    return timings.read();
  }

  /** Completes when the stored entries have been replayed, and fails if the replay failed. */
  public CompletableFuture<Status> resumed() {
    return ask(new RunRequest.GetStatus(true));
  }

  /** Returns the status after all earlier requests have had their turn. */
  public CompletableFuture<Status> settled() {
    return ask(new RunRequest.GetStatus(false));
  }

  public <T> CompletableFuture<T> ask(RunRequest<T> request) {
    return requests.send(request, null, null);
  }

  /**
   * Makes a change unless an earlier request had the same key, and returns the first reply.
   *
   * @param change reads the request, on the calling thread
   * @param render turns that request's reply into the reply to keep
   */
  public <T> CompletableFuture<KeptReply> once(
      RequestKey key, Supplier<RunRequest<T>> change, Function<T, KeptReply> render) {
    try {
      return requests.send(change.get(), key, render);
    } catch (BadInputException invalid) {
      // A key that was used before is the first thing to report, so the run still checks the key.
      return requests.send(
          new RunRequest.GetStatus(false),
          key,
          status -> {
            throw invalid;
          });
    }
  }

  /** Returns what the dashboard shows of the run's own policy. */
  public CompletableFuture<RunView> view() {
    return view(scenario().policy(), RunView.SAMPLE_SIZE);
  }

  /** Returns the same of any of its policies, with up to {@code sample} demands and held items. */
  public CompletableFuture<RunView> view(String policy, int sample) {
    return ask(new RunRequest.GetView(indexOf(policy), sample));
  }

  /** Returns the result so far of one of the run's policies. */
  public CompletableFuture<PolicyResult> report(String policy) {
    return ask(new RunRequest.GetResult(indexOf(policy)));
  }

  /** Returns the run's scenario under one of its policies. */
  public Scenario scenario(String policy) {
    return scenarios.get(indexOf(policy));
  }

  private int indexOf(String policy) {
    List<String> policies = scenarios.stream().map(Scenario::policy).toList();
    if (!policies.contains(policy)) {
      throw new BadInputException(Spelling.unknown("policy", policy, policies));
    }
    return policies.indexOf(policy);
  }

  /** Returns all accepted demands and items, for the explicit scenario. */
  public CompletableFuture<RunArrivals> arrivals() {
    return ask(new RunRequest.GetArrivals());
  }

  /** Fails the run and keeps its results so far. The limit on requests does not apply. */
  @SuppressWarnings("FutureReturnValueIgnored") // The status shows the failure.
  public void abandon(String reason) {
    ask(new RunRequest.Abort(reason));
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Stops a deleted run, and refuses the waiting requests. */
  public void stop() {
    stop(new Refusal(Refusal.Kind.MISSING, "the run was deleted"));
  }

  /** Stops the run, and refuses waiting and later requests. Stored entries stay unchanged. */
  public void stop(Refusal reason) {
    memory.close();
    requests.refuseAll(reason);
    actor.tell(Stop.INSTANCE);
    // The actor must hear of the stop first, or it would store what a cancelled search leaves.
    stopped = true;
  }
}
