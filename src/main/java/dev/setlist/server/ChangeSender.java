package dev.setlist.server;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCode;
import akka.http.javadsl.model.StatusCodes;
import dev.setlist.engine.live.RunChanges;
import dev.setlist.engine.live.protocol.KeptReply;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.runs.HostedRun;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** Sends the change that a request asks for to its run, once only if the request has a key. */
final class ChangeSender {
  /** A body up to this size is parsed on the HTTP thread, which is faster than a thread hop. */
  private static final int SMALL_BODY_BYTES = 1 << 16;

  private final Executor heavyWork;

  ChangeSender(Executor heavyWork) {
    this.heavyWork = heavyWork;
  }

  /**
   * @param change parses the body, and makes one request
   * @param render turns the run's reply into a JSON response
   */
  <T> CompletableFuture<HttpResponse> send(
      HostedRun run,
      HttpRequest request,
      byte[] body,
      Function<RunChanges, CompletableFuture<T>> change,
      Function<T, HttpResponse> render) {
    Function<byte[], CompletableFuture<HttpResponse>> send =
        bytes ->
            KeyHeader.of(request, bytes)
                .map(
                    key ->
                        run.live()
                            .once(key, change, render.andThen(ChangeSender::keep))
                            .thenApply(ChangeSender::response))
                .orElseGet(() -> change.apply(run.live()).thenApply(render));
    return body.length <= SMALL_BODY_BYTES
        ? send.apply(body)
        : CompletableFuture.completedFuture(body).thenComposeAsync(send, heavyWork);
  }

  private static KeptReply keep(HttpResponse response) {
    return KeptReply.of(
        response.status().intValue(), ((HttpEntity.Strict) response.entity()).getData().toArray());
  }

  private static HttpResponse response(KeptReply reply) {
    StatusCode status = StatusCodes.get(reply.status());
    return status.isSuccess()
        ? HttpResponse.create()
            .withStatus(status)
            .withEntity(ContentTypes.APPLICATION_JSON, reply.body())
        : HttpProblem.response(status, reply.body());
  }
}
