package dev.setlist.engine.live.actor;

import dev.setlist.constraint.Cues;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.state.DemandRunState;
import dev.setlist.engine.live.state.ItemRunState;
import dev.setlist.engine.live.state.RunState;
import dev.setlist.model.Pick;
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
  private static final class Pending {
    final List<Pick> picks = new ArrayList<>();
    final @Nullable Caller caller;

    /** Null if the request is for a number of steps. */
    final RunRequest.@Nullable Next next;

    long stepsLeft;
    boolean started;

    Pending(long count, RunRequest.@Nullable Next next, @Nullable Caller caller) {
      this.next = next;
      this.stepsLeft = count;
      this.caller = caller;
    }
  }

  private static final long UNCOUNTED = -1;

  private final RunState run;
  private final boolean hasCues;
  private final Deque<Pending> pending = new ArrayDeque<>();

  StepRequests(RunState run) {
    this.run = run;
    hasCues = Cues.of(run.scenarios.get(0)).isPresent();
  }

  /** Adds a request. Its caller is null if the run itself needs the steps. */
  void add(long count, @Nullable Caller caller) {
    pending.add(new Pending(count, null, caller));
  }

  /** Adds a request for the next pick. Its steps are counted once it is first in line. */
  void addNext(RunRequest.Next request, Caller caller) {
    if (request.time() != null) {
      NextPick.check(run.scenarios.get(0), run.step(), request.time());
    }
    pending.add(new Pending(UNCOUNTED, request, caller));
  }

  /** Whether the run has cues, and only the step of the next pick is left of the first request. */
  boolean isAtCue() {
    return hasCues
        && stepsWanted() == 1
        && pending.element().next != null
        && pending.element().stepsLeft == 1;
  }

  /** The caller of the request that has taken some of its steps, if there is one. */
  @Nullable Caller partlyServed() {
    return pending.isEmpty() || !pending.element().started ? null : pending.element().caller;
  }

  /** The steps that the first request still needs, or 0 if the run cannot take any. */
  long stepsWanted() {
    if (pending.isEmpty() || !(run.hasWork() || run.mayIdle())) {
      return 0;
    }
    Pending first = pending.element();
    if (first.next == null) {
      return first.stepsLeft;
    }
    if (first.stepsLeft == UNCOUNTED) {
      NextPick plan =
          NextPick.of(
              run.scenarios.get(0),
              run.step(),
              ((DemandRunState) run).lastPlaced(),
              first.next.time());
      first.stepsLeft = plan.steps();
      first.picks.addAll(plan.picks());
    }
    // The cue is stored with its step, so a crash leaves no cue that nobody waits for.
    return hasCues && first.stepsLeft > 1 ? first.stepsLeft - 1 : first.stepsLeft;
  }

  /** Credits a slice to the first request. */
  void stepsTaken(long count, List<Pick> picks) {
    Pending first = pending.element();
    first.started = true;
    first.stepsLeft -= count;
    if (first.next == null) {
      first.picks.addAll(picks);
    } else if (first.stepsLeft == 0) {
      first.picks.add(picks.get(picks.size() - 1));
    }
  }

  /**
   * Removes the requests that are complete, which all are once the run is over.
   *
   * @param failure what they all get if the run has failed
   */
  List<Reply> takeCompleted(boolean runIsOver, @Nullable Refusal failure) {
    List<Reply> replies = new ArrayList<>();
    while (!pending.isEmpty() && (runIsOver || stepsWanted() == 0)) {
      Pending request = pending.remove();
      Caller caller = request.caller;
      if (caller != null) {
        List<Pick> picks = run instanceof ItemRunState items ? items.slots() : request.picks;
        replies.add(
            failure == null
                ? new Reply.Success(caller, picks)
                : new Reply.Failure(caller, failure));
      }
    }
    return replies;
  }
}
