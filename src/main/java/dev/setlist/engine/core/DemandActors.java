package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Props;
import akka.actor.typed.internal.adapter.PropsAdapter;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Adapter;
import dev.setlist.engine.core.DemandProtocol.Arrive;
import dev.setlist.engine.core.DemandProtocol.Command;
import dev.setlist.engine.core.DemandProtocol.Describe;
import dev.setlist.engine.core.DemandProtocol.Described;
import dev.setlist.engine.core.DemandProtocol.Ended;
import dev.setlist.engine.core.DemandProtocol.Gained;
import dev.setlist.engine.core.DemandProtocol.PrivateReport;
import dev.setlist.engine.core.DemandProtocol.Stays;
import dev.setlist.engine.core.DemandProtocol.Wake;
import dev.setlist.model.Demand;
import dev.setlist.model.Outcome;
import dev.setlist.model.Pick;
import dev.setlist.utility.Modular;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An audience's side of its demands: it starts their actors, wakes each at the step that it asked
 * for, and passes on their outcomes in order of arrival.
 */
final class DemandActors {
  /** A live run stops its other idle actors, so that it shrinks after a crowd has left. */
  static final int MAX_IDLE_IN_LIVE_RUN = 4096;

  /** Gives all child names the same length, so that they sort by number. */
  private static final long FIRST_NAME = Long.parseLong("1000000", Character.MAX_RADIX);

  /**
   * All actors share the props. Akka's typed spawn makes the same ones anew for each actor, and its
   * public adapter adds a supervisor to each. Either makes a crowd a tenth larger and slower.
   */
  private record Idle(akka.actor.Props props, Deque<ActorRef<Command>> actors) {
    Idle(DemandActor.Setup setup, Props dispatcher) {
      this(PropsAdapter.apply(() -> new DemandActor(setup), dispatcher, true), new ArrayDeque<>());
    }
  }

  private static final class Present {
    final long number;
    final String id;
    final ActorRef<Command> actor;
    final Idle home;
    long wakeStep = Long.MAX_VALUE;
    boolean reportDue;

    /** Whether it sees no step, so that its outcome was passed on before it arrived. */
    boolean isCounted;

    @Nullable Outcome outcome;

    Present(long number, String id, ActorRef<Command> actor, Idle home) {
      this.number = number;
      this.id = id;
      this.actor = actor;
      this.home = home;
    }
  }

  private static final Comparator<Present> IN_ORDER = Comparator.comparingLong(each -> each.number);

  private final ActorContext<?> context;
  private final ActorRef<Coordinator.Command> coordinator;
  private final Idle modular;
  private final Idle others;
  private final int maxIdle;
  private final NumberMap<Present> byNumber = new NumberMap<>();
  private final TreeMap<Long, List<Present>> byWakeStep = new TreeMap<>();
  private final List<Present> ended = new ArrayList<>();
  private final List<Present> unreleased = new ArrayList<>();
  private final TreeMap<Long, AudienceState.ActiveDemand> described = new TreeMap<>();
  private final List<Gained> gains = new ArrayList<>();

  /** Built at the first dismissal, because most runs never look up a demand by id. */
  private @Nullable Map<String, Present> byId;

  private long nextNumber;
  private int reportsDue;

  /**
   * @param thread the audience's own dispatcher, for modular demands
   * @param workers the dispatcher for all other demands
   */
  DemandActors(
      ActorContext<?> context, DemandActor.Setup setup, Props thread, Props workers, int maxIdle) {
    this.context = context;
    this.maxIdle = maxIdle;
    coordinator = setup.coordinator();
    modular = new Idle(setup, thread);
    others = new Idle(setup, workers);
  }

  int size() {
    return byNumber.size();
  }

  boolean awaitsReports() {
    return reportsDue > 0;
  }

  /** Gives the demand an idle actor if there is any, and otherwise a new one. */
  void start(Demand demand, AudienceState.@Nullable ActiveDemand saved) {
    long number = nextNumber++;
    Idle idle = demand.utility() instanceof Modular ? modular : others;
    // The actor that was released last is the likeliest to be in the processor's cache.
    ActorRef<Command> actor = idle.actors().pollLast();
    if (actor == null) {
      // Akka keeps children in a tree sorted by name. Rising names keep inserts on one cached path.
      String name = Long.toString(FIRST_NAME + number, Character.MAX_RADIX);
      actor = Adapter.toTyped(Adapter.actorOf(context, idle.props(), name));
    }
    Present present = new Present(number, demand.id(), actor, idle);
    present.isCounted = demand.end() == 0;
    byNumber.add(number, present);
    if (byId != null) {
      byId.put(present.id, present);
    }
    expectReport(present);
    actor.tell(new Arrive(number, demand, saved));
  }

  private void expectReport(Present present) {
    present.reportDue = true;
    reportsDue++;
  }

  void record(PrivateReport report) {
    Present present = byNumber.get(report.number());
    if (present == null) {
      return;
    }
    if (present.reportDue) {
      present.reportDue = false;
      reportsDue--;
    }
    if (report instanceof Stays stays) {
      setWakeStep(present, stays.until());
    } else if (report instanceof Ended end) {
      setWakeStep(present, Long.MAX_VALUE);
      present.outcome = end.outcome();
      ended.add(present);
    } else if (report instanceof Gained gained) {
      gains.add(gained);
    } else if (report instanceof Described description) {
      described.put(present.number, description.state());
    }
  }

  /** Adds to the latest pick what it gave the demands that hide their tastes. */
  Pick withHiddenGains(Pick pick) {
    if (gains.isEmpty()) {
      return pick;
    }
    gains.sort(Comparator.comparingLong(Gained::number));
    double gain = pick.gain();
    for (Gained gained : gains) {
      gain += gained.gain();
    }
    Pick whole = new Pick(pick.step(), pick.item(), gain, pick.served() + gains.size());
    gains.clear();
    return whole;
  }

  private void setWakeStep(Present present, long step) {
    if (present.wakeStep < Long.MAX_VALUE) {
      byWakeStep.computeIfPresent(
          present.wakeStep, (key, due) -> due.remove(present) && due.isEmpty() ? null : due);
    }
    present.wakeStep = step;
    if (step < Long.MAX_VALUE) {
      byWakeStep.computeIfAbsent(step, first -> new ArrayList<>()).add(present);
    }
  }

  /** The next step at which a demand has asked to be woken, or {@link Long#MAX_VALUE}. */
  long nextWakeStep() {
    return byWakeStep.isEmpty() ? Long.MAX_VALUE : byWakeStep.firstKey();
  }

  /** Wakes the demands that are due first. */
  void wake(long step) {
    List<Present> due = requireNonNull(byWakeStep.pollFirstEntry()).getValue();
    due.forEach(present -> present.wakeStep = Long.MAX_VALUE);
    ask(due, new Wake(step, false));
  }

  /** Makes those of these demands leave that are present. */
  void dismiss(List<String> ids, long step) {
    if (byId == null) {
      byId = new HashMap<>();
      for (Present present : byNumber) {
        byId.putIfAbsent(present.id, present);
      }
    }
    ask(
        ids.stream().distinct().map(byId::get).filter(Objects::nonNull).toList(),
        new Wake(step, true));
  }

  /** Asks up to this many demands for their state, mostly the same ones each time. */
  void describe(int max) {
    ask(byNumber.stream().limit(max).toList(), Describe.INSTANCE);
  }

  /** The answers to {@link #describe}, in order of arrival. */
  List<AudienceState.ActiveDemand> takeDescribed() {
    List<AudienceState.ActiveDemand> states = List.copyOf(described.values());
    described.clear();
    return states;
  }

  private void ask(List<Present> asked, Command question) {
    asked.forEach(this::expectReport);
    long[] numbers = asked.stream().mapToLong(present -> present.number).toArray();
    coordinator.tell(new Coordinator.Forward(numbers, question));
  }

  /**
   * Passes on the outcomes of the demands that have left. Their actors wait for {@link #release}.
   */
  void takeOutcomes(Consumer<Outcome> action) {
    if (ended.isEmpty()) {
      return;
    }
    ended.sort(IN_ORDER);
    for (Present present : ended) {
      byNumber.remove(present.number);
      if (byId != null) {
        byId.remove(present.id);
      }
      if (!present.isCounted) {
        action.accept(requireNonNull(present.outcome));
      }
    }
    unreleased.addAll(ended);
    ended.clear();
  }

  void release() {
    for (Present present : unreleased) {
      Deque<ActorRef<Command>> idle = present.home.actors();
      if (requireNonNull(present.outcome).failure() == null && idle.size() < maxIdle) {
        idle.add(present.actor);
      } else {
        context.stop(present.actor);
      }
    }
    unreleased.clear();
  }
}
