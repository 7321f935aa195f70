package dev.setlist.engine.live.actor;

import dev.setlist.engine.core.Choice;
import dev.setlist.engine.live.journal.TurnResult;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Ask;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.RunState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one turn at a time for a {@link RunActor}. A turn is started, receives worker replies
 * while the driver is busy, and is then ended.
 *
 * <p>An exception at the start of a request refuses that request. Any other exception fails the
 * run.
 */
final class TurnRunner {
  private final RunLifecycle lifecycle;
  private final RunDriver driver;
  private final RunState state;

  private final RequestHandlers handlers;

  /** Posted items that wait until the scenario's own items are ranked. */
  private final List<Ask> heldPosts = new ArrayList<>();

  // The current turn.
  private final Map<Caller, RequestHandlers.Answer<?>> answers = new LinkedHashMap<>();
  private List<Reply> replies = new ArrayList<>();
  private Runnable completion = () -> {};
  private @Nullable Throwable failure;
  private long startNanos;

  TurnRunner(RunLifecycle lifecycle, RunDriver driver) {
    this.lifecycle = lifecycle;
    this.driver = driver;
    this.state = driver.state();
    this.handlers = new RequestHandlers(lifecycle, driver);
    if (lifecycle.isOver()) {
      driver.close();
    }
  }

  /** Starts the run's next own work. Returns false if there is none. */
  boolean startOwnWork() {
    startNanos = System.nanoTime();
    try {
      Work work = lifecycle.nextWork();
      if (work == null) {
        return false;
      }
      start(work);
    } catch (RuntimeException thrown) {
      fail(thrown);
    }
    return true;
  }

  private void start(Work work) {
    if (work instanceof Work.Steps steps) {
      long first = state.step();
      driver.advance(steps.count(), steps.whenIdle());
      completion = () -> lifecycle.stepsTaken(steps, state.step() - first, driver.lastPicks());
    } else if (work instanceof Work.Pick pick) {
      start(pick, (DemandDriver) driver);
    } else if (work instanceof Work.Check check) {
      DemandDriver demands = (DemandDriver) driver;
      demands.check(check.choice(), check.filledSteps());
      completion = () -> lifecycle.stepRequests.checked(check.choice(), demands.objection());
    } else if (work instanceof Work.Observe observe) {
      DemandDriver demands = (DemandDriver) driver;
      demands.observe(observe.query());
      completion = () -> lifecycle.stepRequests.observed(demands.takeObservation());
    } else if (work instanceof Work.Replay replay) {
      driver.replay(replay.entry());
    } else if (work instanceof Work.Checkpoint) {
      driver.requestSave();
      completion = () -> lifecycle.checkpoint(driver.takeSaved());
    } else if (work instanceof Work.Conclude) {
      driver.conclude();
      completion =
          () -> {
            driver.close();
            lifecycle.finished();
          };
    }
  }

  private void start(Work.Pick pick, DemandDriver demands) {
    long first = state.step();
    Choice choice = pick.choice();
    demands.pick(pick);
    completion =
        () -> {
          if (choice != null && demands.objection() != null) {
            lifecycle.stepRequests.checked(choice, demands.objection());
          } else {
            lifecycle.stepRequests.stepsTaken(state.step() - first, driver.lastPicks());
          }
        };
  }

  /** Starts a turn for one request, or for several posts of one kind. */
  void startRequests(List<Ask> batch) {
    startNanos = System.nanoTime();
    long before = state.arrivals();
    batch.forEach(this::start);
    failOnError(driver::sendPosts);
    if (batch.get(0).request() instanceof RunRequest.PostDemands) {
      lifecycle.admitted(state.arrivals() - before);
    }
  }

  private void start(Ask ask) {
    try {
      if (ask.request() instanceof RunRequest.PostItems && state.hasOwnItemsFirst()) {
        if (heldPosts.isEmpty()) {
          lifecycle.requestSteps(Long.MAX_VALUE, null);
        }
        heldPosts.add(ask);
      } else {
        Optional.ofNullable(handlers.start(ask))
            .ifPresent(answer -> answers.put(ask.caller(), answer));
      }
    } catch (RuntimeException refusal) {
      replies.add(new Reply.Failure(ask.caller(), refusal));
    }
  }

  /** Removes and returns the held posts, once the scenario's own items no longer go first. */
  List<Ask> releaseHeldPosts() {
    if (heldPosts.isEmpty() || state.hasOwnItemsFirst()) {
      return List.of();
    }
    List<Ask> released = List.copyOf(heldPosts);
    heldPosts.clear();
    return released;
  }

  void accept(RunProtocol.WorkerReply reply) {
    if (reply instanceof RunProtocol.WorkerFailed failed) {
      fail(failed.cause());
    } else {
      failOnError(() -> driver.accept(reply));
    }
  }

  /** Ends the turn. Call it when the driver is no longer busy. */
  TurnResult end() {
    if (failure == null) {
      failOnError(completion);
    }
    Status status = lifecycle.status();
    answers.forEach((caller, answer) -> replies.add(reply(caller, answer, status)));
    replies.addAll(lifecycle.takeReplies(status));
    state.timings.publish();
    driver.journal.addWorkTime(System.nanoTime() - startNanos);
    TurnResult result = new TurnResult(driver.journal.takeUnstored(), status, replies);
    answers.clear();
    replies = new ArrayList<>();
    completion = () -> {};
    failure = null;
    return result;
  }

  private Reply reply(Caller caller, RequestHandlers.Answer<?> answer, Status status) {
    try {
      return failure == null
          ? new Reply.Success(caller, answer.given(status))
          : new Reply.Failure(caller, failure);
    } catch (RuntimeException refusal) {
      return new Reply.Failure(caller, refusal);
    }
  }

  private void failOnError(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException thrown) {
      fail(thrown);
    }
  }

  private void fail(Throwable cause) {
    failure = cause;
    driver.close();
    lifecycle.fail(cause);
  }
}
