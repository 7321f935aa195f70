package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.remaining;
import static akka.http.javadsl.server.PathMatchers.segment;

import akka.http.javadsl.HandlerProvider;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.server.AllDirectives;
import akka.http.javadsl.server.ExceptionHandler;
import akka.http.javadsl.server.RejectionHandler;
import akka.http.javadsl.server.Route;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.scenario.document.Simulations;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunService;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The top-level routes. Every error is sent as an {@link HttpProblem}. */
final class Routes extends AllDirectives implements HandlerProvider {
  private static final String NOT_A_MEMBER =
      "this node is not, or may no longer be, a member of its cluster";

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
  private final akka.japi.function.Function<HttpRequest, CompletionStage<HttpResponse>> routed;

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
    this.routed = route().handler(context.system());
  }

  @Override
  public akka.japi.function.Function<HttpRequest, CompletionStage<HttpResponse>> handler(
      akka.actor.ClassicActorSystemProvider system) {
    return this::handle;
  }

  /**
   * Handles a request. Posted arrivals skip the directives, which would cost more than their own
   * work.
   */
  private CompletionStage<HttpResponse> handle(HttpRequest request) {
    ArrivalRoutes.Target target = ArrivalRoutes.Target.of(request);
    if (target == null
        || !runs.directory().contains(target.run())
        || (proxy != null && !proxy.membership().isTrusted())
        || access.refusal(request).isPresent()) {
      try {
        return routed.apply(request);
      } catch (Exception failure) {
        return CompletableFuture.failedFuture(failure);
      }
    }
    EarlyReply early = new EarlyReply(request);
    return CompletableFuture.completedFuture(target.run())
        .thenCompose(runs::acquire)
        .thenCompose(
            run ->
                CompletableFuture.completedFuture(early.request())
                    .thenCompose(post -> arrivals.post(run, post, target.isDemands()))
                    .whenComplete((response, failure) -> run.usage().release()))
        .exceptionally(failure -> HttpProblem.of(failure).response())
        .thenApply(response -> finish(early.deliver(response)));
  }

  private Route route() {
    RejectionHandler rejections =
        RejectionHandler.defaultHandler().mapRejectionResponse(Routes::asProblem);
    return extractRequest(
        request -> {
          EarlyReply early = new EarlyReply(request);
          return mapResponse(
              response -> finish(early.deliver(response)),
              () ->
                  handleExceptions(
                      failures,
                      () -> handleRejections(rejections, () -> checkAccess(early.request()))));
        });
  }

  private Route checkAccess(HttpRequest request) {
    return access.refusal(request).<Route>map(this::complete).orElseGet(() -> all(request));
  }

  private Route all(HttpRequest request) {
    // Pages, health checks and metrics ignore a query, to which other programs add their own.
    if (request.getUri().path().startsWith("/api/")) {
      QueryCheck.require(request);
    }
    return concat(
        pathPrefix(
            segment("api").slash("v1"),
            () ->
                concat(
                    pathPrefix("runs", () -> runs(request)),
                    inspect.route(request),
                    pathPrefix("uploads", () -> uploads.route(request)),
                    descriptions(),
                    forJob(job -> pathPrefix(job.name(), () -> job.route(request))))),
        path("healthz", () -> get(() -> complete(health()))),
        path(
            "metrics",
            () ->
                get(
                    () ->
                        onSuccess(
                            metrics.scrape(runs),
                            text -> complete(HttpResponse.create().withEntity(text))))),
        pathSingleSlash(() -> get(() -> complete(Assets.page()))),
        path(segment("runs").slash(segment()), id -> get(() -> complete(Assets.page()))),
        forJob(job -> path(job.name(), () -> get(() -> complete(Assets.page())))),
        forJob(
            job ->
                path(
                    segment(job.name()).slash(segment()),
                    id -> get(() -> complete(Assets.page())))),
        path(segment("new").slash(segment()), name -> get(() -> complete(Assets.page()))),
        path("data", () -> get(() -> complete(Assets.page()))),
        path("overlay", () -> get(() -> complete(Assets.page()))),
        path(segment("again").slash(segment()), id -> get(() -> complete(Assets.page()))),
        path("manual", () -> get(() -> complete(Manual.file("")))),
        path(segment("manual").slash(segment()), name -> get(() -> complete(Manual.file(name)))),
        path(segment("assets").slash(remaining()), name -> get(() -> complete(Assets.file(name)))));
  }

  private HttpResponse health() {
    Optional<String> error =
        proxy == null || proxy.membership().isUp() ? runs.storeError() : Optional.of(NOT_A_MEMBER);
    return error
        .map(cause -> new HttpProblem(StatusCodes.SERVICE_UNAVAILABLE, cause).response())
        .orElseGet(() -> Json.response(Json.object().put("status", "ready")));
  }

  private Route descriptions() {
    return concat(
        path("openapi.json", () -> get(() -> complete(Assets.openApi()))),
        path(
            "simulations",
            () -> get(() -> complete(Json.response(ListingJson.simulations(dataFolder))))),
        path("policies", () -> get(() -> complete(Json.response(ListingJson.policies())))),
        path("extensions", () -> get(() -> complete(Json.response(ListingJson.extensions())))),
        path(
            "scenario.schema.json",
            () ->
                get(
                    () ->
                        complete(
                            HttpResponse.create()
                                .withEntity(
                                    ContentTypes.APPLICATION_JSON, Simulations.schema())))));
  }

  private Route forJob(Function<JobRoutes, Route> route) {
    return jobs.stream().map(route).reduce(reject(), Route::orElse);
  }

  private Route runs(HttpRequest request) {
    if (proxy != null && !proxy.membership().isTrusted()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, NOT_A_MEMBER);
    }
    return concat(
        runList.route(request),
        pathPrefix(
            segment(),
            id ->
                concat(
                    pathEnd(() -> get(() -> storedStatus(id))),
                    extractUnmatchedPath(
                        rest ->
                            proxy == null || runs.directory().contains(id)
                                ? local(id, request)
                                : remote(id, proxy, request)))));
  }

  /** Answers for a run that is over and not in memory, and leaves any other to the next route. */
  private Route storedStatus(String id) {
    return runs.directory().contains(id)
        ? reject()
        : onSuccess(
            runs.storedStatus(id),
            stored ->
                stored.isEmpty()
                    ? reject()
                    : complete(
                        HttpResponse.create()
                            .withEntity(ContentTypes.APPLICATION_JSON, stored.get())));
  }

  private Route local(String id, HttpRequest request) {
    // DELETE comes before the look-up, so that a run that cannot be resumed can still be deleted.
    return concat(
        pathEnd(() -> delete(() -> completeWithFuture(runRoutes.deleteRun(id)))),
        extractUnmatchedPath(rest -> onSuccess(runs.acquire(id), run -> using(run, request))));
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
                () -> concat(arrivals.route(run, request), runRoutes.route(run, request))));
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
