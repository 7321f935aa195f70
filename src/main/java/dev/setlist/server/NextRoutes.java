package dev.setlist.server;

import static java.util.Objects.requireNonNull;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.core.Choice;
import dev.setlist.engine.core.Observation;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.ObservationJson;
import dev.setlist.server.runs.RunJson;
import dev.setlist.spi.Node;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The routes by which a player or a program of the user's own takes a run from pick to pick. */
final class NextRoutes extends RouteGroup {
  private static final double MAX_EPOCH_SECONDS = 1e11;
  private static final int DEFAULT_DEMANDS = 1000;
  private static final int MAX_DEMANDS = 10_000;
  private static final int DEFAULT_CANDIDATES = 10;
  private static final int MAX_CANDIDATES = 1000;

  private final HostedRun run;

  NextRoutes(ServerContext context, HttpRequest request, HostedRun run) {
    super(context, request);
    this.run = run;
  }

  Route routes() {
    return concat(
        on("next", HttpMethods.POST, this::next),
        on("observation", HttpMethods.GET, this::observation));
  }

  private CompletionStage<HttpResponse> next() {
    return new ChangeSender(context, run, request)
        .readAndSend(
            NextRoutes::parseNext,
            played -> {
              ObjectNode json = RunJson.picks(played.picks(), run.live().scenario());
              if (played.observation() != null) {
                json.set(
                    "observation",
                    ObservationJson.of(
                        requireNonNull(played.observation()), run.live().scenario()));
              }
              return Json.response(json);
            });
  }

  private static RunRequest.Next parseNext(byte[] bytes) {
    Node body = ArrivalParser.readSettings(bytes).only("at", "after", "item", "step", "observe");
    PlayerTime time =
        body.has("at") || body.has("after")
            ? new PlayerTime(body.get("at").number(0, MAX_EPOCH_SECONDS), step(body.get("after")))
            : null;
    Node item = body.get("item");
    Choice choice =
        body.fields().containsKey("item") ? new Choice(item.isNull() ? null : item.text()) : null;
    Node observe = body.get("observe");
    boolean observes = observe.isObject() || observe.or(false, Node::flag);
    return new RunRequest.Next(
        time,
        choice,
        step(body.get("step")),
        observes ? query(observe.isObject() ? observe : observe.asEmptyObject()) : null);
  }

  private static @Nullable Long step(Node node) {
    return node.isNull() ? null : Long.valueOf(node.wholeNumber(0, Long.MAX_VALUE));
  }

  private CompletionStage<HttpResponse> observation() {
    Node values = Node.objectAt("the query", 0);
    request.getUri().query().toMap().forEach(values::put);
    return run.live()
        .ask(new RunRequest.Observe(query(values)))
        .thenApply(
            played ->
                Json.response(
                    ObservationJson.of(
                        requireNonNull(played.observation()), run.live().scenario())));
  }

  private static Observation.Query query(Node node) {
    node.only("offset", "limit", "candidates", "changes", "allowed", "catalog");
    return new Observation.Query(
        node.get("offset").countOr(0, 0, Integer.MAX_VALUE),
        node.get("limit").countOr(DEFAULT_DEMANDS, 0, MAX_DEMANDS),
        node.get("candidates").countOr(DEFAULT_CANDIDATES, 1, MAX_CANDIDATES),
        node.get("changes").or(false, Node::flag),
        node.get("allowed").or(false, Node::flag),
        node.get("catalog").or(false, Node::flag));
  }
}
