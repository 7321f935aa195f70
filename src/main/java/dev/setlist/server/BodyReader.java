package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.stream.javadsl.Sink;
import akka.util.ByteString;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.server.runs.ServerSettings;
import dev.setlist.spi.Phrases;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Reads whole request bodies, within a size limit for each body and a total limit. Thread-safe. */
final class BodyReader {
  private final ServerSettings settings;
  private final ActorSystem<?> system;
  private final AtomicLong bytesHeld = new AtomicLong();

  BodyReader(ServerSettings settings, ActorSystem<?> system) {
    this.settings = settings;
    this.system = system;
  }

  /** The body counts against the total limit until the future of {@code handler} completes. */
  <T> CompletionStage<T> read(HttpRequest request, Function<byte[], CompletionStage<T>> handler) {
    requireWithinLimit(request.entity().getContentLengthOption().orElse(0));
    BodyCharset charset = new BodyCharset(request);
    if (request.entity() instanceof HttpEntity.Strict whole) {
      // The body arrived with the headers, so it is small and needs no stream.
      return CompletableFuture.completedFuture(whole.getData().toArray())
          .thenApply(charset::toUtf8)
          .thenCompose(handler);
    }
    AtomicLong taken = new AtomicLong();
    Sink<ByteString, CompletionStage<ByteString>> collect =
        Sink.fold(
            ByteString.emptyByteString(),
            (body, chunk) -> {
              long all = bytesHeld.addAndGet(chunk.size());
              requireWithinLimit(taken.addAndGet(chunk.size()));
              if (all > settings.maxBodiesBytes()) {
                throw new Refusal(
                    Refusal.Kind.FULL, "the server is reading too many large requests");
              }
              return body.concat(chunk);
            });
    return Futures.direct(request.entity().getDataBytes().runWith(collect, system))
        .exceptionallyCompose(failure -> CompletableFuture.failedFuture(explain(failure)))
        .thenCompose(body -> handler.apply(charset.toUtf8(body.toArray())))
        .whenComplete((reply, failure) -> bytesHeld.addAndGet(-taken.get()));
  }

  /** Treats a truncated body as bad input, since the sender or the network caused it. */
  static RuntimeException explain(Throwable failure) {
    if (failure instanceof BadInputException || failure instanceof Refusal) {
      return (RuntimeException) failure;
    }
    return new BadInputException("the body broke off", failure);
  }

  private void requireWithinLimit(long bytes) {
    if (bytes > settings.maxBodyBytes()) {
      String limit = "a body may have %,d bytes; send more as application/x-ndjson";
      throw new BadInputException(Phrases.format(limit, settings.maxBodyBytes())).asTooLarge();
    }
  }
}
