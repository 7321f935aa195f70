package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.setlist.engine.core.DemandProtocol.Report;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.AvailableItems;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.policy.pool.Pool;
import dev.setlist.spi.SavedState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides one irrevocable pick per step for one policy, from the demands' reports alone. It does
 * not know who will come, when anyone will leave, or how anyone has fared: its {@link Audience}
 * does.
 *
 * <p>A step is opened, chosen and committed. The coordinator waits for every report that it has
 * asked for before it goes on.
 */
final class Coordinator extends AbstractBehavior<Coordinator.Command> {
  interface Command {}

  /** Passes a message to these demands, after the picks that they have not heard of. */
  record Forward(long[] numbers, DemandProtocol.Command message) implements Command {}

  /** Resumes the rules, the policy and the pool. It comes first, if it is sent. */
  record Restore(long step, Decisions decisions) implements Command {}

  record FromPool(PoolStage.Output output) implements Command {}

  /** The audience sends nothing more until it has the reply. */
  sealed interface Request extends Command {}

  /**
   * Decides steps until an item starts. With 0 steps, it brings the pool up to date.
   *
   * @param script the choice for each step, in place of the policy's
   * @param listsRunnersUp whether the runners-up of the last of these steps are wanted
   */
  record Decide(int steps, int @Nullable [] script, boolean listsRunnersUp) implements Request {}

  record ListHeld(int max) implements Request {}

  record Observe(Observation.Query query) implements Request {}

  record Check(Choice choice, long filledSteps) implements Request {}

  enum Save implements Request {
    INSTANCE
  }

  /** A message to the audience. */
  sealed interface Reply extends AudienceProtocol.Command {}

  /**
   * @param picks one for each step. Only the last can have an item.
   * @param item the catalog index of that item
   */
  record Decided(List<Pick> picks, int item, PickDetail detail, List<Pick> runnersUp)
      implements Reply {}

  record Held(List<Pick> items) implements Reply {}

  /** A reply that the audience passes on to its owner. */
  record ForOwner(AudienceProtocol.Reply reply) implements Reply {}

  /** What a coordinator needs to resume. */
  record Decisions(
      SavedState rules,
      SavedState policy,
      AudienceState.@Nullable SavedPool pool,
      RecentEvents.@Nullable Saved recent)
      implements Reply {}

  /** What the pool has done. It answers no request. */
  record Pooled(Pool.Report report) implements AudienceProtocol.Command {}

  private static final int RUNNERS_UP = 4;

  private final Scheduler scheduler;
  private final ActorRef<AudienceProtocol.Command> audience;
  private final @Nullable PoolClient pool;
  private final ActiveDemands demands;
  private final RecentEvents recent = new RecentEvents();
  private @Nullable Request request;
  private boolean poolAwaitsValues;
  private Pool.@Nullable Saved savedPool;
  private boolean failed;

  // What the request has decided so far.
  private List<Pick> picks = new ArrayList<>();
  private int placed = OnlinePolicy.NONE;
  private PickDetail detail = PickDetail.NONE;
  private List<Pick> runnersUp = List.of();

  private Coordinator(
      ActorContext<Command> context,
      Scheduler scheduler,
      @Nullable PoolClient pool,
      boolean valuesLeavers,
      ActorRef<AudienceProtocol.Command> audience) {
    super(context);
    this.scheduler = scheduler;
    this.audience = audience;
    this.pool = pool;
    demands = new ActiveDemands(scheduler, pool, recent, valuesLeavers);
  }

  /**
   * @param scenario has no demands
   */
  static Behavior<Command> create(
      Scenario scenario,
      Scheduler scheduler,
      RunDispatchers.Lease thread,
      RunDispatchers dispatchers,
      ActorRef<AudienceProtocol.Command> audience) {
    return Behaviors.setup(
        context ->
            new Coordinator(
                context,
                scheduler,
                scenario.pool().isPresent()
                    ? new PoolClient(scenario, thread, dispatchers, context)
                    : null,
                !scenario.arrivalOrder().late().isEmpty(),
                audience));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(this::onCommand)
        .onSignal(PostStop.class, signal -> onPostStop())
        .build();
  }

  private Behavior<Command> onCommand(Command command) {
    try {
      if (!failed) {
        handle(command);
        proceed();
      }
    } catch (RuntimeException failure) {
      failed = true;
      audience.tell(new AudienceProtocol.Failed(failure));
    }
    return this;
  }

  private Behavior<Command> onPostStop() {
    if (pool != null) {
      pool.close();
    }
    return this;
  }

  private void handle(Command command) {
    if (command instanceof Report report) {
      demands.record(report);
    } else if (command instanceof Request next) {
      request = next;
    } else if (command instanceof Forward forward) {
      demands.settle();
      for (long number : forward.numbers()) {
        demands.forward(number, forward.message());
      }
    } else if (command instanceof FromPool answer) {
      onPool(answer.output());
    } else if (command instanceof AudienceProtocol.Cue) {
      scheduler.cue();
    } else if (command instanceof AudienceProtocol.Expire expire) {
      scheduler.reschedule(expire.item());
    } else if (command instanceof AudienceProtocol.TellPool tell) {
      tell.events().forEach(requireNonNull(pool)::add);
    } else if (command instanceof Restore restore) {
      scheduler.restore(restore.step(), restore.decisions().rules(), restore.decisions().policy());
      demands.restore(restore.decisions().rules());
      if (restore.decisions().recent() != null) {
        recent.restore(restore.decisions().recent());
      }
      if (pool != null) {
        pool.restore(requireNonNull(restore.decisions().pool()), restore.step());
      }
    }
  }

  private void onPool(PoolStage.Output output) {
    requireNonNull(pool).accept(output);
    if (output instanceof PoolStage.Updated updated) {
      audience.tell(new Pooled(updated.report()));
    } else if (output instanceof PoolStage.Ask ask) {
      demands.askForValues(ask);
      poolAwaitsValues = true;
    } else if (output instanceof PoolStage.Saved saved) {
      savedPool = saved.saved();
    }
  }

  /** Works on the request until it is done, or a report is outstanding. */
  private void proceed() {
    while (request != null && !demands.awaitsReports() && (pool == null || !pool.isBusy())) {
      demands.settle();
      if (poolAwaitsValues) {
        poolAwaitsValues = false;
        requireNonNull(pool).send(new PoolStage.Answers(demands.takeValues()));
      } else if (demands.isRestoring()) {
        demands.admit(true);
      } else if (request instanceof Decide decide) {
        decide(decide);
      } else if (request instanceof Observe observe) {
        if (open()) {
          reply(new ForOwner(new AudienceProtocol.Observed(observe(observe.query()))));
        }
      } else if (request instanceof Check check) {
        if (check.filledSteps() > 0 || open()) {
          reply(new ForOwner(check(check.choice().item(), check.filledSteps())));
        }
      } else if (request instanceof ListHeld list) {
        reply(new Held(scheduler.held(list.max())));
      } else {
        save();
      }
    }
  }

  private void decide(Decide decide) {
    if (placed == OnlinePolicy.NONE && picks.size() < decide.steps()) {
      if (open()) {
        commit(choose(decide), decide);
      }
    } else if (decide.steps() > 0
        || pool == null
        || !pool.flush(scheduler.step(), demands.valuesEachItem())) {
      reply(new Decided(picks, placed, detail, runnersUp));
      picks = new ArrayList<>();
      placed = OnlinePolicy.NONE;
      runnersUp = List.of();
    }
  }

  /** Lets the step's items and then its demands arrive. Returns false while it must wait. */
  private boolean open() {
    if (pool != null && pool.needsUpdate(scheduler.step())) {
      pool.update(scheduler.step(), demands.valuesEachItem());
      return false;
    }
    demands.offer(scheduler.updateCatalog());
    if (pool != null) {
      demands.offer(scheduler.updatePool(pool.takeChanges()));
    }
    if (!demands.awaitsReports()) {
      demands.admit(false);
    }
    return !demands.awaitsReports();
  }

  private int choose(Decide decide) {
    // The policy picks during a replay too, because picking updates its state.
    int chosen = scheduler.choose();
    return decide.script() == null ? chosen : decide.script()[picks.size()];
  }

  private void commit(int item, Decide decide) {
    // Told gains would be shown beside the true gain of the pick.
    if (decide.listsRunnersUp() && picks.size() == decide.steps() - 1 && !demands.hideTastes()) {
      runnersUp = scheduler.runnersUp(item, RUNNERS_UP);
    }
    if (item >= 0) {
      AvailableItems items = scheduler.items();
      detail =
          new PickDetail(
              items.isLater(item) ? items.catalog().numberOf(item) : -1,
              demands.hideTastes() ? Double.valueOf(scheduler.expectedGain(item)) : null,
              false);
    }
    picks.add(demands.commit(item));
    placed = item;
  }

  private Observation observe(Observation.Query query) {
    List<String> left = query.changes() ? recent.left() : null;
    long since = left == null ? 0 : requireNonNull(recent.lastPick()).step();
    List<Demand> matching = demands.told(since);
    return new Observation(
        scheduler.step(),
        false,
        scheduler.present(),
        matching.size(),
        matching.stream().skip(query.offset()).limit(query.limit()).toList(),
        left,
        scheduler.candidates(query.candidates()),
        scheduler.objection(OnlinePolicy.NONE, 0).isEmpty(),
        recent.lastPick(),
        query.allowed() ? scheduler.allowedIds() : null,
        query.catalog() ? scheduler.knownItems() : null);
  }

  private AudienceProtocol.Checked check(@Nullable String id, long filledSteps) {
    int item = id == null ? OnlinePolicy.NONE : scheduler.items().catalog().indexOf(id);
    if (id != null && item < 0) {
      boolean mayYetCome = pool != null && filledSteps > 0;
      return new AudienceProtocol.Checked(item, mayYetCome ? null : "the item is not available");
    }
    return new AudienceProtocol.Checked(item, scheduler.objection(item, filledSteps).orElse(null));
  }

  private void save() {
    if (pool != null && savedPool == null) {
      pool.send(PoolStage.Save.INSTANCE);
      return;
    }
    SavedState rules = scheduler.saveRules();
    demands.save(rules);
    reply(
        new Decisions(
            rules,
            scheduler.savePolicy(),
            pool == null ? null : pool.save(requireNonNull(savedPool)),
            recent.save()));
    savedPool = null;
  }

  private void reply(Reply reply) {
    request = null;
    audience.tell(reply);
  }
}
