package dev.setlist.server;

import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCode;
import akka.http.javadsl.model.StatusCodes;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Sends the change that a request asks for to its run, once only if the request has a key. */
record ChangeSender(ServerContext context, HostedRun run, HttpRequest request) {
  /** A body up to this size is parsed on the HTTP thread, which is faster than a thread hop. */
  private static final int SMALL_BODY_BYTES = 1 << 16;

  /**
   * Reads the request's body, and then sends its change. An unused body is still read, to keep the
   * connection open.
   */
  <T> CompletionStage<HttpResponse> readAndSend(
      Function<byte[], RunRequest<T>> parse, Function<T, HttpResponse> render) {
    return context.bodies.read(request, body -> send(body, parse, render));
  }

  /**
   * @param render turns the run's reply into a JSON response
   */
  <T> CompletableFuture<HttpResponse> send(
      byte[] body, Function<byte[], RunRequest<T>> parse, Function<T, HttpResponse> render) {
    Function<byte[], CompletableFuture<HttpResponse>> send = bytes -> sendNow(bytes, parse, render);
    return body.length <= SMALL_BODY_BYTES
        ? send.apply(body)
        : CompletableFuture.completedFuture(body).thenComposeAsync(send, context.heavyWork);
  }

  private <T> CompletableFuture<HttpResponse> sendNow(
      byte[] body, Function<byte[], RunRequest<T>> parse, Function<T, HttpResponse> render) {
    RequestKey key = KeyHeader.of(request, body).orElse(null);
    return key == null
        ? run.live().ask(parse.apply(body)).thenApply(render)
        : run.live()
            .once(key, () -> parse.apply(body), render.andThen(ChangeSender::keep))
            .thenApply(ChangeSender::response);
  }

  private static KeptReply keep(HttpResponse response) {
    return KeptReply.of(
        response.status().intValue(), ((HttpEntity.Strict) response.entity()).getData().toArray());
  }

  private static HttpResponse response(KeptReply reply) {
    StatusCode status = StatusCodes.get(reply.status());
    return status.isSuccess()
        ? Json.response(reply.body()).withStatus(status)
        : HttpProblem.response(status, reply.body());
  }
}
