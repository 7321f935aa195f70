package dev.setlist.server;

import static java.util.Objects.requireNonNull;

import akka.http.javadsl.model.ws.Message;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.runs.FramePublisher;
import dev.setlist.server.runs.HostedRun;
import java.util.concurrent.atomic.AtomicInteger;

/** Opens WebSockets, within a limit on their number. Thread-safe. */
final class Viewers {
  /** The server ignores what viewers send, and a long message ends the connection. */
  private static final int MAX_MESSAGE_LENGTH = 4096;

  private final int limit;
  private final AtomicInteger open = new AtomicInteger();

  Viewers(int limit) {
    this.limit = limit;
  }

  int count() {
    return open.get();
  }

  Flow<Message, Message, ?> watch(HostedRun run, String policy) {
    FramePublisher publisher =
        requireNonNull(run.frames().get(run.live().scenario(policy).policy()));
    Sink<Message, ?> drain = Flow.<Message>create().flatMapConcat(Viewers::drain).to(Sink.ignore());
    return count(
        Flow.fromSinkAndSourceCoupled(drain, Source.lazySource(() -> frames(run, publisher))));
  }

  /** A viewer keeps a finished run in memory, since unloading the run would close the socket. */
  private static Source<Message, Boolean> frames(HostedRun run, FramePublisher publisher) {
    return publisher
        .source()
        .watchTermination(
            (unused, closed) -> {
              boolean acquired = run.usage().acquire();
              if (acquired) {
                closed.whenComplete((done, failure) -> run.usage().release());
              }
              return acquired;
            });
  }

  /** Counts a socket once it is open, since a handshake may never be completed. */
  Flow<Message, Message, ?> count(Flow<Message, Message, ?> socket) {
    if (open.get() >= limit) {
      throw new Refusal(Refusal.Kind.FULL, "the server has " + limit + " viewers already");
    }
    return socket.watchTermination(
        (unused, closed) -> {
          open.incrementAndGet();
          return closed.whenComplete((done, failure) -> open.decrementAndGet());
        });
  }

  private static Source<Long, ?> drain(Message message) {
    Source<Long, ?> lengths =
        message.isText()
            ? message.asTextMessage().getStreamedText().map(text -> (long) text.length())
            : message.asBinaryMessage().getStreamedData().map(bytes -> (long) bytes.size());
    return lengths.limitWeighted(MAX_MESSAGE_LENGTH, length -> length);
  }
}
