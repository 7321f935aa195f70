package dev.setlist.server;

import akka.NotUsed;
import akka.actor.Cancellable;
import akka.actor.typed.ActorSystem;
import akka.event.NoLogging$;
import akka.http.javadsl.Http;
import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.WebSocketRequest;
import akka.http.javadsl.settings.ConnectionPoolSettings;
import akka.stream.KillSwitches;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Keep;
import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.cluster.Membership;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.RunService;
import dev.setlist.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Forwards requests and WebSockets to the node that has their run. Thread-safe. */
final class NodeProxy {
  /** Marks a forwarded request, so that no node forwards it a second time. */
  private static final String FORWARDED = "Setlist-Relayed";

  private static final List<String> REPLY_HEADERS =
      List.of("retry-after", "allow", "www-authenticate", "content-disposition");
  private static final Duration WATCH_INTERVAL = Duration.ofSeconds(3);
  private static final Duration LIST_TIMEOUT = Duration.ofSeconds(2);
  private static final long MAX_LIST_BYTES = 64 << 20;
  private static final String POOL =
      """
      akka.http.client { idle-timeout = 10 minutes, socket-options.tcp-no-delay = true }
      akka.http.host-connection-pool {
        max-connections = 1024
        max-open-requests = 4096
        max-retries = 0
        max-connection-backoff = 1s
        keep-alive-timeout = 1 minute
        response-entity-subscription-timeout = 10s
      }
      """;

  final Membership membership;
  private final ActorSystem<?> system;
  private final ConnectionPoolSettings pool;

  NodeProxy(Membership membership, ActorSystem<?> system) {
    this.membership = membership;
    this.system = system;
    pool =
        ConnectionPoolSettings.create(
            ConfigFactory.parseString(POOL).withFallback(system.settings().config()));
  }

  static boolean wasForwarded(HttpRequest request) {
    return request.getHeader(FORWARDED).isPresent();
  }

  CompletableFuture<HttpResponse> forward(String id, HttpRequest request) {
    return locate(id)
        .thenCompose(
            url -> {
              CompletableFuture<HttpResponse> reply =
                  send(url, request, request.getUri().toRelative().toString());
              watch(id, url, reply, () -> reply.completeExceptionally(unreachable()));
              return reply;
            });
  }

  /** The status of a run that was just stored, once some node has started it. */
  CompletableFuture<JsonNode> status(String id, HttpRequest request) {
    return locate(id).thenCompose(url -> get(url, request, "/api/v1/runs/" + id));
  }

  /** Forwards a WebSocket. The socket closes when the run moves, so that the viewer reconnects. */
  CompletableFuture<Flow<Message, Message, NotUsed>> socket(String id, HttpRequest request) {
    return locate(id).thenApply(url -> socket(id, url, request));
  }

  private Flow<Message, Message, NotUsed> socket(String id, String url, HttpRequest request) {
    WebSocketRequest upstream =
        WebSocketRequest.create(url.replaceFirst("http", "ws") + request.getUri().toRelative());
    for (HttpHeader header : headers(request)) {
      upstream = upstream.addHeader(header);
    }
    return Http.get(system)
        .webSocketClientFlow(upstream)
        .viaMat(KillSwitches.single(), Keep.right())
        .watchTermination(
            (end, closed) -> {
              watch(id, url, Futures.direct(closed), end::shutdown);
              return NotUsed.notUsed();
            });
  }

  /**
   * The entries of these runs in the list of runs, by id. Omits the runs of a silent node until
   * they have moved.
   */
  CompletableFuture<Map<String, JsonNode>> list(List<Store.Listing> stored, HttpRequest request) {
    Map<String, JsonNode> byId = new ConcurrentHashMap<>();
    Stream<String> urls =
        stored.stream().map(Store.Listing::owner).filter(url -> !url.isEmpty()).distinct();
    return Futures.allOf(
            urls.map(
                url ->
                    get(url, request, "/api/v1/runs")
                        .thenAccept(
                            runs -> runs.forEach(run -> byId.put(run.path("id").asText(), run)))
                        .orTimeout(LIST_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)))
        .handle((done, failure) -> Map.copyOf(byId));
  }

  private CompletableFuture<String> locate(String id) {
    if (!RunService.isId(id)) {
      throw Refusal.noRun(id);
    }
    return membership.locate(id);
  }

  private CompletableFuture<JsonNode> get(String url, HttpRequest original, String path) {
    return send(url, HttpRequest.create().addHeaders(original.getHeaders()), path)
        .thenCompose(this::readJson);
  }

  private CompletableFuture<JsonNode> readJson(HttpResponse reply) {
    return Futures.direct(reply.entity().toStrict(LIST_TIMEOUT.toMillis(), MAX_LIST_BYTES, system))
        .thenApply(
            body -> {
              if (!reply.status().isSuccess()) {
                throw unreachable();
              }
              return Json.read(body.getData().toArray());
            });
  }

  private CompletableFuture<HttpResponse> send(String url, HttpRequest original, String target) {
    HttpRequest request =
        HttpRequest.create(url + target)
            .withMethod(original.method())
            .withEntity(original.entity())
            .addHeaders(headers(original));
    Http http = Http.get(system);
    return Futures.direct(
            http.singleRequest(request, http.defaultClientHttpsContext(), pool, NoLogging$.MODULE$))
        .handle(
            (response, failure) -> {
              if (failure != null) {
                throw unreachable();
              }
              List<HttpHeader> kept =
                  REPLY_HEADERS.stream()
                      .flatMap(name -> response.getHeader(name).stream())
                      .toList();
              return HttpResponse.create()
                  .withStatus(response.status())
                  .withEntity(response.entity())
                  .addHeaders(kept);
            });
  }

  private static List<HttpHeader> headers(HttpRequest original) {
    return Stream.concat(
            StreamSupport.stream(original.getHeaders().spliterator(), false)
                .filter(header -> header.is("authorization") || header.is(KeyHeader.NAME)),
            Stream.of(RawHeader.create(FORWARDED, "true")))
        .toList();
  }

  /**
   * A frozen node never closes a connection, so this checks regularly during a long request that
   * the run is still on that node.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void watch(String id, String url, CompletableFuture<?> exchange, Runnable onMoved) {
    Consumer<String> compare =
        now -> {
          if (!now.equals(url)) {
            onMoved.run();
          }
        };
    Runnable check = () -> membership.locate(id).thenAccept(compare);
    Cancellable checks =
        system
            .scheduler()
            .scheduleWithFixedDelay(
                WATCH_INTERVAL, WATCH_INTERVAL, check, system.executionContext());
    exchange.whenComplete((value, failure) -> checks.cancel());
  }

  private static Refusal unreachable() {
    return new Refusal(
        Refusal.Kind.UNAVAILABLE, "the node that has the run does not reply; try again");
  }
}
