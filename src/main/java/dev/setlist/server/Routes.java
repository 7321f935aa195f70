package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.remaining;
import static akka.http.javadsl.server.PathMatchers.segment;

import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.server.AllDirectives;
import akka.http.javadsl.server.ExceptionHandler;
import akka.http.javadsl.server.RejectionHandler;
import akka.http.javadsl.server.Route;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which request goes where. Every error leaves as a {@link HttpProblem}. */
final class Routes extends AllDirectives {
  private static final String NOT_A_MEMBER =
      "this node is not, or may no longer be, a member of its cluster";

  private final Runs runs;
  private final AccessCheck guard;
  private final Viewers viewers;
  private final Metrics metrics;
  private final Keeper keeper;
  private final @Nullable NodeProxy relay;
  private final StartApi starts;
  private final RunApi api;
  private final List<JobApi> jobs;
  private final BodyReader bodies;
  private final Executor heavyWork;

  Routes(ServerContext parts, AccessCheck guard) {
    this.runs = parts.runs();
    this.keeper = parts.keeper();
    this.relay = parts.relay();
    this.metrics = parts.metrics();
    this.jobs = parts.jobs();
    this.guard = guard;
    this.viewers = new Viewers(parts.settings().maxViewers());
    this.bodies = parts.bodies();
    this.heavyWork = parts.heavyWork();
    this.starts = new StartApi(parts);
    this.api = new RunApi(parts);
    metrics.watch(runs, viewers);
  }

  Route route() {
    ExceptionHandler failures =
        ExceptionHandler.newBuilder()
            .matchAny(failure -> complete(HttpProblem.of(failure).response()))
            .build();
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
                      () -> handleRejections(rejections, () -> guarded(early.request()))));
        });
  }

  private Route guarded(HttpRequest request) {
    return guard.refusal(request).<Route>map(this::complete).orElseGet(() -> all(request));
  }

  private Route all(HttpRequest request) {
    return concat(
        pathPrefix(
            segment("api").slash("v1"),
            () ->
                concat(
                    pathPrefix("runs", () -> runs(request)),
                    descriptions(),
                    forJob(job -> pathPrefix(job.name(), () -> job(job, request))))),
        path("healthz", () -> get(() -> complete(health()))),
        path(
            "metrics",
            () -> get(() -> complete(HttpResponse.create().withEntity(metrics.scrape())))),
        pathSingleSlash(() -> get(() -> complete(Assets.page()))),
        path(segment("runs").slash(segment()), id -> get(() -> complete(Assets.page()))),
        forJob(job -> path(job.name(), () -> get(() -> complete(Assets.page())))),
        path(segment("new").slash(segment()), name -> get(() -> complete(Assets.page()))),
        path(segment("assets").slash(remaining()), name -> get(() -> complete(Assets.file(name)))));
  }

  private HttpResponse health() {
    Optional<String> trouble =
        relay == null || relay.membership().isUp() ? keeper.trouble() : Optional.of(NOT_A_MEMBER);
    return trouble
        .map(cause -> new HttpProblem(StatusCodes.SERVICE_UNAVAILABLE, cause).response())
        .orElseGet(() -> Json.response(Json.object().put("status", "ready")));
  }

  private Route descriptions() {
    return concat(
        path("openapi.json", () -> get(() -> complete(Assets.openApi()))),
        path(
            "simulations",
            () -> get(() -> complete(Json.response(ListingJson.simulations(runs.dataFolder()))))),
        path("policies", () -> get(() -> complete(Json.response(ListingJson.policies())))));
  }

  private Route forJob(Function<JobApi, Route> route) {
    return jobs.stream().map(route).reduce(reject(), Route::orElse);
  }

  private Route job(JobApi job, HttpRequest request) {
    return concat(
        path("presets", () -> get(() -> complete(job.presets()))),
        path("report", () -> get(() -> complete(job.report(request)))),
        on("stop", HttpMethods.POST, () -> bodies.read(request, body -> job.stop())),
        pathEnd(
            () ->
                concat(
                    get(() -> complete(job.state())),
                    post(
                        () ->
                            completeWithFuture(
                                bodies.read(
                                    request,
                                    body -> {
                                      runs.requireMemory();
                                      return CompletableFuture.supplyAsync(
                                          () -> job.start(body), heavyWork);
                                    }))))));
  }

  private Route runs(HttpRequest request) {
    if (relay != null && !relay.membership().isSure()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, NOT_A_MEMBER);
    }
    return concat(
        pathEnd(
            () ->
                concat(
                    get(() -> completeWithFuture(starts.list(request))),
                    post(() -> completeWithFuture(starts.start(request))))),
        pathPrefix(
            segment(),
            id ->
                relay == null || runs.knows(id)
                    ? here(id, request)
                    : elsewhere(id, relay, request)));
  }

  private Route here(String id, HttpRequest request) {
    return concat(
        pathEnd(
            () ->
                delete(
                    () ->
                        completeWithFuture(
                            keeper
                                .delete(id)
                                .thenApply(
                                    gone ->
                                        HttpResponse.create()
                                            .withStatus(StatusCodes.NO_CONTENT))))),
        extractUnmatchedPath(rest -> run(runs.get(id), request)));
  }

  private Route elsewhere(String id, NodeProxy way, HttpRequest request) {
    if (NodeProxy.wasRelayed(request)) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the run has left this node; try again");
    }
    return concat(
        path(
            "live",
            () ->
                get(
                    () ->
                        onSuccess(
                            way.socket(id, request),
                            socket -> handleWebSocketMessages(viewers.count(socket))))),
        extractUnmatchedPath(rest -> completeWithFuture(way.forward(id, request))));
  }

  private Route run(HostedRun run, HttpRequest request) {
    return concat(
        on("demands", HttpMethods.POST, () -> api.admitDemands(run, request)),
        on("items", HttpMethods.POST, () -> api.admitItems(run, request)),
        on("step", HttpMethods.POST, () -> api.step(run, request)),
        on(
            "pause",
            HttpMethods.POST,
            () -> api.control(run, request, live -> live.setPaused(true))),
        on(
            "resume",
            HttpMethods.POST,
            () -> api.control(run, request, live -> live.setPaused(false))),
        on("finish", HttpMethods.POST, () -> api.control(run, request, LiveRun::finish)),
        on("result", HttpMethods.GET, () -> api.result(run, request)),
        path("vitals", () -> get(() -> complete(Json.response(RunJson.vitals(run))))),
        on("scenario", HttpMethods.GET, () -> api.scenario(run)),
        path("live", () -> get(() -> handleWebSocketMessages(viewers.watch(run)))),
        path(
            segment("demands").slash(segment()),
            demand ->
                delete(
                    () ->
                        completeWithFuture(
                            api.control(run, request, live -> live.dismiss(demand))))),
        pathEnd(
            () ->
                concat(
                    get(() -> complete(RunApi.status(run, run.live().status()))),
                    patch(() -> completeWithFuture(api.steer(run, request))))));
  }

  private Route on(String name, HttpMethod method, Supplier<CompletionStage<HttpResponse>> action) {
    return path(name, () -> method(method, () -> completeWithFuture(action.get())));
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
