package dev.setlist.engine.live;

import dev.setlist.model.Pick;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The accepted requests for steps, in order. Each is served in slices, so that the run serves other
 * requests meanwhile.
 */
final class StepRequests {
  private static final class Pending {
    final List<Pick> picks = new ArrayList<>();
    final @Nullable CompletableFuture<List<Pick>> reply;

    /** Whether the request is for the next pick, instead of a number of steps. */
    final boolean isNext;

    long stepsLeft;
    boolean started;

    Pending(long count, boolean isNext, @Nullable CompletableFuture<List<Pick>> reply) {
      this.isNext = isNext;
      this.stepsLeft = count;
      this.reply = reply;
    }
  }

  private static final long UNCOUNTED = -1;

  private final RunState run;
  private final Deque<Pending> pending = new ArrayDeque<>();

  StepRequests(RunState run) {
    this.run = run;
  }

  /** Adds a request. Its reply slot is null if the run itself needs the steps. */
  void add(long count, @Nullable CompletableFuture<List<Pick>> reply) {
    pending.add(new Pending(count, false, reply));
  }

  /** Adds a request for the next pick. Its steps are counted once it is first in line. */
  void addNext(CompletableFuture<List<Pick>> reply) {
    pending.add(new Pending(UNCOUNTED, true, reply));
  }

  @Nullable CompletableFuture<?> partlyServed() {
    return pending.isEmpty() || !pending.element().started ? null : pending.element().reply;
  }

  /** The steps that the first request still needs, or 0 if the run cannot take any. */
  long stepsWanted() {
    if (pending.isEmpty() || !(run.hasWork() || run.mayIdle())) {
      return 0;
    }
    Pending first = pending.element();
    if (first.stepsLeft == UNCOUNTED) {
      first.stepsLeft = ((DemandRunState) run).freeStep() - run.step() + 1;
    }
    return first.stepsLeft;
  }

  /** Credits a slice to the first request. */
  void stepsTaken(long count, List<Pick> picks) {
    Pending first = pending.element();
    first.started = true;
    first.stepsLeft -= count;
    if (!first.isNext) {
      first.picks.addAll(picks);
    } else if (first.stepsLeft == 0) {
      first.picks.add(picks.get(picks.size() - 1));
    }
  }

  /** Removes the requests that are complete, which all are once the run is over. */
  List<Reply> takeCompleted(boolean runIsOver) {
    List<Reply> replies = new ArrayList<>();
    while (!pending.isEmpty() && (runIsOver || stepsWanted() == 0)) {
      Pending request = pending.remove();
      if (request.reply != null) {
        List<Pick> picks = run instanceof ItemRunState items ? items.slots() : request.picks;
        replies.add(new Reply.Success<>(request.reply, picks));
      }
    }
    return replies;
  }

  /** Removes all requests and refuses them. */
  List<Reply> refuseAll(Refusal refusal) {
    List<Reply> replies = new ArrayList<>();
    for (Pending request : pending) {
      if (request.reply != null) {
        replies.add(new Reply.Failure(request.reply, refusal));
      }
    }
    pending.clear();
    return replies;
  }
}
