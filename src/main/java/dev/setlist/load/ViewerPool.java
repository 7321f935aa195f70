package dev.setlist.load;

import akka.http.javadsl.model.ws.Message;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import dev.setlist.client.ApiClient;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** WebSocket viewers that read and count every frame. Thread-safe. */
final class ViewerPool {
  private static final int MAX_CONCURRENT_CONNECTS = 32;

  /** The viewers requested, the viewers connected, and the frames that they received. */
  record Count(int planned, int connected, long frames) {}

  private final SharedKillSwitch killSwitch = KillSwitches.shared("viewers");
  private final AtomicInteger connected = new AtomicInteger();
  private final AtomicLong frames = new AtomicLong();
  private final int planned;

  ViewerPool(int planned) {
    this.planned = planned;
  }

  /** Spreads the viewers over the runs. Blocks until each has connected or failed. */
  void connect(ApiClient client, List<String> runs) {
    Sink<Message, ?> counter =
        Flow.<Message>create()
            .flatMapConcat(
                frame -> frame.asTextMessage().getStreamedText().fold(true, (all, text) -> all))
            .to(Sink.foreach(received -> frames.incrementAndGet()));
    Flow<Message, Message, ?> viewer =
        Flow.fromSinkAndSourceCoupled(counter, Source.<Message>never().via(killSwitch.flow()));
    Source.from(IntStream.range(0, planned).boxed().toList())
        .via(killSwitch.flow())
        .mapAsyncUnordered(
            MAX_CONCURRENT_CONNECTS, n -> client.watch(runs.get(n % runs.size()), viewer))
        .filter(succeeded -> succeeded)
        .runForeach(succeeded -> connected.incrementAndGet(), client.system())
        .toCompletableFuture()
        .join();
  }

  Count count() {
    return new Count(planned, connected.get(), frames.get());
  }

  void disconnect() {
    killSwitch.shutdown();
  }
}
