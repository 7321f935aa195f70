package dev.setlist.load;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.ws.Message;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** WebSocket viewers that take every frame and count them. Thread-safe. */
final class ViewerPool {
  private static final int CONNECTING_AT_ONCE = 32;

  /** How many were asked for, how many got in, and the frames that those were sent. */
  record Count(int planned, int connected, long frames) {}

  private final SharedKillSwitch end = KillSwitches.shared("onlookers");
  private final AtomicInteger connected = new AtomicInteger();
  private final AtomicLong frames = new AtomicLong();
  private final int planned;

  ViewerPool(int planned) {
    this.planned = planned;
  }

  /** Spreads them over the runs, and returns once each is in or has been refused. */
  void connect(Target target, List<String> runs, ActorSystem<?> system) {
    Sink<Message, ?> counter =
        Flow.<Message>create()
            .flatMapConcat(
                frame -> frame.asTextMessage().getStreamedText().fold(true, (all, text) -> all))
            .to(Sink.foreach(whole -> frames.incrementAndGet()));
    Flow<Message, Message, ?> viewer =
        Flow.fromSinkAndSourceCoupled(counter, Source.<Message>never().via(end.flow()));
    Source.from(IntStream.range(0, planned).boxed().toList())
        .via(end.flow())
        .mapAsyncUnordered(CONNECTING_AT_ONCE, n -> target.watch(runs.get(n % runs.size()), viewer))
        .filter(isIn -> isIn)
        .runForeach(isIn -> connected.incrementAndGet(), system)
        .toCompletableFuture()
        .join();
  }

  Count count() {
    return new Count(planned, connected.get(), frames.get());
  }

  void leave() {
    end.shutdown();
  }
}
