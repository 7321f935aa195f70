package dev.setlist.server;

import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.Location;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.server.runs.RunDirectory;
import dev.setlist.server.runs.RunJson;
import dev.setlist.server.runs.RunService;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/** The routes at {@code /api/v1/runs}, which list runs and start them. */
final class RunListRoutes extends RouteGroup {
  /** In total, the retries outlast reading a large scenario or replacing a node. */
  private static final int MAX_CLUSTER_START_TRIES = 10;

  private final ServerContext context;

  RunListRoutes(ServerContext context) {
    this.context = context;
  }

  Route route(HttpRequest request) {
    return pathEnd(
        () ->
            concat(
                get(() -> completeWithFuture(list(request))),
                post(() -> completeWithFuture(start(request)))));
  }

  private CompletionStage<HttpResponse> list(HttpRequest request) {
    NodeProxy proxy = context.proxy();
    RunDirectory directory = context.runs().directory();
    if (proxy == null) {
      directory.requireAllAvailable();
    }
    return proxy == null || NodeProxy.wasForwarded(request)
        ? CompletableFuture.completedFuture(
            Json.response(Json.array(directory.all(), RunJson::listed)))
        : context
            .runs()
            .stored()
            .thenCompose(stored -> proxy.list(stored, request))
            .thenApply(Json::response);
  }

  private CompletionStage<HttpResponse> start(HttpRequest request) {
    Query query = request.getUri().query();
    boolean dryRun = query.get("dryRun").filter("true"::equals).isPresent();
    String type = request.entity().getContentType().mediaType().subType();
    PostedScenario.Form form =
        type.contains("yaml")
            ? PostedScenario.Form.YAML
            : type.matches("csv|tab-separated-values")
                ? PostedScenario.Form.TABLE
                : PostedScenario.Form.JSON;
    List<String> changes =
        query.toList().stream()
            .filter(pair -> pair.first().equals("set"))
            .map(pair -> pair.second())
            .toList();
    RunService runs = context.runs();
    return context
        .bodies()
        .read(
            request,
            body -> {
              if (dryRun) {
                runs.directory().requireMemory();
              } else {
                runs.directory().requireRoomForRun(context.settings());
              }
              return CompletableFuture.supplyAsync(
                      () ->
                          PreparedRun.read(
                              body,
                              form,
                              changes,
                              context.dataFolder(),
                              context.settings().perRun().demands()),
                      context.heavyWork())
                  .thenComposeAsync(
                      prepared ->
                          dryRun
                              ? CompletableFuture.completedFuture(dryRunReply(prepared))
                              : start(prepared, request),
                      context.heavyWork());
            });
  }

  private static HttpResponse dryRunReply(PreparedRun prepared) {
    Scenario scenario = prepared.scenarios().get(0);
    return withNotes(
        Json.object().put("model", scenario.model().id()).put("policy", scenario.policy()),
        prepared);
  }

  private CompletableFuture<HttpResponse> start(PreparedRun prepared, HttpRequest request) {
    NodeProxy proxy = context.proxy();
    CompletableFuture<JsonNode> status =
        proxy == null
            ? context
                .runs()
                .start(prepared)
                .thenCompose(
                    run ->
                        run.live()
                            .settled()
                            .thenApply(settled -> RunJson.status(run.id(), run.live(), settled)))
            : context
                .runs()
                .storeForCluster(prepared)
                .thenCompose(id -> startOnAnyNode(id, proxy, request, MAX_CLUSTER_START_TRIES));
    return status.thenApply(
        json ->
            withNotes((ObjectNode) json, prepared)
                .withStatus(StatusCodes.CREATED)
                .addHeader(Location.create("/api/v1/runs/" + json.get("id").asText())));
  }

  /** Deletes the run after the last failed try, since the client never learns the run's id. */
  private CompletableFuture<JsonNode> startOnAnyNode(
      String id, NodeProxy proxy, HttpRequest request, int tries) {
    return proxy
        .status(id, request)
        .exceptionallyComposeAsync(
            failure ->
                tries > 1
                    ? startOnAnyNode(id, proxy, request, tries - 1)
                    : context
                        .runs()
                        .delete(id)
                        .thenCompose(ignored -> CompletableFuture.failedFuture(failure)),
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, context.heavyWork()));
  }

  private static HttpResponse withNotes(ObjectNode json, PreparedRun prepared) {
    prepared.notes().forEach(json.putArray("notes")::add);
    return Json.response(json);
  }
}
