package dev.setlist.engine.live.actor;

import dev.setlist.engine.live.journal.TurnResult;
import dev.setlist.engine.live.protocol.Admission;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Abort;
import dev.setlist.engine.live.protocol.RunProtocol.Control;
import dev.setlist.engine.live.protocol.RunProtocol.Depart;
import dev.setlist.engine.live.protocol.RunProtocol.Dismiss;
import dev.setlist.engine.live.protocol.RunProtocol.Finish;
import dev.setlist.engine.live.protocol.RunProtocol.GetArrivals;
import dev.setlist.engine.live.protocol.RunProtocol.GetResult;
import dev.setlist.engine.live.protocol.RunProtocol.GetStatus;
import dev.setlist.engine.live.protocol.RunProtocol.GetView;
import dev.setlist.engine.live.protocol.RunProtocol.Next;
import dev.setlist.engine.live.protocol.RunProtocol.Post;
import dev.setlist.engine.live.protocol.RunProtocol.PostDemands;
import dev.setlist.engine.live.protocol.RunProtocol.PostItems;
import dev.setlist.engine.live.protocol.RunProtocol.Query;
import dev.setlist.engine.live.protocol.RunProtocol.Request;
import dev.setlist.engine.live.protocol.RunProtocol.Step;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerFailed;
import dev.setlist.engine.live.protocol.RunProtocol.WorkerReply;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.engine.live.state.RunState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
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

  /** Posted items that wait until the scenario's own items are ranked. */
  private final List<Request> heldPosts = new ArrayList<>();

  // The current turn.
  private @Nullable Work work;
  private List<Request> requests = List.of();
  private List<Admission> admissions = List.of();
  private @Nullable Throwable failure;
  private long startStep;
  private long startNanos;

  TurnRunner(RunLifecycle lifecycle, RunDriver driver) {
    this.lifecycle = lifecycle;
    this.driver = driver;
    this.state = driver.state();
    if (lifecycle.isOver()) {
      driver.close();
    }
  }

  /** Starts the run's next own work. Returns false if there is none. */
  boolean startOwnWork() {
    begin(List.of());
    try {
      work = lifecycle.nextWork();
      if (work instanceof Work.Steps steps) {
        if (lifecycle.isAtCue()) {
          demandDriver().cue();
        }
        driver.advance(steps.count(), steps.whenIdle());
      } else if (work instanceof Work.Replay replay) {
        driver.replay(replay.entry());
      } else if (work instanceof Work.Checkpoint) {
        driver.requestSave();
      } else if (work instanceof Work.Conclude) {
        driver.conclude();
      }
      return work != null;
    } catch (RuntimeException thrown) {
      fail(thrown);
      return true;
    }
  }

  /** Starts a turn for one request, or for several posts of one kind. */
  void startRequests(List<Request> batch) {
    begin(batch);
    try {
      start(batch.get(0));
    } catch (RuntimeException refusal) {
      failure = refusal;
    }
  }

  private void begin(List<Request> batch) {
    work = null;
    requests = batch;
    failure = null;
    startStep = state.step();
    startNanos = System.nanoTime();
  }

  private void start(Request request) {
    if (request instanceof PostDemands) {
      long before = state.arrivals();
      admissions = demandDriver().admit(requestsAs(PostDemands.class));
      lifecycle.admitted(state.arrivals() - before);
    } else if (request instanceof PostItems) {
      admitItems();
    } else if (request instanceof RunProtocol.PostCatalogItems) {
      admissions = demandDriver().admitItems(requestsAs(RunProtocol.PostCatalogItems.class));
    } else if (request instanceof RunProtocol.DeleteItem deletion) {
      deleteItem(deletion.itemId());
    } else if (request instanceof Dismiss dismiss) {
      lifecycle.requireNotOver();
      demandDriver().dismiss(dismiss.demandId());
    } else if (request instanceof Depart depart) {
      depart(depart);
    } else if (request instanceof Next next) {
      requestNext(next);
    } else if (request instanceof Step step) {
      lifecycle.requestSteps(step.count(), step.reply());
    } else if (request instanceof Control control) {
      lifecycle.control(control.paused(), control.clock(), control.arrivalRate());
    } else if (request instanceof Finish finish) {
      finish(finish);
    } else if (request instanceof Abort abort) {
      endRun(new Refusal(Refusal.Kind.FULL, abort.reason()));
    } else if (request instanceof GetStatus query && query.requireResumed()) {
      lifecycle.requireResumed();
    } else if (request instanceof GetView && !lifecycle.isOver()) {
      driver.requestView();
    }
  }

  /** In a finished run every demand has left, so each id is passed over. */
  private void depart(Depart depart) {
    DemandDriver demands = demandDriver();
    lifecycle.requireNotFailed();
    if (lifecycle.isOver()) {
      return;
    }
    if (depart.except()) {
      demands.dismissOpenEndedExcept(new HashSet<>(depart.demandIds()));
    } else {
      demands.dismissKnown(depart.demandIds());
    }
  }

  private void requestNext(Next next) {
    if (!(driver instanceof DemandDriver)) {
      throw new Refusal(
          Refusal.Kind.CONFLICT, "items arrive in this run, so it has a ranking and no next pick");
    }
    lifecycle.requestNext(next);
  }

  private void finish(Finish finish) {
    if (driver instanceof DemandDriver demands && !lifecycle.isOver()) {
      demands.dismissOpenEnded();
    }
    lifecycle.requestFinish(finish.reply());
  }

  private void deleteItem(String id) {
    lifecycle.requireNotOver();
    if (!(driver instanceof DemandDriver demands)) {
      throw new Refusal(
          Refusal.Kind.CONFLICT, "an item cannot be deleted from an item-arriving run");
    }
    demands.deleteItem(id);
  }

  private void admitItems() {
    if (!(driver instanceof ItemDriver items)) {
      throw new Refusal(Refusal.Kind.CONFLICT, "only an item-arriving run ranks items");
    }
    if (state.hasOwnItemsFirst()) {
      if (heldPosts.isEmpty()) {
        lifecycle.requestSteps(Long.MAX_VALUE, null);
      }
      heldPosts.addAll(requests);
      requests = List.of();
    } else {
      admissions = items.admit(requestsAs(PostItems.class));
    }
  }

  /** Removes and returns the held posts, once the scenario's own items no longer go first. */
  List<Request> releaseHeldPosts() {
    if (heldPosts.isEmpty() || state.hasOwnItemsFirst()) {
      return List.of();
    }
    List<Request> released = List.copyOf(heldPosts);
    heldPosts.clear();
    return released;
  }

  private DemandDriver demandDriver() {
    if (driver instanceof DemandDriver demands) {
      return demands;
    }
    throw new Refusal(Refusal.Kind.CONFLICT, "items arrive in this run; its demands are fixed");
  }

  private <T> List<T> requestsAs(Class<T> type) {
    return requests.stream().map(type::cast).toList();
  }

  void accept(WorkerReply reply) {
    if (reply instanceof WorkerFailed failed) {
      fail(failed.cause());
      return;
    }
    try {
      driver.accept(reply);
    } catch (RuntimeException thrown) {
      fail(thrown);
    }
  }

  /** Ends the turn. Call it when the driver is no longer busy. */
  TurnResult end() {
    if (failure == null) {
      try {
        completeWork();
      } catch (RuntimeException thrown) {
        fail(thrown);
      }
    }
    Status status = lifecycle.status();
    List<Reply> replies = new ArrayList<>();
    for (int i = 0; i < requests.size(); i++) {
      Reply reply = replyTo(i, status);
      if (reply != null) {
        replies.add(reply);
      }
    }
    replies.addAll(lifecycle.takeReplies(status));
    requests = List.of();
    state.timings.publish();
    driver.journal.addWorkTime(System.nanoTime() - startNanos);
    return new TurnResult(driver.journal.takeUnstored(), status, replies);
  }

  private void completeWork() {
    if (work instanceof Work.Steps steps) {
      lifecycle.stepsTaken(steps, state.step() - startStep, driver.lastPicks());
    } else if (work instanceof Work.Checkpoint) {
      lifecycle.checkpoint(driver.takeSaved());
    } else if (work instanceof Work.Conclude) {
      driver.close();
      lifecycle.finished();
    }
  }

  /** Returns null for Step, Next and Finish, to which the lifecycle replies in a later turn. */
  private @Nullable Reply replyTo(int index, Status status) {
    Request request = requests.get(index);
    if (failure != null) {
      return new Reply.Failure(request.reply(), failure);
    } else if (request instanceof Post post) {
      return new Reply.Success<>(post.reply(), admissions.get(index));
    } else if (request instanceof Dismiss dismiss) {
      return new Reply.Success<>(dismiss.reply(), status);
    } else if (request instanceof Depart depart) {
      return new Reply.Success<>(depart.reply(), status);
    } else if (request instanceof RunProtocol.DeleteItem deletion) {
      return new Reply.Success<>(deletion.reply(), status);
    } else if (request instanceof Control control) {
      return new Reply.Success<>(control.reply(), status);
    } else if (request instanceof Abort abort) {
      return new Reply.Success<>(abort.reply(), status);
    }
    return request instanceof Query query ? replyTo(query, status) : null;
  }

  private Reply replyTo(Query query, Status status) {
    try {
      if (query instanceof GetView view) {
        return new Reply.Success<>(view.reply(), driver.view(status));
      } else if (query instanceof GetResult result) {
        return new Reply.Success<>(result.reply(), lifecycle.result(result.policy()));
      } else if (query instanceof GetArrivals arrivals) {
        return new Reply.Success<>(arrivals.reply(), state.allArrivals());
      }
      return new Reply.Success<>(((GetStatus) query).reply(), status);
    } catch (RuntimeException refusal) {
      return new Reply.Failure(query.reply(), refusal);
    }
  }

  private void fail(Throwable cause) {
    failure = cause;
    endRun(cause);
  }

  private void endRun(Throwable cause) {
    driver.close();
    lifecycle.fail(cause);
  }
}
