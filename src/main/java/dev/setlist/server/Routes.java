package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.remaining;
import static akka.http.javadsl.server.PathMatchers.segment;
import static java.nio.charset.StandardCharsets.UTF_8;

import akka.actor.ActorSystem;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.server.ExceptionHandler;
import akka.http.javadsl.server.PathMatcher0;
import akka.http.javadsl.server.RejectionHandler;
import akka.http.javadsl.server.Route;
import akka.http.scaladsl.server.RoutingLog;
import akka.http.scaladsl.settings.ParserSettings;
import akka.http.scaladsl.settings.RoutingSettings;
import akka.stream.SystemMaterializer;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunService;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.jdk.javaapi.FutureConverters;

/** The top-level routes. Every error is sent as an {@link HttpProblem}. */
final class Routes extends RouteGroup {
  private static final String NOT_A_MEMBER =
      "this node is not, or may no longer be, a member of its cluster";

  private static final PathMatcher0 RUNS = segment("api").slash("v1").slash("runs");

  private final ExceptionHandler failures =
      ExceptionHandler.newBuilder()
          .matchAny(failure -> complete(HttpProblem.of(failure).response()))
          .build();
  private final RunService runs;
  private final @Nullable Path dataFolder;
  private final AccessCheck access;
  private final Viewers viewers;
  private final Metrics metrics;
  private final @Nullable NodeProxy proxy;
  private final RunListRoutes runList;
  private final InspectRoute inspect;
  private final UploadRoutes uploads;
  private final ArrivalRoutes arrivals;
  private final RunRoutes runRoutes;
  private final List<JobRoutes> jobs;

  Routes(ServerContext context, List<JobRoutes> jobs, AccessCheck access) {
    this.runs = context.runs();
    this.dataFolder = context.dataFolder();
    this.proxy = context.proxy();
    this.metrics = context.metrics();
    this.jobs = jobs;
    this.access = access;
    this.viewers = new Viewers(context.settings().maxViewers());
    this.runList = new RunListRoutes(context);
    this.inspect = new InspectRoute(context);
    this.uploads = new UploadRoutes(context);
    this.arrivals = new ArrivalRoutes(context);
    this.runRoutes = new RunRoutes(context, viewers);
    metrics.watch(runs, viewers);
  }

  /**
   * The handler of all requests. Its directives continue on the thread that completes a reply,
   * which saves each post a change of threads.
   */
  @SuppressWarnings("deprecation") // Its successor takes no executor.
  akka.japi.function.Function<HttpRequest, CompletionStage<HttpResponse>> handler(
      ActorSystem system) {
    var routed =
        akka.http.scaladsl.server.Route.asyncHandler(
            extractRequest(this::checkAccess).asScala(),
            (RoutingSettings) RoutingSettings.apply(system),
            (ParserSettings) ParserSettings.apply(system),
            SystemMaterializer.get(system).materializer(),
            RoutingLog.fromActorSystem(system),
            ExecutionContext.fromExecutor(Runnable::run),
            RejectionHandler.defaultHandler().mapRejectionResponse(Routes::asProblem).asScala(),
            failures.asScala());
    return request -> {
      EarlyReply early = new EarlyReply(request);
      var reply = routed.apply((akka.http.scaladsl.model.HttpRequest) early.request());
      return Futures.direct(FutureConverters.asJava(reply))
          .thenApply(response -> finish(early.deliver(response)));
    };
  }

  private Route checkAccess(HttpRequest request) {
    return access.refusal(request).<Route>map(this::complete).orElseGet(() -> all(request));
  }

  private Route all(HttpRequest request) {
    // Pages, health checks and metrics ignore a query, to which other programs add their own.
    if (request.getUri().path().startsWith("/api/")) {
      QueryCheck.require(request);
    }
    // Posted arrivals come most often, so the other routes are built only if they are needed.
    return concat(pathPrefix(RUNS, () -> runs(request)), pass(() -> others(request)));
  }

  private Route others(HttpRequest request) {
    return concat(
        pathPrefix(segment("api").slash("v1"), () -> api(request)),
        onGet("healthz", this::health),
        path("metrics", () -> get(() -> onSuccess(metrics.scrape(runs), text -> complete(text)))),
        pathSingleSlash(this::page),
        path(segment("runs").slash(segment()), id -> page()),
        forJob(job -> path(job.name(), this::page)),
        forJob(job -> path(segment(job.name()).slash(segment()), id -> page())),
        path(segment("new").slash(segment()), name -> page()),
        path("data", this::page),
        path("overlay", this::page),
        path(segment("again").slash(segment()), id -> page()),
        onGet("manual", () -> Manual.file("")),
        path(segment("manual").slash(segment()), name -> get(() -> complete(Manual.file(name)))),
        path(segment("assets").slash(remaining()), name -> get(() -> complete(Assets.file(name)))));
  }

  private Route page() {
    return get(() -> complete(Assets.page()));
  }

  private HttpResponse health() {
    Optional<String> error =
        proxy == null || proxy.membership().isUp() ? runs.storeError() : Optional.of(NOT_A_MEMBER);
    return error
        .map(cause -> new HttpProblem(StatusCodes.SERVICE_UNAVAILABLE, cause).response())
        .orElseGet(() -> Json.response(Json.object().put("status", "ready")));
  }

  private Route api(HttpRequest request) {
    return concat(
        inspect.route(request),
        pathPrefix("uploads", () -> uploads.route(request)),
        onGet("openapi.json", Assets::openApi),
        onGet("simulations", () -> Json.response(ListingJson.simulations(dataFolder))),
        onGet("policies", () -> Json.response(ListingJson.policies())),
        onGet("extensions", () -> Json.response(ListingJson.extensions())),
        onGet("scenario.schema.json", () -> Json.response(Simulations.schema().getBytes(UTF_8))),
        forJob(job -> pathPrefix(job.name(), () -> job.route(request))));
  }

  private Route forJob(Function<JobRoutes, Route> route) {
    return jobs.stream().map(route).reduce(reject(), Route::orElse);
  }

  private Route runs(HttpRequest request) {
    if (proxy != null && !proxy.membership().isTrusted()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, NOT_A_MEMBER);
    }
    return concat(
        pathPrefix(segment(), id -> extractUnmatchedPath(rest -> run(id, rest, request))),
        pass(() -> runList.route(request)));
  }

  /** A run's origin, its stored status and its deletion need no run in memory. */
  private Route run(String id, String rest, HttpRequest request) {
    if (rest.equals("/origin")) {
      return get(() -> completeWithFuture(runList.originReply(id)));
    }
    Supplier<Route> hosted =
        () ->
            proxy == null || runs.directory().contains(id)
                ? local(id, rest, request)
                : remote(id, proxy, request);
    return rest.isEmpty() ? concat(get(() -> storedStatus(id)), pass(hosted)) : hosted.get();
  }

  /** Answers for a run that is over and not in memory, and leaves any other to the next route. */
  private Route storedStatus(String id) {
    return runs.directory().contains(id)
        ? reject()
        : onSuccess(
            runs.storedStatus(id),
            stored ->
                stored.map(Json::response).<Route>map(this::complete).orElseGet(this::reject));
  }

  private Route local(String id, String rest, HttpRequest request) {
    Supplier<Route> loaded = () -> onSuccess(runs.acquire(id), run -> using(run, request));
    // DELETE comes before the look-up, so that a run that cannot be resumed can still be deleted.
    return rest.isEmpty()
        ? concat(delete(() -> completeWithFuture(runRoutes.deleteRun(id))), pass(loaded))
        : loaded.get();
  }

  /** Releases the run once the request has its reply, or has been rejected. */
  private Route using(HostedRun run, HttpRequest request) {
    return mapRouteResult(
        result -> {
          run.usage().release();
          return result;
        },
        () ->
            handleExceptions(
                failures,
                () ->
                    concat(
                        arrivals.route(run, request), pass(() -> runRoutes.route(run, request)))));
  }

  private Route remote(String id, NodeProxy nodeProxy, HttpRequest request) {
    if (NodeProxy.wasForwarded(request)) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the run has left this node; try again");
    }
    return concat(
        path(
            "live",
            () ->
                get(
                    () ->
                        onSuccess(
                            nodeProxy.socket(id, request),
                            socket -> handleWebSocketMessages(viewers.count(socket))))),
        extractUnmatchedPath(rest -> completeWithFuture(nodeProxy.forward(id, request))));
  }

  private static HttpResponse asProblem(HttpResponse plain) {
    String detail =
        plain.entity() instanceof HttpEntity.Strict text
            ? text.getData().utf8String()
            : plain.status().defaultMessage();
    return new HttpProblem(plain.status(), detail).response().addHeaders(plain.getHeaders());
  }

  private HttpResponse finish(HttpResponse response) {
    if (response.status().equals(StatusCodes.TOO_MANY_REQUESTS)) {
      metrics.rejections.increment();
    }
    return response.addHeader(RawHeader.create("X-Content-Type-Options", "nosniff"));
  }
}
