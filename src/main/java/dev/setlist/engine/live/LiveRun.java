package dev.setlist.engine.live;

import akka.actor.typed.ActorRef;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A run that goes by a clock, and can be watched and steered. Thread-safe.
 *
 * <p>Requests are served in order, between two steps, and an answer means that the status shows it.
 * They fail with a {@link Refusal} or a {@link BadInputException}.
 */
// Requests that outlast their turn answer with the future of their end, which is then followed.
@SuppressWarnings("FutureReturnValueIgnored")
public final class LiveRun {
  /**
   * A demand from outside.
   *
   * @param timed false if it is to arrive at the next step, whichever that is
   */
  public record Posted(Demand demand, boolean timed) {}

  private final List<Scenario> scenarios;
  private final boolean open;
  private final String guarantee;
  private final int mostRequests;
  private final Runnable hurry;
  private final StepTimings vitals;
  private final Lobby<Posted> demands = new Lobby<>(this::letInDemands);
  private final Lobby<Item> items = new Lobby<>(this::letInItems);
  private final ActorRef<RunActor.Command> actor;
  private final Map<Long, CompletableFuture<?>> unanswered = new ConcurrentHashMap<>();
  private final AtomicLong requests = new AtomicLong();
  private volatile Status status;
  private volatile @Nullable Refusal stoppedFor;

  /**
   * Starts it.
   *
   * @param scenarios one scenario under each policy that races, the run's own first
   * @param open whether it takes arrivals from outside until it is finished
   */
  public LiveRun(
      List<Scenario> scenarios,
      Clock clock,
      boolean open,
      LiveLimits limits,
      RunLauncher launcher) {
    this(scenarios, clock, open, limits, launcher, RunContext.NONE);
  }

  /** The same for one that may be stored, and may have a past to go on from. */
  public LiveRun(
      List<Scenario> scenarios,
      Clock clock,
      boolean open,
      LiveLimits limits,
      RunLauncher launcher,
      RunContext backstage) {
    this.vitals = new StepTimings(backstage.stepListener());
    this.scenarios = scenarios;
    this.open = open;
    this.guarantee = Policies.guarantee(scenario());
    this.mostRequests = limits.requests();
    JournalBuffer diary = new JournalBuffer(backstage);
    Entry.Checkpoint checkpoint = diary.checkpoint();
    RunState.Saved earlier = checkpoint == null ? null : checkpoint.show();
    RunState show =
        scenario().model() == Model.FUNCTION_ARRIVING
            ? new DemandRunState(scenarios, open, limits, launcher, vitals, diary, earlier)
            : new ItemRunState(scenarios, open, limits, launcher, vitals, diary, earlier);
    RunLifecycle director = new RunLifecycle(show, clock, limits.bytes(), checkpoint);
    hurry = show::hurry;
    status = director.status();
    actor =
        launcher.spawn(
            releaseLane ->
                RunActor.create(
                    director, new PendingReplies(backstage.journal()), this::publish, releaseLane));
  }

  private void publish(Status latest) {
    // Viewers are sent a frame for each new status, so one that is no different is not new.
    if (!latest.equals(status)) {
      status = latest;
    }
  }

  public Scenario scenario() {
    return scenarios.get(0);
  }

  /** What its own policy is sure to reach, in words. */
  public String guarantee() {
    return guarantee;
  }

  /** Whether its audience is drawn over time, at a rate that can be set. */
  public boolean hasArrivalRate() {
    return scenario().model() == Model.FUNCTION_ARRIVING && scenario().drawsDemands();
  }

  public boolean isOpen() {
    return open;
  }

  /** The latest, at once, however busy the run is. */
  public Status status() {
    return status;
  }

  public StepTimings.Reading vitals() {
    return vitals.read();
  }

  /** Completes once its past has been replayed, and fails if that could not be done. */
  public CompletableFuture<Status> resumed() {
    return change(RunLifecycle::requireResumed);
  }

  /** The status once all earlier requests have been served. */
  public CompletableFuture<Status> settled() {
    return change(director -> {});
  }

  /**
   * Decides so many steps, or those that remain. When items arrive, gives the ranking after them.
   */
  public CompletableFuture<List<Pick>> step(long count) {
    return track(now(director -> director.step(count)).thenCompose(picks -> picks));
  }

  public CompletableFuture<Status> setPaused(boolean paused) {
    return change(director -> director.setPaused(paused));
  }

  /** Changes the clock, the arrivals a step of a generated audience, or both. */
  public CompletableFuture<Status> steer(@Nullable Clock clock, @Nullable Double arrivalRate) {
    return change(
        director -> {
          director.requireGoing();
          if (arrivalRate != null) {
            if (!(director.show instanceof DemandRunState show && hasArrivalRate())) {
              throw new Refusal(
                  Refusal.Kind.CONFLICT,
                  "only a generated or table audience that arrives has an arrival rate");
            }
            show.setArrivalRate(arrivalRate);
          }
          if (clock != null) {
            director.setClock(clock);
          }
        });
  }

  /** Takes no more arrivals, serves out what remains, and answers when that is done. */
  public CompletableFuture<Status> finish() {
    return track(now(RunLifecycle::finish).thenCompose(over -> over).thenApply(over -> status));
  }

  /**
   * Takes demands.
   *
   * @param whole whether a refusal of one keeps out those before it too
   */
  public CompletableFuture<Admission> admitDemands(List<Posted> batch, boolean whole) {
    return demands.enter(batch, whole);
  }

  private CompletableFuture<List<Admission>> letInDemands(
      Supplier<List<Lobby.Party<Posted>>> parties) {
    return ask(
        director -> {
          long before = director.show.arrivals();
          CompletableFuture<List<Admission>> admissions = audience(director).admit(parties.get());
          director.admitted(director.show.arrivals() - before);
          return admissions;
        });
  }

  public CompletableFuture<Status> dismiss(String demandId) {
    return ask(director -> {
          director.requireGoing();
          return audience(director).dismiss(demandId);
        })
        .thenApply(gone -> status);
  }

  /** Takes items, after all of the scenario's own. */
  public CompletableFuture<Admission> admitItems(List<Item> batch) {
    return items.enter(batch, true);
  }

  private CompletableFuture<List<Admission>> letInItems(Supplier<List<Lobby.Party<Item>>> parties) {
    return ask(director -> {
          if (!(director.show instanceof ItemRunState show)) {
            throw new Refusal(Refusal.Kind.CONFLICT, "demands arrive in this run, not items");
          }
          return show.hasOwnItemsFirst()
              ? CompletableFuture.completedFuture(
                  director.step(Long.MAX_VALUE).thenCompose(ranking -> letInItems(parties)))
              : show.admit(parties.get()).thenApply(CompletableFuture::completedFuture);
        })
        .thenCompose(this::track);
  }

  public CompletableFuture<RunView> view() {
    return ask(director -> director.show.view(director.status()));
  }

  /** The result so far of one of its policies. */
  public CompletableFuture<PolicyResult> report(String policy) {
    List<String> policies = scenarios.stream().map(Scenario::policy).toList();
    if (!policies.contains(policy)) {
      throw new BadInputException(Spelling.unknown("policy", policy, policies));
    }
    return now(director -> director.report(policies.indexOf(policy)));
  }

  /** All demands that have arrived, for the explicit scenario. */
  public CompletableFuture<Iterable<Demand>> everyone() {
    return now(director -> director.show.everyone());
  }

  /** Fails the run, and keeps what it has recorded. */
  public void abandon(String why) {
    change(director -> director.fail(new Refusal(Refusal.Kind.FULL, why)));
  }

  /** Ends it for good, and refuses the requests that wait. */
  public void stop() {
    stop(new Refusal(Refusal.Kind.MISSING, "the run was deleted"));
  }

  /** The same, for this reason. What it has stored stays as it is. */
  public void stop(Refusal why) {
    stoppedFor = why;
    unanswered.values().forEach(answer -> answer.completeExceptionally(why));
    actor.tell(RunActor.Stop.INSTANCE);
    hurry.run();
  }

  private static DemandRunState audience(RunLifecycle director) {
    if (director.show instanceof DemandRunState show) {
      return show;
    }
    throw new Refusal(Refusal.Kind.CONFLICT, "items arrive in this run; its demands are fixed");
  }

  private CompletableFuture<Status> change(Consumer<RunLifecycle> change) {
    return now(director -> {
          change.accept(director);
          return director;
        })
        .thenApply(changed -> status);
  }

  private <T> CompletableFuture<T> now(Function<RunLifecycle, T> work) {
    return ask(director -> CompletableFuture.completedFuture(work.apply(director)));
  }

  private <T> CompletableFuture<T> ask(Function<RunLifecycle, CompletableFuture<T>> work) {
    if (unanswered.size() >= mostRequests) {
      return CompletableFuture.failedFuture(
          new Refusal(Refusal.Kind.FULL, mostRequests + " requests wait for this run already"));
    }
    CompletableFuture<T> answer = track(new CompletableFuture<>());
    actor.tell(new RunActor.Request<>(work, answer));
    return answer;
  }

  private <T> CompletableFuture<T> track(CompletableFuture<T> answer) {
    long number = requests.incrementAndGet();
    unanswered.put(number, answer);
    answer.whenComplete((value, failure) -> unanswered.remove(number));
    Refusal why = stoppedFor;
    if (why != null) {
      answer.completeExceptionally(why);
    }
    return answer;
  }
}
