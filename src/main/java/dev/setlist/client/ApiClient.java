package dev.setlist.client;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.event.NoLogging$;
import akka.http.javadsl.Http;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpCharsets;
import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.headers.Authorization;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.WebSocketRequest;
import akka.http.javadsl.settings.ConnectionPoolSettings;
import akka.japi.Pair;
import akka.stream.Materializer;
import akka.stream.javadsl.Flow;
import akka.util.ByteString;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.core.Futures;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Calls a server's HTTP API. Paths are relative to {@code /api/v1/runs}. A request that gets no
 * reply does not throw: its {@link Reply} gives the reason. Thread-safe.
 *
 * <p>The client has its own actor system, so a busy server in the same JVM does not delay it.
 */
public final class ApiClient implements AutoCloseable {
  private static final String AKKA_CONFIG =
      """
      akka {
        loglevel = OFF
        stdout-loglevel = OFF
        daemonic = on
        jvm-exit-on-fatal-error = off
        coordinated-shutdown.run-by-jvm-shutdown-hook = off
        actor.default-dispatcher.fork-join-executor { parallelism-min = 2, parallelism-factor = 0.5 }
        http.client.user-agent-header = "setlist-%s"
        http.client.connecting-timeout = %s ms
        http.client.socket-options.tcp-no-delay = true
        http.client.idle-timeout = infinite
        # Settings.maxReplyBytes limits the size of a reply.
        http.client.parsing.max-chunk-size = 1g
        http.host-connection-pool {
          # A retry could send an arrival twice. A long back-off would delay requests to a server
          # that has recovered.
          max-retries = 0
          base-connection-backoff = 10ms
          max-connection-backoff = 100ms
          response-entity-subscription-timeout = infinite
        }
      }
      """;

  private static final int CONTROL_CONNECTIONS = 4;

  /**
   * The client's limits.
   *
   * @param connections the max number of concurrent requests through {@link #sender}
   * @param timeout how long a request waits for its reply
   */
  public record Settings(
      int connections, Duration connectTimeout, Duration timeout, long maxReplyBytes) {}

  private final String url;
  private final @Nullable String token;
  private final Duration timeout;
  private final long maxReplyBytes;
  private final ActorSystem<Void> system;
  private final ConnectionPoolSettings controlPool;
  private final ConnectionPoolSettings mainPool;

  /**
   * @param name names the actor system, its threads and the user agent
   * @param url the server's address, as returned by {@link ServerUrl#of}
   */
  public ApiClient(String name, String url, @Nullable String token, Settings settings) {
    this.url = url;
    this.token = token;
    this.timeout = settings.timeout();
    this.maxReplyBytes = settings.maxReplyBytes();
    // Initializes SLF4J now: it warns if one Akka thread logs while another is initializing it.
    LoggerFactory.getILoggerFactory();
    Config config =
        ConfigFactory.parseString(
            AKKA_CONFIG.formatted(name, settings.connectTimeout().toMillis()));
    system = ActorSystem.create(Behaviors.empty(), name, ConfigFactory.load(config));
    ConnectionPoolSettings defaults = ConnectionPoolSettings.create(system.classicSystem());
    controlPool = defaults.withMaxConnections(CONTROL_CONNECTIONS);
    // The pool has spare connections, because a request that has timed out still holds one.
    mainPool =
        defaults
            .withMaxConnections(2 * settings.connections())
            .withMaxOpenRequests(Integer.highestOneBit(16 * settings.connections()));
  }

  public String url() {
    return url;
  }

  /** The client's actor system, on which callers may run their streams and timers. */
  public ActorSystem<?> system() {
    return system;
  }

  /**
   * Starts a run, over the control connections.
   *
   * @param overrides changes to the scenario, each as {@code field=value}
   */
  public CompletableFuture<Reply> startRun(ByteString scenario, List<String> overrides) {
    Query query = Query.create(overrides.stream().map(each -> Pair.create("set", each)).toList());
    return send(
        request(HttpMethods.POST, "?" + query.render(HttpCharsets.UTF_8))
            .withEntity(ContentTypes.APPLICATION_JSON, scenario),
        controlPool);
  }

  /**
   * Sends a request without a body. Control requests have their own connections, so they never
   * queue behind a {@link #sender}.
   */
  public CompletableFuture<Reply> control(HttpMethod method, String path) {
    return send(request(method, path), controlPool);
  }

  /** Returns a function that sends a JSON body to the path. The URL is parsed only once. */
  public Function<ByteString, CompletableFuture<Reply>> sender(HttpMethod method, String path) {
    HttpRequest request = request(method, path);
    return body -> send(request.withEntity(ContentTypes.APPLICATION_JSON, body), mainPool);
  }

  /** Opens a run's WebSocket, and completes with whether the connection succeeded. */
  public CompletableFuture<Boolean> watch(String run, Flow<Message, Message, ?> viewer) {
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
        .thenCompose(this::readReply)
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .exceptionally(Reply::ofFailure);
  }

  private CompletableFuture<Reply> readReply(HttpResponse response) {
    int status = response.status().intValue();
    return Futures.direct(response.entity().toStrict(timeout.toMillis(), maxReplyBytes, system))
        .thenApply(body -> new Reply(status, body.getData().utf8String(), false));
  }

  @Override
  public void close() {
    system.terminate();
  }
}
