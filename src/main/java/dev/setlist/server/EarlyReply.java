package dev.setlist.server;

import akka.Done;
import akka.actor.ActorSystem;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.stream.FlowShape;
import akka.stream.UniformFanOutShape;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.GraphDSL;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import dev.setlist.engine.core.Futures;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Lets the server refuse a request whose body is still arriving.
 *
 * <p>Akka drops the connection when a route cancels a body. Many clients read nothing until they
 * have sent the whole body, so they would never see the error. It also closes the connection after
 * a reply that came before the body's end, and an overloaded server cannot afford a new connection
 * for each refusal. So this class discards the rest of the body. It holds the reply a moment for
 * that, and then sends it and goes on discarding until the body ends or a timeout passes.
 */
final class EarlyReply {
  private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(20);

  private static final long HOLD_MILLIS = 500;

  /** Passes bytes downstream, and keeps draining them after downstream cancels. */
  private static final Flow<ByteString, ByteString, ?> NEVER_CANCELS =
      Flow.fromGraph(
          GraphDSL.create(
              graph -> {
                UniformFanOutShape<ByteString, ByteString> both =
                    graph.add(akka.stream.javadsl.Broadcast.create(2, false));
                graph.from(both.out(1)).to(graph.add(Sink.ignore()));
                return FlowShape.of(both.in(), both.out(0));
              }));

  private final HttpRequest original;
  private volatile @Nullable CompletionStage<Done> bodyEnd;

  EarlyReply(HttpRequest original) {
    this.original = original;
  }

  /** The request, with a body that a route may cancel safely. */
  HttpRequest request() {
    HttpEntity entity = original.entity();
    if (entity instanceof HttpEntity.Strict) {
      return original;
    }
    Source<ByteString, ?> bytes =
        entity.getDataBytes().watchTermination(this::recordEnd).via(NEVER_CANCELS);
    OptionalLong length = entity.getContentLengthOption();
    return original.withEntity(
        length.isPresent()
            ? HttpEntities.create(entity.getContentType(), length.getAsLong(), bytes)
            : HttpEntities.createChunked(entity.getContentType(), bytes));
  }

  private Object recordEnd(Object materialized, CompletionStage<Done> end) {
    bodyEnd = end;
    return materialized;
  }

  CompletionStage<HttpResponse> deliver(HttpResponse response, ActorSystem system) {
    CompletionStage<Done> end = bodyEnd;
    // A client that sent "Expect: 100-continue" gets no "100 Continue", so it sends no body.
    boolean nothingToWaitFor =
        original.entity() instanceof HttpEntity.Strict
            || (end == null && original.getHeader("expect").isPresent());
    if (nothingToWaitFor
        || response.status().isSuccess()
        || !(response.entity() instanceof HttpEntity.Strict reply)) {
      return CompletableFuture.completedFuture(response);
    }
    CompletableFuture<Done> rest =
        Futures.direct(
            end == null ? original.entity().getDataBytes().runWith(Sink.ignore(), system) : end);
    return rest.handle((done, failure) -> true)
        .completeOnTimeout(false, HOLD_MILLIS, TimeUnit.MILLISECONDS)
        .thenApply(hasEnded -> hasEnded ? response : endingAfter(rest, response, reply));
  }

  private static HttpResponse endingAfter(
      CompletionStage<Done> rest, HttpResponse response, HttpEntity.Strict reply) {
    Source<ByteString, ?> waiting =
        Source.completionStage(rest)
            .takeWithin(DRAIN_TIMEOUT)
            .mapConcat(ignored -> List.<ByteString>of())
            .recoverWithRetries(1, Throwable.class, Source::empty);
    return response.withEntity(
        HttpEntities.create(
            reply.getContentType(),
            reply.getData().size(),
            Source.single(reply.getData()).concat(waiting)));
  }
}
