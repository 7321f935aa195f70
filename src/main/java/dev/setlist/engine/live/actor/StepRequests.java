package dev.setlist.engine.live.actor;

import dev.setlist.constraint.Cues;
import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.state.DemandRunState;
import dev.setlist.engine.live.state.ItemRunState;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Pick;
import dev.setlist.model.Spelling;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The accepted requests for steps, in order. Each is served in slices, so that the run serves other
 * requests meanwhile.
 */
final class StepRequests {
  private static final long UNCOUNTED = -1;

  private static final class Pending {
    final List<Pick> picks = new ArrayList<>();
    final RunRequest<?> request;
    final @Nullable Caller caller;
    long stepsLeft;
    boolean started;
    boolean checked;
    Observation.@Nullable Query toObserve;
    @Nullable Observation observation;
    @Nullable Refusal refusal;

    Pending(RunRequest<?> request, long steps, @Nullable Caller caller) {
      this.request = request;
      this.stepsLeft = steps;
      this.caller = caller;
    }
  }

  private final RunState run;
  private final boolean hasCues;
  private final Deque<Pending> pending = new ArrayDeque<>();

  StepRequests(RunState run) {
    this.run = run;
    hasCues = Cues.of(run.scenarios.get(0)).isPresent();
  }

  /** Adds a request. Its caller is null if the run itself needs the steps. */
  void add(long count, @Nullable Caller caller) {
    pending.add(new Pending(new RunRequest.Step(count), count, caller));
  }

  /** Adds a request for the next pick. Its steps are counted once it is first in line. */
  void addNext(RunRequest.Next request, Caller caller) {
    if (request.time() != null) {
      NextPick.check(run.scenarios.get(0), run.step(), request.time());
    }
    pending.add(new Pending(request, UNCOUNTED, caller));
    pending.getLast().toObserve = request.observe();
  }

  void addObserve(RunRequest.Observe request, Caller caller) {
    pending.add(new Pending(request, 0, caller));
    pending.getLast().toObserve = request.query();
  }

  /** The caller of the request that has taken some of its steps, if there is one. */
  @Nullable Caller partlyServed() {
    return pending.isEmpty() || !pending.element().started ? null : pending.element().caller;
  }

  /** What the first request needs next, or null if it needs nothing that the run can do. */
  @Nullable Work nextWork(Clock clock) {
    if (pending.isEmpty() || !(run.hasWork() || run.mayIdle())) {
      return null;
    }
    Pending first = pending.element();
    if (first.stepsLeft == UNCOUNTED) {
      count(first, (RunRequest.Next) first.request);
    }
    if (first.refusal != null) {
      return null;
    }
    if (first.stepsLeft > 0) {
      return first.request instanceof RunRequest.Next next
          ? towardsPick(first, next.choice())
          : new Work.Steps(first.stepsLeft, true, true);
    }
    if (first.toObserve == null) {
      return null;
    }
    // A clock or a player sets the time of any other run, and looking must not move it.
    long filled = clock.equals(Clock.MANUAL) && !hasCues ? plan(null).steps() - 1 : 0;
    return filled > 0 ? new Work.Steps(filled, true, true) : new Work.Observe(first.toObserve);
  }

  private NextPick plan(@Nullable PlayerTime time) {
    return NextPick.of(run.scenarios.get(0), run.step(), ((DemandRunState) run).lastPlaced(), time);
  }

  private void count(Pending first, RunRequest.Next next) {
    NextPick plan = plan(next.time());
    first.stepsLeft = plan.steps();
    first.picks.addAll(plan.picks());
    long step = run.step() + plan.steps() - 1;
    Long wanted = next.step();
    if (next.choice() != null && plan.steps() == 0) {
      refuse("at: a pick for that time has been made; the next step is " + run.step());
    } else if (wanted != null && wanted != step) {
      String when = wanted < step ? " has passed" : " has not come";
      refuse("step " + wanted + when + "; the next pick is for step " + step);
    }
  }

  /** The last step is a turn of its own, so that a crash leaves no cue that nobody waits for. */
  private Work towardsPick(Pending first, @Nullable Choice choice) {
    long filled = first.stepsLeft - 1;
    if (filled == 0) {
      return new Work.Pick(choice, hasCues);
    }
    return choice == null || first.checked
        ? new Work.Steps(filled, true, true)
        : new Work.Check(choice, filled);
  }

  /** Credits a slice to the first request. */
  void stepsTaken(long count, List<Pick> picks) {
    Pending first = pending.element();
    first.started = true;
    if (first.stepsLeft > 0) {
      first.stepsLeft -= count;
      if (first.request instanceof RunRequest.Step || first.stepsLeft == 0) {
        first.picks.addAll(picks);
      }
    }
  }

  /**
   * Takes the rules' answer to the first request's choice.
   *
   * @param objection null if they allow it
   */
  void checked(Choice choice, @Nullable String objection) {
    Pending first = pending.element();
    first.checked = true;
    if (objection != null) {
      String what = choice.item() == null ? "silence" : "the item " + Spelling.quote(choice.item());
      refuse(
          what
              + " is not allowed at step "
              + (run.step() + first.stepsLeft - 1)
              + ": "
              + objection);
    }
  }

  private void refuse(String cause) {
    pending.element().refusal = new Refusal(Refusal.Kind.CONFLICT, cause);
  }

  void observed(Observation observation) {
    pending.element().observation = observation;
    pending.element().toObserve = null;
  }

  /**
   * Removes the requests that are complete, which all are once the run is over.
   *
   * @param failure what they all get if the run has failed
   */
  List<Reply> takeCompleted(boolean runIsOver, Clock clock, @Nullable Refusal failure) {
    List<Reply> replies = new ArrayList<>();
    while (!pending.isEmpty() && (runIsOver || nextWork(clock) == null)) {
      Pending request = pending.remove();
      Caller caller = request.caller;
      Refusal refusal = failure == null ? request.refusal : failure;
      if (caller != null) {
        replies.add(
            refusal == null
                ? new Reply.Success(caller, valueOf(request))
                : new Reply.Failure(caller, refusal));
      }
    }
    return replies;
  }

  private Object valueOf(Pending done) {
    if (done.request instanceof RunRequest.Step) {
      return run instanceof ItemRunState items ? items.slots() : done.picks;
    }
    return new RunRequest.Played(
        done.picks,
        done.toObserve == null ? done.observation : Observation.afterTheEnd(run.step()));
  }
}
