package dev.setlist.engine.live;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.setlist.engine.core.RunDispatchers;
import dev.setlist.engine.core.RunLauncher;
import dev.setlist.engine.live.protocol.Caller;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.Reply;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunProtocol;
import dev.setlist.engine.live.protocol.RunProtocol.Command;
import dev.setlist.engine.live.protocol.RunRequest;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns a run's reply messages into futures, for callers that are not actors. Thread-safe.
 *
 * <p>One actor on the run's own thread takes all replies. Akka's ask would add an actor and a timer
 * to every post, and a request for steps has no sensible timeout.
 */
final class OpenRequests {
  /** Only a request with a key has a {@code render}. */
  private record Open(
      CompletableFuture<Object> future,
      boolean limited,
      @Nullable Function<Object, KeptReply> render) {}

  private final ActorRef<Command> run;
  private final ActorRef<Reply> replyTo;
  private final int limit;
  private final Map<Long, Open> open = new ConcurrentHashMap<>();
  private final AtomicLong numbers = new AtomicLong();
  private final AtomicInteger limited = new AtomicInteger();
  private volatile @Nullable Refusal stopReason;

  /**
   * @param limit the most open requests, apart from posts, which the server limits itself
   */
  OpenRequests(
      ActorRef<Command> run, int limit, RunLauncher launcher, RunDispatchers.Lease dispatcher) {
    this.run = run;
    this.limit = limit;
    this.replyTo = launcher.spawn(Behaviors.setup(this::replies), dispatcher);
  }

  private Behavior<Reply> replies(ActorContext<Reply> context) {
    context.watch(run);
    return Behaviors.receive(Reply.class)
        .onAnyMessage(this::onReply)
        .onSignal(Terminated.class, runStopped -> Behaviors.stopped())
        .build();
  }

  @SuppressWarnings("unchecked") // A handler's reply has the type that its request declares.
  <T, R> CompletableFuture<R> send(
      RunRequest<T> request, @Nullable RequestKey key, @Nullable Function<T, KeptReply> render) {
    if (limited.get() >= limit && !(request instanceof RunRequest.Abort)) {
      return CompletableFuture.failedFuture(
          new Refusal(Refusal.Kind.FULL, limit + " requests wait for this run already"));
    }
    Caller caller = new Caller(replyTo, numbers.incrementAndGet());
    CompletableFuture<Object> future = new CompletableFuture<>();
    boolean isLimited = !(request instanceof RunRequest.Post);
    limited.addAndGet(isLimited ? 1 : 0);
    open.put(caller.number(), new Open(future, isLimited, (Function<Object, KeptReply>) render));
    // Read after the put: either refuseAll() sees the request, or this thread sees the reason.
    Refusal stopped = stopReason;
    if (stopped == null) {
      run.tell(new RunProtocol.Ask(request, key, caller));
    } else {
      close(caller.number()).completeExceptionally(stopped);
    }
    return (CompletableFuture<R>) future;
  }

  private Behavior<Reply> onReply(Reply reply) {
    long number = reply.caller().number();
    if (reply instanceof Reply.Success success) {
      close(number).complete(success.value());
    } else if (reply instanceof Reply.Failure failure) {
      close(number).completeExceptionally(failure.cause());
    } else if (reply instanceof Reply.Render asked) {
      Open request = open.get(number);
      // A stopped run gets no answer, or it could store the change without its key.
      if (request != null) {
        asked.replyTo().tell(new RunProtocol.Rendered(asked.value(), render(request, asked)));
      }
    }
    return Behaviors.same();
  }

  private static Reply render(Open request, Reply.Render asked) {
    try {
      return new Reply.Success(
          asked.caller(), requireNonNull(request.render()).apply(asked.value()));
    } catch (RuntimeException refusal) {
      return new Reply.Failure(asked.caller(), refusal);
    }
  }

  /** Removes a request and returns its future, or an unused one if it was refused meanwhile. */
  private CompletableFuture<Object> close(long number) {
    Open request = open.remove(number);
    if (request == null) {
      return new CompletableFuture<>();
    }
    limited.addAndGet(request.limited() ? -1 : 0);
    return request.future();
  }

  /** Refuses the open and all later requests at once, even if the run is in a long turn. */
  void refuseAll(Refusal reason) {
    stopReason = reason;
    open.keySet().forEach(number -> close(number).completeExceptionally(reason));
  }
}
