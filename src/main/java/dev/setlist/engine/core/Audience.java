package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.setlist.engine.core.AudienceProtocol.Admit;
import dev.setlist.engine.core.AudienceProtocol.Advance;
import dev.setlist.engine.core.AudienceProtocol.Advanced;
import dev.setlist.engine.core.AudienceProtocol.Check;
import dev.setlist.engine.core.AudienceProtocol.Command;
import dev.setlist.engine.core.AudienceProtocol.Crashed;
import dev.setlist.engine.core.AudienceProtocol.Dismiss;
import dev.setlist.engine.core.AudienceProtocol.Failed;
import dev.setlist.engine.core.AudienceProtocol.Observe;
import dev.setlist.engine.core.AudienceProtocol.Request;
import dev.setlist.engine.core.AudienceProtocol.Restore;
import dev.setlist.engine.core.AudienceProtocol.Sample;
import dev.setlist.engine.core.AudienceProtocol.Sampled;
import dev.setlist.engine.core.AudienceProtocol.SampledDemand;
import dev.setlist.engine.core.AudienceProtocol.Saved;
import dev.setlist.engine.core.AudienceProtocol.Stop;
import dev.setlist.engine.core.DemandProtocol.PrivateReport;
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.Foresight;
import dev.setlist.policy.online.Scheduler;
import dev.setlist.utility.tracking.GainTrackers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The people of a run under one policy. It knows who will come, starts each demand's actor at its
 * step, wakes it when it may leave, and records how it fared. The {@link Coordinator} decides the
 * steps, and knows none of that.
 *
 * <p>The audience works only while a {@link Request} awaits its reply, so its owner sets the pace.
 */
final class Audience extends AbstractBehavior<Command> {
  /**
   * What an audience starts with.
   *
   * @param index the index of the policy in its run, which replies repeat
   * @param demands in order of arrival. They are drawn as they fall due.
   * @param listener receives each pick and outcome at once; if null, replies carry them in slices
   * @param thread the dispatcher, which the coordinator, modular demands and the pool share
   */
  record Setup(
      int index,
      Scenario scenario,
      Scheduler scheduler,
      Iterator<Demand> demands,
      @Nullable StepListener listener,
      RunDispatchers.Lease thread,
      RunDispatchers dispatchers) {}

  /** Keeps the mailboxes short when many demands arrive. */
  private static final int MAX_ARRIVALS_AT_ONCE = 512;

  /** After this many empty steps, the coordinator gives up its thread. */
  private static final int MAX_STEPS_AT_ONCE = 4096;

  private final int index;
  private final boolean hasPool;

  /** No step is decided from this one on. */
  private final long end;

  /** A pool that replays a live run may ask a demand during the step at which it leaves. */
  private final boolean releasesAfterStep;

  private final Slice.Builder slice = new Slice.Builder();
  private final StepListener listener;
  private final ActorRef<Coordinator.Command> coordinator;
  private final DemandActors actors;
  private final ArrivalQueue arrivals;
  private final List<Demand> dismissed = new ArrayList<>();
  private List<AudienceState.ActiveDemand> restored = List.of();
  private long step;
  private long lastSlotEnd;
  private List<Pick> runnersUp = List.of();
  private @Nullable RuntimeException failure;

  /** The owner may change the catalog after a reply, so the coordinator must be done by then. */
  private boolean coordinatorHasCommands;

  // The request in progress.
  private @Nullable Request request;
  private boolean awaitsCoordinator;
  private Coordinator.@Nullable Reply answer;
  private long stepsLeft;
  private long startNanos;

  private Audience(ActorContext<Command> context, Setup setup) {
    super(context);
    Scenario known = Foresight.NONE.limit(setup.scenario());
    index = setup.index();
    hasPool = known.pool().isPresent();
    lastSlotEnd = known.length().orElse(0);
    end = known.length().isPresent() ? lastSlotEnd : Long.MAX_VALUE;
    releasesAfterStep = !known.arrivalOrder().late().isEmpty();
    listener = Objects.requireNonNullElse(setup.listener(), slice);
    arrivals = new ArrivalQueue(setup.demands(), known, listener);
    ActorRef<Command> self = context.getSelf();
    GainTrackers trackers = new GainTrackers(setup.scheduler().items().fromStart());
    coordinator =
        context.spawn(
            Coordinator.create(known, setup.scheduler(), setup.thread(), setup.dispatchers(), self),
            "coordinator",
            setup.thread().props());
    actors =
        new DemandActors(
            context,
            new DemandActor.Setup(trackers, hasPool, known.feedback(), coordinator, self),
            setup.thread().props(),
            setup.dispatchers().workers(),
            setup.listener() == null ? DemandActors.MAX_IDLE_IN_LIVE_RUN : Integer.MAX_VALUE);
  }

  static Behavior<Command> create(Setup setup) {
    return Behaviors.setup(context -> new Audience(context, setup));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(this::onCommand)
        .onSignal(PostStop.class, signal -> fail(new CancellationException("the run was stopped")))
        .build();
  }

  private Behavior<Command> onCommand(Command command) {
    if (command instanceof Stop) {
      return Behaviors.stopped();
    }
    if (command instanceof Request next) {
      request = next;
    }
    if (failure != null) {
      return fail(failure);
    }
    try {
      handle(command);
      proceed();
      return Behaviors.same();
    } catch (RuntimeException thrown) {
      return fail(thrown);
    }
  }

  /** After a failure the audience stays alive until Stop, so that no request goes unanswered. */
  private Behavior<Command> fail(RuntimeException cause) {
    failure = cause;
    if (request != null) {
      reply(new Crashed(cause));
    }
    return this;
  }

  private void handle(Command command) {
    if (command instanceof PrivateReport report) {
      actors.record(report);
    } else if (command instanceof Coordinator.Reply reply) {
      onReply(reply);
    } else if (command instanceof Advance advance) {
      stepsLeft = advance.steps();
      startNanos = System.nanoTime();
      slice.startTiming(startNanos);
    } else if (command instanceof Admit admit) {
      admit.demands().forEach(arrivals::add);
    } else if (command instanceof Dismiss dismiss) {
      dismissed.add(dismiss.leaving());
    } else if (command instanceof Coordinator.Command forCoordinator) {
      tell(forCoordinator);
    } else if (command instanceof Coordinator.Pooled pooled) {
      listener.pooled(pooled.report());
    } else if (command instanceof Restore restore) {
      restore(restore.saved());
    } else if (command instanceof Failed failed) {
      throw failed.cause();
    }
  }

  private void onReply(Coordinator.Reply reply) {
    awaitsCoordinator = false;
    if (!(reply instanceof Coordinator.Decided decided) || decided.picks().isEmpty()) {
      answer = reply;
      return;
    }
    for (Pick pick : decided.picks()) {
      if (pick.item() != null && listener.equals(slice)) {
        slice.placing(decided.item(), decided.detail());
      }
      listener.picked(pick.item() == null ? pick : actors.withHiddenGains(pick));
    }
    step += decided.picks().size();
    stepsLeft -= decided.picks().size();
    runnersUp = decided.runnersUp();
    actors.release();
  }

  /** Works on the request until it is done, or a report is outstanding. */
  private void proceed() {
    while (request != null && !awaitsCoordinator && !actors.awaitsReports()) {
      actors.takeOutcomes(this::recordOutcome);
      if (!releasesAfterStep) {
        actors.release();
      }
      if (!restored.isEmpty()) {
        restored.forEach(each -> actors.start(each.demand(), each));
        restored = List.of();
      } else if (actors.nextWakeStep() <= step) {
        actors.wake(step);
      } else if (hasPool && arrivals.nextStep() <= step) {
        // A pool values the items of a step for its demands before the step is decided.
        startArrivals();
      } else if (!dismissed.isEmpty()) {
        dismiss();
      } else if (request instanceof Advance advance) {
        advance(advance);
      } else if (request instanceof Sample sample) {
        sample(sample.max());
      } else if (request instanceof Observe observe) {
        passOn(new Coordinator.Observe(observe.query()), true);
      } else if (request instanceof Check check) {
        passOn(
            new Coordinator.Check(check.choice(), check.filledSteps()), check.filledSteps() == 0);
      } else {
        save();
      }
    }
  }

  private void recordOutcome(Outcome outcome) {
    // Only a failed demand can leave without having an end. It counts until its last slot.
    Outcome ended =
        outcome.demand().end() < Long.MAX_VALUE
            ? outcome
            : new Outcome(
                outcome.demand().leavingAt(step),
                outcome.utility(),
                outcome.usefulItems(),
                outcome.failure());
    lastSlotEnd = Math.max(lastSlotEnd, ended.demand().end());
    listener.left(ended);
  }

  private void startArrivals() {
    for (int i = 0; i < MAX_ARRIVALS_AT_ONCE && arrivals.nextStep() <= step; i++) {
      actors.start(arrivals.take(step), null);
    }
  }

  private void dismiss() {
    dismissed.removeIf(arrivals::cancel);
    actors.dismiss(dismissed.stream().map(Demand::id).toList(), step);
    dismissed.clear();
  }

  private void advance(Advance advance) {
    boolean nobodyLeft = actors.size() == 0 && arrivals.isEmpty();
    long steps =
        Math.min(stepsLeft, (nobodyLeft && !advance.whenIdle() ? lastSlotEnd : end) - step);
    if (steps > 0 && arrivals.nextStep() <= step) {
      startArrivals();
    } else if (steps > 0) {
      decide(advance, Math.min(steps, Math.min(actors.nextWakeStep(), arrivals.nextStep()) - step));
    } else if (coordinatorHasCommands || (hasPool && answer == null)) {
      ask(new Coordinator.Decide(0, null, false));
    } else {
      int demands = actors.size() + arrivals.waitingFor(step).size();
      Progress progress = new Progress(step, demands, nobodyLeft && step >= lastSlotEnd, runnersUp);
      reply(new Advanced(index, progress, slice.take()));
    }
  }

  /** Has up to this many steps decided, during which nobody comes or goes. */
  private void decide(Advance advance, long quietSteps) {
    Duration limit = advance.timeLimit();
    if (limit != null && System.nanoTime() - startNanos > limit.toNanos()) {
      stepsLeft = 1;
    }
    int steps = (int) Math.min(Math.min(quietSteps, stepsLeft), MAX_STEPS_AT_ONCE);
    int[] script = advance.script();
    if (script != null) {
      int from = (int) (script.length - stepsLeft);
      script = Arrays.copyOfRange(script, from, from + steps);
    }
    ask(new Coordinator.Decide(steps, script, steps == stepsLeft));
  }

  private void passOn(Coordinator.Request question, boolean opensStep) {
    if (answer instanceof Coordinator.ForOwner answered) {
      reply(answered.reply());
    } else if (opensStep && arrivals.nextStep() <= step) {
      startArrivals();
    } else {
      ask(question);
    }
  }

  private void sample(int max) {
    if (!(answer instanceof Coordinator.Held held)) {
      actors.describe(max);
      ask(new Coordinator.ListHeld(max));
      return;
    }
    Stream<SampledDemand> sampled =
        Stream.concat(
            actors.takeDescribed().stream()
                .map(each -> new SampledDemand(each.demand(), each.utility())),
            arrivals.waitingFor(step).stream().map(demand -> new SampledDemand(demand, 0)));
    reply(new Sampled(sampled.limit(max).toList(), held.items()));
  }

  private void save() {
    if (!(answer instanceof Coordinator.Decisions decisions)) {
      actors.describe(Integer.MAX_VALUE);
      ask(Coordinator.Save.INSTANCE);
      return;
    }
    List<AudienceState.ActiveDemand> started = actors.takeDescribed();
    Stream<Demand> arriving =
        started.stream()
            .map(AudienceState.ActiveDemand::demand)
            .filter(each -> each.arrival() == step);
    AudienceState state =
        new AudienceState(
            step,
            lastSlotEnd,
            started.stream().filter(each -> each.demand().arrival() < step).toList(),
            Stream.concat(arriving, arrivals.waiting()).toList(),
            runnersUp,
            decisions.rules(),
            decisions.policy(),
            decisions.pool(),
            decisions.recent());
    reply(new Saved(index, state));
  }

  private void restore(AudienceState saved) {
    step = saved.step();
    lastSlotEnd = saved.lastSlotEnd();
    runnersUp = saved.runnersUp();
    restored = saved.active();
    saved.waiting().forEach(arrivals::add);
    tell(
        new Coordinator.Restore(
            step,
            new Coordinator.Decisions(
                saved.rules(), saved.policy(), saved.pool(), saved.recent())));
  }

  private void tell(Coordinator.Command command) {
    coordinatorHasCommands = true;
    coordinator.tell(command);
  }

  private void ask(Coordinator.Request question) {
    coordinatorHasCommands = false;
    awaitsCoordinator = true;
    coordinator.tell(question);
  }

  private void reply(AudienceProtocol.Reply reply) {
    requireNonNull(request).replyTo().tell(reply);
    request = null;
    answer = null;
  }
}
