package dev.setlist.load;

import akka.actor.typed.ActorSystem;
import akka.event.NoLogging$;
import akka.http.javadsl.Http;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpCharsets;
import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.headers.Authorization;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.WebSocketRequest;
import akka.http.javadsl.settings.ConnectionPoolSettings;
import akka.japi.Pair;
import akka.stream.Materializer;
import akka.stream.javadsl.Flow;
import akka.util.ByteString;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The server under test, through its HTTP API alone. Thread-safe. */
final class Target {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long LARGEST_REPLY_BYTES = 1 << 20;
  private static final int LONGEST_DETAIL = 200;

  /**
   * What a request came to.
   *
   * @param status 0 if there was no answer
   * @param body or else why there was none
   */
  record Reply(int status, String body, boolean timedOut) {
    boolean isOk() {
      return status / 100 == 2;
    }

    /** A missing node if it is not JSON. */
    JsonNode json() {
      try {
        return JSON.readTree(body);
      } catch (JsonProcessingException notJson) {
        return JSON.missingNode();
      }
    }

    /** Why it is no success. */
    String cause() {
      String detail =
          status == 0 ? body : json().path("detail").asText("not a Setlist server's answer");
      String cut = detail.substring(0, Math.min(LONGEST_DETAIL, detail.length()));
      return status == 0 ? cut : "HTTP " + status + ", " + cut;
    }
  }

  private final String url;
  private final @Nullable String token;
  private final Duration timeout;
  private final ActorSystem<?> system;
  private final ConnectionPoolSettings control;
  private final ConnectionPoolSettings arrivals;

  /**
   * @param connections for arrivals. Other requests have their own, and never queue behind them.
   */
  Target(
      String url,
      @Nullable String token,
      int connections,
      Duration timeout,
      ActorSystem<?> system) {
    this.url = url;
    this.token = token;
    this.timeout = timeout;
    this.system = system;
    ConnectionPoolSettings usual = ConnectionPoolSettings.create(system.classicSystem());
    control = usual.withMaxConnections(4);
    // A request that has timed out keeps its connection until the idle timeout closes it.
    arrivals =
        usual
            .withMaxConnections(2 * connections)
            .withMaxOpenRequests(Integer.highestOneBit(16 * connections));
  }

  String url() {
    return url;
  }

  CompletableFuture<Reply> startRun(String name, Clock clock, ByteString scenario) {
    Query query =
        Query.create(
            List.of(
                Pair.create("set", "open=true"),
                Pair.create("set", "clock=" + clock.written()),
                Pair.create("set", "name=Load test: " + name)));
    return send(
        request(HttpMethods.POST, "?" + query.render(HttpCharsets.UTF_8))
            .withEntity(ContentTypes.APPLICATION_JSON, scenario),
        control);
  }

  /** A request with no body, to a path below that of the runs. */
  CompletableFuture<Reply> ask(HttpMethod method, String path) {
    return send(request(method, path), control);
  }

  /** Sends bodies of arrivals to this path. */
  Function<ByteString, CompletableFuture<Reply>> poster(String path) {
    HttpRequest request = request(HttpMethods.POST, path);
    return body -> send(request.withEntity(ContentTypes.APPLICATION_JSON, body), arrivals);
  }

  /** Opens a run's WebSocket, and promises whether that worked. */
  CompletableFuture<Boolean> watch(String run, Flow<Message, Message, ?> viewer) {
    WebSocketRequest request =
        WebSocketRequest.create(url.replaceFirst("http", "ws") + "/api/v1/runs/" + run + "/live");
    return Http.get(system)
        .singleWebSocketRequest(
            token == null ? request : request.addHeader(Authorization.oauth2(token)),
            viewer,
            Materializer.matFromSystem(system))
        .first()
        .toCompletableFuture()
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .handle((upgrade, failure) -> failure == null && upgrade.isValid());
  }

  private HttpRequest request(HttpMethod method, String path) {
    HttpRequest request = HttpRequest.create(url + "/api/v1/runs" + path).withMethod(method);
    return token == null ? request : request.addHeader(Authorization.oauth2(token));
  }

  private CompletableFuture<Reply> send(HttpRequest request, ConnectionPoolSettings pool) {
    Http http = Http.get(system);
    return Futures.direct(
            http.singleRequest(request, http.defaultClientHttpsContext(), pool, NoLogging$.MODULE$))
        .thenCompose(
            response ->
                Futures.direct(
                        response.entity().toStrict(timeout.toMillis(), LARGEST_REPLY_BYTES, system))
                    .thenApply(
                        body ->
                            new Reply(
                                response.status().intValue(), body.getData().utf8String(), false)))
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(Target::noAnswer);
  }

  private static Reply noAnswer(Throwable failure) {
    String chain = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      chain += cause + "\n";
      if (cause instanceof TimeoutException) {
        return new Reply(0, "no answer came within the timeout", true);
      }
    }
    return new Reply(
        0,
        chain.contains("Connection refused")
            ? "the connection was refused"
            : chain.contains("UnknownHost")
                ? "no address is known for the host"
                : chain.contains("SSL") ? "TLS failed" : "the connection was lost",
        false);
  }
}
