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
import akka.http.javadsl.server.Directives;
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
import dev.setlist.store.Store;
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

  private static final ExceptionHandler FAILURES =
      ExceptionHandler.newBuilder()
          .matchAny(failure -> Directives.complete(HttpProblem.of(failure).response()))
          .build();

  private final @Nullable NodeProxy proxy;
  private final @Nullable Store store;

  private Routes(ServerContext context, HttpRequest request) {
    super(context, request);
    this.proxy = context.proxy;
    this.store = context.store;
  }

  /**
   * The handler of all requests. Its directives continue on the thread that completes a reply,
   * which saves each post a change of threads.
   */
  @SuppressWarnings("deprecation") // Its successor takes no executor.
  static akka.japi.function.Function<HttpRequest, CompletionStage<HttpResponse>> handler(
      ServerContext context) {
    ActorSystem system = context.system.classicSystem();
    var routed =
        akka.http.scaladsl.server.Route.asyncHandler(
            Directives.extractRequest(request -> new Routes(context, request).checkAccess())
                .asScala(),
            (RoutingSettings) RoutingSettings.apply(system),
            (ParserSettings) ParserSettings.apply(system),
            SystemMaterializer.get(system).materializer(),
            RoutingLog.fromActorSystem(system),
            ExecutionContext.fromExecutor(Runnable::run),
            RejectionHandler.defaultHandler().mapRejectionResponse(Routes::asProblem).asScala(),
            FAILURES.asScala());
    return request -> {
      EarlyReply early = new EarlyReply(request);
      var reply = routed.apply((akka.http.scaladsl.model.HttpRequest) early.request());
      return Futures.direct(FutureConverters.asJava(reply))
          .thenCompose(response -> early.deliver(finish(response, context.metrics), system));
    };
  }

  private Route checkAccess() {
    return new AccessCheck(context.options, request)
        .refusal()
        .<Route>map(this::complete)
        .orElseGet(() -> all());
  }

  private Route all() {
    // Pages, health checks and metrics ignore a query, to which other programs add their own.
    if (request.getUri().path().startsWith("/api/")) {
      QueryCheck.require(request);
    }
    if (!request.method().isSafe()) {
      // A warm-up would now take processor time from real work.
      context.options.warm().complete(null);
    }
    // Posted arrivals come most often, so the other routes are built only if they are needed.
    return concat(pathPrefix(RUNS, () -> runs()), pass(() -> others()));
  }

  private Route others() {
    return concat(
        pathPrefix(segment("api").slash("v1"), () -> api()),
        path(
            "healthz",
            () -> get(() -> onSuccess(context.options.warm(), warm -> complete(health())))),
        path(
            "metrics",
            () -> get(() -> onSuccess(context.metrics.scrape(store, runs.url()), this::complete))),
        pathSingleSlash(this::page),
        path(segment("runs").slash(segment()), id -> page()),
        forJob(jobs -> path(jobs.type.name, this::page)),
        forJob(jobs -> path(segment(jobs.type.name).slash(segment()), id -> page())),
        path(segment("new").slash(segment()), name -> page()),
        path("data", this::page),
        path("overlay", this::page),
        path(segment("again").slash(segment()), id -> page()),
        onGet("manual", () -> Manual.file("")),
        path(segment("manual").slash(segment()), name -> get(() -> complete(manual(name)))),
        path(segment("assets").slash(remaining()), name -> get(() -> complete(Assets.file(name)))),
        UnknownPage.isAskedFor(request)
            ? complete(UnknownPage.reply(request, "The dashboard has no page at this address."))
            : reject());
  }

  private HttpResponse manual(String name) {
    try {
      return Manual.file(name);
    } catch (Refusal unknown) {
      if (!UnknownPage.isAskedFor(request)) {
        throw unknown;
      }
      return UnknownPage.reply(request, "In the manual: " + unknown.getMessage());
    }
  }

  private Route page() {
    return get(() -> complete(Assets.file("index.html")));
  }

  private HttpResponse health() {
    Optional<String> error =
        proxy == null || proxy.membership.isUp()
            ? Optional.ofNullable(store).flatMap(Store::error)
            : Optional.of(NOT_A_MEMBER);
    return error
        .map(cause -> new HttpProblem(StatusCodes.SERVICE_UNAVAILABLE, cause).response())
        .orElseGet(() -> Json.response(Json.object().put("status", "ready")));
  }

  private Route api() {
    return concat(
        new InspectRoute(context, request).routes(),
        pathPrefix("uploads", () -> new UploadRoutes(context, request).routes()),
        onGet("openapi.json", Assets::openApi),
        onGet(
            "simulations",
            () -> Json.response(ListingJson.simulations(context.options.dataFolder()))),
        onGet("policies", () -> Json.response(ListingJson.policies())),
        onGet("extensions", () -> Json.response(ListingJson.extensions())),
        onGet("scenario.schema.json", () -> Json.response(Simulations.schema().getBytes(UTF_8))),
        forJob(
            jobs ->
                pathPrefix(jobs.type.name, () -> new JobRoutes(context, request, jobs).routes())));
  }

  private Route forJob(Function<Jobs, Route> route) {
    return context.jobs.stream().map(route).reduce(reject(), Route::orElse);
  }

  private Route runs() {
    if (proxy != null && !proxy.membership.isTrusted()) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, NOT_A_MEMBER);
    }
    return concat(
        pathPrefix(segment(), id -> extractUnmatchedPath(rest -> run(id, rest))),
        pass(() -> new RunListRoutes(context, request).routes()));
  }

  /** A run's origin, its stored status and its deletion need no run in memory. */
  private Route run(String id, String rest) {
    if (rest.equals("/origin")) {
      return get(() -> completeWithFuture(new RunListRoutes(context, request).originReply(id)));
    }
    Supplier<Route> hosted =
        () -> proxy == null || runs.directory().contains(id) ? local(id, rest) : remote(id, proxy);
    return rest.isEmpty() ? concat(get(() -> storedStatus(id)), pass(hosted)) : hosted.get();
  }

  /** Answers for a run that is over and not in memory, and leaves any other to the next route. */
  private Route storedStatus(String id) {
    return store == null || !RunService.isId(id) || runs.directory().contains(id)
        ? reject()
        : onSuccess(
            store.summaries().status(id),
            stored ->
                stored.map(Json::response).<Route>map(this::complete).orElseGet(this::reject));
  }

  private Route local(String id, String rest) {
    Supplier<Route> loaded = () -> onSuccess(runs.acquire(id), run -> using(run));
    // DELETE comes before the look-up, so that a run that cannot be resumed can still be deleted.
    return rest.isEmpty()
        ? concat(delete(() -> completeWithFuture(deleteRun(id))), pass(loaded))
        : loaded.get();
  }

  private CompletionStage<HttpResponse> deleteRun(String id) {
    return runs.delete(id)
        .thenApply(
            existed -> {
              if (!existed) {
                throw Refusal.noRun(id);
              }
              return noContent();
            });
  }

  /** Releases the run once the request has its reply, or has been rejected. */
  private Route using(HostedRun run) {
    Supplier<Route> routes =
        () ->
            concat(
                new ArrivalRoutes(context, request, run).routes(),
                pass(() -> new NextRoutes(context, request, run).routes()),
                pass(() -> new RunRoutes(context, request, run).routes()));
    return mapRouteResult(
        result -> {
          run.usage().release();
          return result;
        },
        () -> handleExceptions(FAILURES, routes));
  }

  private Route remote(String id, NodeProxy nodeProxy) {
    if (NodeProxy.wasForwarded(request)) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the run has left this node; try again");
    }
    Supplier<Route> live =
        () ->
            onSuccess(
                nodeProxy.socket(id, request),
                socket -> handleWebSocketMessages(context.viewers.count(socket)));
    return concat(
        path("live", () -> get(live)),
        extractUnmatchedPath(rest -> completeWithFuture(nodeProxy.forward(id, request))));
  }

  private static HttpResponse asProblem(HttpResponse plain) {
    String detail =
        plain.entity() instanceof HttpEntity.Strict text
            ? text.getData().utf8String()
            : plain.status().defaultMessage();
    return new HttpProblem(plain.status(), detail).response().addHeaders(plain.getHeaders());
  }

  private static HttpResponse finish(HttpResponse response, Metrics metrics) {
    if (response.status().equals(StatusCodes.TOO_MANY_REQUESTS)) {
      metrics.rejections.increment();
    }
    return response.addHeader(RawHeader.create("X-Content-Type-Options", "nosniff"));
  }
}
