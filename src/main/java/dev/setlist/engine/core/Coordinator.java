package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.setlist.engine.core.CoordinatorProtocol.Admit;
import dev.setlist.engine.core.CoordinatorProtocol.Advance;
import dev.setlist.engine.core.CoordinatorProtocol.Advanced;
import dev.setlist.engine.core.CoordinatorProtocol.Command;
import dev.setlist.engine.core.CoordinatorProtocol.Continue;
import dev.setlist.engine.core.CoordinatorProtocol.Crashed;
import dev.setlist.engine.core.CoordinatorProtocol.DemandReport;
import dev.setlist.engine.core.CoordinatorProtocol.Dismiss;
import dev.setlist.engine.core.CoordinatorProtocol.PluginFailed;
import dev.setlist.engine.core.CoordinatorProtocol.Request;
import dev.setlist.engine.core.CoordinatorProtocol.Restore;
import dev.setlist.engine.core.CoordinatorProtocol.Sample;
import dev.setlist.engine.core.CoordinatorProtocol.Sampled;
import dev.setlist.engine.core.CoordinatorProtocol.SampledDemand;
import dev.setlist.engine.core.CoordinatorProtocol.Save;
import dev.setlist.engine.core.CoordinatorProtocol.Saved;
import dev.setlist.engine.core.CoordinatorProtocol.Stop;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.utility.tracking.GainTrackers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides one irrevocable pick per step for one policy, using only the demands' reports.
 *
 * <p>The coordinator gives an actor to each demand that arrives, waits for every expected report,
 * asks the policy, and notifies the demands that gain from the pick. It moves only on {@link
 * Advance}, so its owner sets the pace.
 */
final class Coordinator extends AbstractBehavior<Command> {
  /**
   * What a coordinator starts with.
   *
   * @param index the index of the policy in its run, which replies repeat
   * @param audience demands in order of arrival, which are drawn as they fall due
   * @param listener receives each pick and outcome at once; if null, replies carry them in slices
   * @param thread the coordinator's dispatcher, which modular demands and the pool share
   */
  record Setup(
      int index,
      Scenario scenario,
      Scheduler scheduler,
      Iterator<Demand> audience,
      @Nullable StepListener listener,
      RunDispatchers.Lease thread,
      RunDispatchers dispatchers) {}

  private static final int RUNNERS_UP = 4;

  /** Keeps the mailbox short and the offers in the processor's cache when many demands arrive. */
  private static final int MAX_ARRIVALS_AT_ONCE = 512;

  /** After this many steps that serve no demand, the coordinator gives up its thread. */
  private static final int MAX_STEPS_AT_ONCE = 4096;

  private final Setup setup;
  private final Catalog catalog;
  private final Scheduler scheduler;
  private final Slice.Builder slice = new Slice.Builder();
  private final StepListener listener;
  private final DemandActors actors;

  private final ActiveDemands active;
  private final ArrivalQueue arrivals;
  private final LaterOffers laterOffers;
  private final @Nullable PoolClient pool;

  private long nextNumber;
  private List<Pick> runnersUp = List.of();

  /** The request in progress, if any. */
  private @Nullable Advance advance;

  /** The request that waits for the state of the pool, if any. */
  private @Nullable Save save;

  private long stepsLeft;
  private long startNanos;
  private @Nullable RuntimeException failure;

  private Coordinator(ActorContext<Command> context, Setup setup) {
    super(context);
    Scenario scenario = setup.scenario();
    this.setup = setup;
    this.scheduler = setup.scheduler();
    this.catalog = scheduler.items().catalog();
    StepListener outer = Objects.requireNonNullElse(setup.listener(), slice);
    this.pool =
        scenario.pool().isPresent()
            ? new PoolClient(scenario, outer, setup.thread(), setup.dispatchers(), context)
            : null;
    this.listener = pool == null ? outer : pool;
    this.actors =
        new DemandActors(
            context,
            new GainTrackers(scheduler.items().fromStart()),
            setup.thread().props(),
            setup.dispatchers().workers(),
            setup.listener() == null ? DemandActors.MAX_IDLE_IN_LIVE_RUN : Integer.MAX_VALUE);
    this.laterOffers = new LaterOffers(scheduler.items());
    this.active =
        new ActiveDemands(
            scheduler,
            listener,
            actors,
            laterOffers,
            setup.listener() == null || pool != null || catalog.hasLaterItems());
    this.arrivals = new ArrivalQueue(setup.audience(), listener);
  }

  static Behavior<Command> create(Setup setup) {
    return Behaviors.setup(context -> new Coordinator(context, setup));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(this::onCommand)
        .onSignal(PostStop.class, signal -> onPostStop())
        .build();
  }

  /** After a failure the coordinator stays alive until Stop, so that no request goes unanswered. */
  private Behavior<Command> onCommand(Command command) {
    if (command instanceof Stop) {
      return Behaviors.stopped();
    }
    if (failure == null) {
      try {
        handle(command);
        proceed();
        return this;
      } catch (RuntimeException thrown) {
        failure = thrown;
      }
    }
    Request unanswered =
        command instanceof Request request ? request : save != null ? save : advance;
    advance = null;
    save = null;
    if (unanswered != null) {
      unanswered.replyTo().tell(new Crashed(failure));
    }
    return this;
  }

  private Behavior<Command> onPostStop() {
    if (pool != null) {
      pool.close();
    }
    if (advance != null) {
      advance.replyTo().tell(new Crashed(new CancellationException("the run was stopped")));
    }
    return this;
  }

  private void handle(Command command) {
    if (command instanceof DemandReport report) {
      active.record(report);
    } else if (command instanceof PluginFailed failed) {
      throw failed.cause();
    } else if (command instanceof Advance request) {
      advance = request;
      stepsLeft = request.steps();
      startNanos = System.nanoTime();
      slice.startTiming(startNanos);
    } else if (command instanceof Admit admit) {
      admit.demands().forEach(arrivals::add);
    } else if (command instanceof Dismiss dismiss) {
      if (!arrivals.cancel(dismiss.leaving())) {
        active.dismissEarly(dismiss.leaving());
      }
    } else if (command instanceof CoordinatorProtocol.Cue) {
      scheduler.cue();

    } else if (command instanceof CoordinatorProtocol.Expire expire) {
      scheduler.reschedule(expire.item());
    } else if (command instanceof CoordinatorProtocol.TellPool tell) {
      requireNonNull(pool).add(tell.events());
    } else if (command instanceof CoordinatorProtocol.FromPool answer) {
      CoordinatorState.SavedPool saved = requireNonNull(pool).accept(answer.output());
      if (saved != null) {
        replySaved(saved);
      }
    } else if (command instanceof Sample sample) {
      sample.replyTo().tell(new Sampled(sample(sample.max()), scheduler.held(sample.max())));
    } else if (command instanceof Save request) {
      save = request;
      if (pool == null) {
        replySaved(null);
      } else {
        pool.requestSave();
      }
    } else if (command instanceof Restore restore) {
      restore(restore.saved());
    }
  }

  /** Decides steps until the request is done or a report is outstanding. */
  private void proceed() {
    for (int rounds = 0; advance != null && !isWaiting(); rounds++) {
      long step = scheduler.step();
      active.settle(step);
      boolean idle = active.isEmptyAt(step) && arrivals.isEmpty();
      if (stepsLeft == 0 || (idle && !advance.whenIdle())) {
        if (pool != null && pool.flush(step)) {
          return;
        }
        int demands = active.size() + arrivals.waitingFor(step).size();
        Progress progress = new Progress(step, demands, idle, runnersUp);
        advance.replyTo().tell(new Advanced(setup.index(), progress, slice.take()));
        advance = null;
      } else if (rounds == MAX_STEPS_AT_ONCE) {
        getContext().getSelf().tell(Continue.INSTANCE);
        return;
      } else if (!updateCatalog(step) && !startArrivals()) {
        decide(advance.timeLimit(), advance.script());
      }
    }
  }

  private boolean isWaiting() {
    return active.awaitsReports() || (pool != null && pool.isBusy());
  }

  /**
   * Lets the items of this step arrive and expire. Returns whether that left an answer outstanding.
   */
  private boolean updateCatalog(long step) {
    if (pool != null && pool.needsUpdate(step)) {
      arrivals.drawUpTo(step);
      pool.update(step);
      return true;
    }
    active.apply(scheduler.updateCatalog());
    if (pool != null && pool.hasChange(step)) {
      active.apply(scheduler.updatePool(pool.takeChanges()));
    }
    return active.awaitsReports();
  }

  /** Starts the actors of demands that arrive at this step. Returns whether there were any. */
  private boolean startArrivals() {
    int started = 0;
    for (; started < MAX_ARRIVALS_AT_ONCE; started++) {
      Demand demand = arrivals.takeDue(scheduler.step());
      if (demand == null) {
        break;
      }
      scheduler.announce(demand.utility());
      start(demand, null);
    }
    return started > 0;
  }

  private void start(Demand demand, CoordinatorState.@Nullable ActiveDemand saved) {
    DemandActor.Start start = laterOffers.startOf(demand, saved);
    long number = nextNumber++;
    DemandHandle handle =
        new DemandHandle(
            number, demand, actors.start(new DemandActor.Arrive(number, demand, start)));
    handle.servedItems = start.servedItems() == null ? null : new ArrayList<>(start.servedItems());
    if (saved != null) {
      handle.restore(saved);
    }
    active.admit(handle);
  }

  private void decide(@Nullable Duration timeLimit, int @Nullable [] script) {
    boolean outOfTime = timeLimit != null && System.nanoTime() - startNanos > timeLimit.toNanos();
    stepsLeft = outOfTime ? 0 : stepsLeft - 1;
    // The policy picks during a replay too, because picking updates its state.
    int chosen = scheduler.choose();
    int item = script == null ? chosen : script[(int) (script.length - 1 - stepsLeft)];
    runnersUp = stepsLeft == 0 ? scheduler.runnersUp(item, RUNNERS_UP) : List.of();
    if (setup.listener() == null && item != OnlinePolicy.NONE) {
      slice.placing(item);
    }
    listener.picked(active.place(item, item == OnlinePolicy.NONE ? null : catalog.get(item)));
    // New demands compute their offers while the served demands compute their changes.
    if (stepsLeft > 0
        && !scheduler.hasCatalogChange()
        && (pool == null || !pool.hasChange(scheduler.step()))) {
      startArrivals();
    }
  }

  private List<SampledDemand> sample(int max) {
    Stream<SampledDemand> arriving =
        arrivals.waitingFor(scheduler.step()).stream().map(demand -> new SampledDemand(demand, 0));
    return Stream.concat(active.sample(max).stream(), arriving).limit(max).toList();
  }

  private void replySaved(CoordinatorState.@Nullable SavedPool savedPool) {
    CoordinatorState state =
        new CoordinatorState(
            scheduler.step(),
            active.lastSlotEnd(),
            active.save(),
            arrivals.waiting(),
            runnersUp,
            scheduler.saveRules(),
            scheduler.savePolicy(),
            savedPool);
    requireNonNull(save).replyTo().tell(new Saved(setup.index(), state));
    save = null;
  }

  private void restore(CoordinatorState saved) {
    active.restore(saved.lastSlotEnd());
    runnersUp = saved.runnersUp();
    scheduler.restore(saved.step(), saved.rules(), saved.policy());
    if (pool != null) {
      pool.restore(requireNonNull(saved.pool()));
    }
    saved.waiting().forEach(arrivals::restore);
    saved.active().forEach(each -> start(each.demand(), each));
  }
}
