package dev.setlist.engine.core;

import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.GainBoard;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.Rules;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.GainTrackers;
import dev.setlist.utility.Modular;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides one irrevocable pick a step, from the demands' reports alone.
 *
 * <p>It starts an actor for each demand as it falls due, waits until every report that it expects
 * is in, asks the policy, and tells the demands that gain. It moves only when told to {@link
 * Advance}, so the pace belongs to whoever drives it.
 */
final class Coordinator extends AbstractBehavior<Coordinator.Command> {
  sealed interface Command {}

  /**
   * Decide this many steps, or as many as remain. One at a time: wait for the answer.
   *
   * @param script the picks that these steps had before a restart, which stand whatever the policy
   *     says
   */
  record Advance(
      long steps,
      @Nullable Duration patience,
      boolean throughSilence,
      int @Nullable [] script,
      CompletableFuture<DemandSession.Progress> answer)
      implements Command {}

  /** Between advances: more demands that are to arrive. */
  record Admit(List<Demand> demands) implements Command {}

  /** Between advances: a demand leaves now. */
  record Dismiss(Demand leaving) implements Command {}

  /** Between advances: who is there? */
  record Sample(int most, CompletableFuture<List<DemandSession.Presence>> answer)
      implements Command {}

  /** First of all: keep what a save needs, and go on from an earlier one if it is given. */
  record Prepare(DemandSession.@Nullable Saved earlier) implements Command {}

  /** Between advances: what would it take to go on from here? */
  record Save(CompletableFuture<DemandSession.Saved> answer) implements Command {}

  /** Ends the run where it is. */
  enum Stop implements Command {
    INSTANCE
  }

  private enum Continue implements Command {
    INSTANCE
  }

  /** Word from a demand. */
  sealed interface Report extends Command {
    long ticket();
  }

  record Offered(long ticket, Gains gains, int remainingBudget) implements Report {}

  record Changed(long ticket, Gains gains, int remainingBudget, double utility) implements Report {}

  record Failed(long ticket, String cause) implements Report {}

  private static final int RUNNERS_UP = 4;

  /** Keeps the mailbox short, and the offers in the processor's cache, when a crowd arrives. */
  private static final int ARRIVALS_AT_ONCE = 512;

  /** How long it works through a silence before it looks at its mailbox. */
  private static final int STEPS_AT_ONCE = 4096;

  private static final long FIRST_NAME = Long.parseLong("1000000", Character.MAX_RADIX);

  private final Catalog catalog;
  private final OnlinePolicy policy;
  private final RunObserver observer;
  private final Props lane;
  private final Props workers;
  private final GainTrackers trackers;
  private final GainBoard board;
  private final Rules rules;
  private final ActiveDemands floor;
  private final ArrivalQueue arrivals;
  private final boolean catalogIsKnown;
  private long step;
  private long tickets;
  private long stepsLeft;
  private long startNanos;
  private List<Pick> runnersUp = List.of();
  private @Nullable Advance advance;

  private Coordinator(
      ActorContext<Command> context,
      Scenario scenario,
      OnlinePolicy policy,
      Iterator<Demand> audience,
      RunObserver observer,
      Props lane,
      Props workers) {
    super(context);
    this.catalog = scenario.catalog();
    this.catalogIsKnown = scenario.listsItems();
    this.policy = policy;
    this.observer = observer;
    this.lane = lane;
    this.workers = workers;
    this.trackers = new GainTrackers(catalog);
    this.board = new GainBoard(catalog.size());
    this.rules = new Rules(scenario);
    this.floor = new ActiveDemands(board, policy, observer);
    this.arrivals = new ArrivalQueue(audience, observer);
  }

  /**
   * @param lane where the demands with little work run; best the coordinator's own dispatcher
   * @param workers where the others run
   */
  static Behavior<Command> create(
      Scenario scenario,
      OnlinePolicy policy,
      Iterator<Demand> audience,
      RunObserver observer,
      Props lane,
      Props workers) {
    return Behaviors.setup(
        context -> new Coordinator(context, scenario, policy, audience, observer, lane, workers));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Report.class, this::onReport)
        .onMessage(Advance.class, this::onAdvance)
        .onMessage(Admit.class, this::onAdmit)
        .onMessage(Dismiss.class, this::onDismiss)
        .onMessage(Sample.class, this::onSample)
        .onMessage(Prepare.class, this::onPrepare)
        .onMessage(Save.class, this::onSave)
        .onMessageEquals(Continue.INSTANCE, this::proceed)
        .onMessageEquals(Stop.INSTANCE, Behaviors::stopped)
        .onSignal(PostStop.class, signal -> fail(new CancellationException("the run was stopped")))
        .build();
  }

  private Behavior<Command> onReport(Report report) {
    floor.record(report);
    return proceed();
  }

  private Behavior<Command> onAdvance(Advance request) {
    advance = request;
    stepsLeft = request.steps();
    startNanos = System.nanoTime();
    return proceed();
  }

  private Behavior<Command> onAdmit(Admit admit) {
    admit.demands().forEach(arrivals::add);
    return this;
  }

  private Behavior<Command> onDismiss(Dismiss dismiss) {
    if (!arrivals.cancel(dismiss.leaving())) {
      floor.dismissEarly(dismiss.leaving());
    }
    return this;
  }

  private Behavior<Command> onSample(Sample sample) {
    Stream<DemandSession.Presence> waiting =
        arrivals.waitingFor(step).stream().map(demand -> new DemandSession.Presence(demand, 0));
    sample
        .answer()
        .complete(
            Stream.concat(floor.sample(sample.most()).stream(), waiting)
                .limit(sample.most())
                .toList());
    return this;
  }

  private Behavior<Command> onPrepare(Prepare prepare) {
    DemandSession.Saved earlier = prepare.earlier();
    floor.prepareToSave(earlier == null ? 0 : earlier.lastSlotEnd());
    if (earlier != null) {
      step = earlier.step();
      runnersUp = earlier.runnersUp();
      board.restore(earlier.rules());
      rules.restore(earlier.rules(), board);
      policy.restore(earlier.policy());
      earlier.waiting().forEach(arrivals::add);
      earlier.seats().forEach(saved -> seat(saved.demand(), saved.served()).resume(saved));
    }
    return this;
  }

  private Behavior<Command> onSave(Save save) {
    SavedState ofRules = SavedState.empty();
    SavedState ofPolicy = SavedState.empty();
    board.save(ofRules);
    rules.save(ofRules);
    policy.save(ofPolicy);
    save.answer()
        .complete(
            new DemandSession.Saved(
                step,
                floor.lastSlotEnd(),
                floor.save(),
                arrivals.waiting(),
                runnersUp,
                ofRules,
                ofPolicy));
    return this;
  }

  private Behavior<Command> proceed() {
    try {
      for (int decided = 0; advance != null && !floor.awaitsReports(); decided++) {
        floor.settle(step);
        boolean idle = floor.isEmptyAt(step) && arrivals.isEmpty();
        if (stepsLeft == 0 || (idle && !advance.throughSilence())) {
          int active = floor.size() + arrivals.waitingFor(step).size();
          advance.answer().complete(new DemandSession.Progress(step, active, idle, runnersUp));
          advance = null;
        } else if (decided == STEPS_AT_ONCE) {
          getContext().getSelf().tell(Continue.INSTANCE);
          break;
        } else if (!admitArrivals()) {
          decide(advance.patience(), advance.script());
        }
      }
      return this;
    } catch (RuntimeException failure) {
      return fail(failure);
    }
  }

  private boolean admitArrivals() {
    int admitted = 0;
    for (; admitted < ARRIVALS_AT_ONCE; admitted++) {
      Demand demand = arrivals.takeDue(step);
      if (demand == null) {
        break;
      }
      if (!catalogIsKnown) {
        demand.utility().namedItems().ifPresent(policy::noticeItems);
      }
      seat(demand, DemandHandle.NOTHING);
    }
    return admitted > 0;
  }

  private DemandHandle seat(Demand demand, int[] served) {
    long ticket = tickets++;
    Behavior<DemandActor.Command> behavior =
        DemandActor.create(ticket, demand, served, trackers, getContext().getSelf().narrow());
    Props where = demand.utility() instanceof Modular ? lane : workers;
    // Akka keeps children in a tree by name. Rising names keep its work in one corner of it.
    String name = Long.toString(FIRST_NAME + ticket, Character.MAX_RADIX);
    DemandHandle seat = new DemandHandle(ticket, demand, getContext().spawn(behavior, name, where));
    floor.admit(seat);
    return seat;
  }

  private void decide(@Nullable Duration patience, int @Nullable [] script) {
    boolean outOfTime = patience != null && System.nanoTime() - startNanos > patience.toNanos();
    stepsLeft = outOfTime ? 0 : stepsLeft - 1;
    int chosen = policy.pick(board, rules);
    int item = script == null ? chosen : script[(int) (script.length - 1 - stepsLeft)];
    runnersUp = stepsLeft == 0 ? runnersUp(item) : List.of();
    rules.advance(item);
    if (item == GainBoard.NONE) {
      observer.picked(new Pick(step, null, 0, 0));
    } else {
      observer.picked(floor.place(step, item, catalog.get(item)));
      if (rules.isSpent(item)) {
        board.retire(item);
      }
    }
    step++;
    // The next step's offers can be on their way along with this step's changes.
    if (stepsLeft > 0) {
      admitArrivals();
    }
  }

  private List<Pick> runnersUp(int winner) {
    return Arrays.stream(board.best(RUNNERS_UP, item -> item != winner && rules.test(item)))
        .mapToObj(item -> new Pick(step, catalog.get(item), board.gain(item), 0))
        .toList();
  }

  private Behavior<Command> fail(RuntimeException failure) {
    if (advance != null) {
      advance.answer().completeExceptionally(failure);
    }
    return Behaviors.stopped();
  }
}
