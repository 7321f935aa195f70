package dev.setlist.server;

import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.Location;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.document.PostedScenario;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;

/** What the route {@code /api/v1/runs} itself does. */
final class StartApi {
  /** Enough to outlast the reading of a large scenario, or the replacement of a node. */
  private static final int TRIES_IN_A_CLUSTER = 10;

  private final ServerContext parts;

  StartApi(ServerContext parts) {
    this.parts = parts;
  }

  CompletionStage<HttpResponse> list(HttpRequest request) {
    NodeProxy relay = parts.relay();
    if (relay == null) {
      parts.runs().requireAllPresent();
    }
    return relay == null || NodeProxy.wasRelayed(request)
        ? CompletableFuture.completedFuture(
            Json.response(Json.array(parts.runs().all(), RunJson::listed)))
        : parts
            .keeper()
            .stored()
            .thenCompose(stored -> relay.list(stored, request))
            .thenApply(Json::response);
  }

  CompletionStage<HttpResponse> start(HttpRequest request) {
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
    Runs runs = parts.runs();
    return parts
        .bodies()
        .read(
            request,
            body -> {
              if (dryRun) {
                runs.requireMemory();
              } else {
                runs.requireRoomForRun();
              }
              return CompletableFuture.supplyAsync(
                      () ->
                          PreparedRun.read(
                              body,
                              form,
                              changes,
                              runs.dataFolder(),
                              parts.settings().perRun().demands()),
                      parts.heavyWork())
                  .thenComposeAsync(
                      plan ->
                          dryRun
                              ? CompletableFuture.completedFuture(checked(plan))
                              : start(plan, request),
                      parts.heavyWork());
            });
  }

  private static HttpResponse checked(PreparedRun plan) {
    Scenario scenario = plan.scenarios().get(0);
    return withNotes(
        Json.object().put("model", scenario.model().id()).put("policy", scenario.policy()), plan);
  }

  private CompletableFuture<HttpResponse> start(PreparedRun plan, HttpRequest request) {
    NodeProxy relay = parts.relay();
    CompletableFuture<JsonNode> status =
        relay == null
            ? parts
                .keeper()
                .start(plan)
                .thenCompose(
                    run ->
                        run.live()
                            .settled()
                            .thenApply(settled -> RunJson.status(run.id(), run.live(), settled)))
            : parts
                .keeper()
                .deposit(plan)
                .thenCompose(id -> startSomewhere(id, relay, request, TRIES_IN_A_CLUSTER));
    return status.thenApply(
        json ->
            withNotes((ObjectNode) json, plan)
                .withStatus(StatusCodes.CREATED)
                .addHeader(Location.create("/api/v1/runs/" + json.get("id").asText())));
  }

  /** A run whose id the client never learns must not start later. */
  private CompletableFuture<JsonNode> startSomewhere(
      String id, NodeProxy relay, HttpRequest request, int tries) {
    return relay
        .status(id, request)
        .exceptionallyComposeAsync(
            failure ->
                tries > 1
                    ? startSomewhere(id, relay, request, tries - 1)
                    : parts
                        .keeper()
                        .withdraw(id)
                        .thenCompose(gone -> CompletableFuture.failedFuture(failure)),
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, parts.heavyWork()));
  }

  private static HttpResponse withNotes(ObjectNode json, PreparedRun plan) {
    plan.notes().forEach(json.putArray("notes")::add);
    return Json.response(json);
  }
}
