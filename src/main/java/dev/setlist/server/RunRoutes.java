package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.segment;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import akka.http.javadsl.server.Route;
import dev.setlist.engine.live.protocol.Clock;
import dev.setlist.engine.live.protocol.PlayerTime;
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunRequest.SetPaused;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import dev.setlist.scenario.output.ResultWriter;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunJson;
import dev.setlist.server.runs.RunService;
import dev.setlist.server.runs.ServerSettings;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** The routes that control and read one run. {@link ArrivalRoutes} has the run's other routes. */
final class RunRoutes extends RouteGroup {
  private static final double MAX_ARRIVAL_RATE = 1e7;
  private static final double MAX_EPOCH_SECONDS = 1e11;
  private static final List<String> FORMATS = List.of("json", "csv", "m3u");

  private final RunService runs;
  private final Viewers viewers;
  private final ServerSettings settings;

  private final ChangeSender changes;
  private final BoundCache bounds;
  private final ReviewRoutes review;

  RunRoutes(ServerContext context, Viewers viewers) {
    this.runs = context.runs();
    this.viewers = viewers;
    this.settings = context.settings();

    this.changes = new ChangeSender(context);

    this.bounds = new BoundCache(context);
    this.review = new ReviewRoutes(runs, bounds);
  }

  Route route(HostedRun run, HttpRequest request) {
    return concat(
        on("step", HttpMethods.POST, () -> decide(run, request, this::step)),
        on("next", HttpMethods.POST, () -> decide(run, request, RunRoutes::next)),
        on("departures", HttpMethods.POST, () -> change(run, request, RunRoutes::depart)),
        on("pause", HttpMethods.POST, () -> change(run, request, body -> new SetPaused(true))),
        on("resume", HttpMethods.POST, () -> change(run, request, body -> new SetPaused(false))),
        on("finish", HttpMethods.POST, () -> change(run, request, body -> new RunRequest.Finish())),
        on("result", HttpMethods.GET, () -> result(run, request)),
        review.route(run, request),
        onGet("vitals", () -> Json.response(RunJson.vitals(run))),
        on("scenario", HttpMethods.GET, () -> scenario(run, request)),
        path("live", () -> get(() -> handleWebSocketMessages(viewers.watch(run)))),
        deletion("demands", run, request, RunRequest.Dismiss::new),
        deletion("items", run, request, RunRequest.DeleteItem::new),
        pathEnd(
            () ->
                concat(
                    get(() -> complete(status(run, run.live().status()))),
                    patch(() -> completeWithFuture(change(run, request, RunRoutes::pace))))));
  }

  private Route deletion(
      String kind, HostedRun run, HttpRequest request, Function<String, RunRequest<Status>> ofId) {
    return path(
        segment(kind).slash(segment()),
        id -> delete(() -> completeWithFuture(change(run, request, body -> ofId.apply(id)))));
  }

  CompletionStage<HttpResponse> deleteRun(String id) {
    return runs.delete(id)
        .thenApply(
            existed -> {
              if (!existed) {
                throw Refusal.noRun(id);
              }
              return noContent();
            });
  }

  private static HttpResponse status(HostedRun run, Status status) {
    return Json.response(RunJson.status(run.id(), run.live(), status));
  }

  private CompletionStage<HttpResponse> change(
      HostedRun run, HttpRequest request, Function<byte[], RunRequest<Status>> parse) {
    return changes.readAndSend(run, request, parse, status -> status(run, status));
  }

  private CompletionStage<HttpResponse> decide(
      HostedRun run, HttpRequest request, Function<byte[], RunRequest<List<Pick>>> parse) {
    return changes.readAndSend(run, request, parse, picks -> picks(run, picks));
  }

  private static RunRequest.Depart depart(byte[] bytes) {
    Node body = ArrivalParser.readSettings(bytes);
    boolean except = body.isObject() && body.has("except");
    Node ids = except ? body.only("except").get("except") : body;
    return new RunRequest.Depart(ids.list(Node::text), except);
  }

  private static RunRequest.SetPace pace(byte[] bytes) {
    Node body = ArrivalParser.readSettings(bytes).only("clock", "arrivalRate");
    Clock clock = body.has("clock") ? Clock.read(body.get("clock")) : null;
    Node rate = body.get("arrivalRate");
    return new RunRequest.SetPace(
        clock, rate.isNull() ? null : Double.valueOf(rate.number(0, MAX_ARRIVAL_RATE)));
  }

  private RunRequest.Step step(byte[] bytes) {
    Node count = ArrivalParser.readSettings(bytes).only("count").get("count");
    return new RunRequest.Step(count.countOr(1, 1, settings.maxStepCount()));
  }

  private static RunRequest.Next next(byte[] bytes) {
    Node body = ArrivalParser.readSettings(bytes).only("at", "after");
    if (!body.has("at") && !body.has("after")) {
      return new RunRequest.Next(null);
    }
    Long after =
        body.has("after") ? Long.valueOf(body.get("after").wholeNumber(0, Long.MAX_VALUE)) : null;
    return new RunRequest.Next(new PlayerTime(body.get("at").number(0, MAX_EPOCH_SECONDS), after));
  }

  private static HttpResponse picks(HostedRun run, List<Pick> picks) {
    return Json.response(
        Json.object()
            .set("picks", Json.array(picks, pick -> RunJson.pick(pick, run.live().scenario()))));
  }

  private CompletionStage<HttpResponse> result(HostedRun run, HttpRequest request) {
    Query query = request.getUri().query();
    String format = QueryValues.oneOf("format", query.getOrElse("format", "json"), FORMATS);
    CompletableFuture<Optional<Double>> bound =
        bounds.ifAsked(run.live(), QueryCheck.flag(query, "bound"));
    String policy = query.getOrElse("policy", run.live().scenario().policy());
    HttpHeader name = fileName(run, "-" + policy, "result." + format);
    return run.live()
        .report(policy)
        .thenCombine(
            bound,
            (report, upperBound) ->
                switch (format) {
                  case "csv" ->
                      Download.of(ContentTypes.TEXT_CSV_UTF8, out -> writeCsv(report, out));
                  case "m3u" -> Download.of(Download.M3U, out -> writeM3u(report, out));
                  default ->
                      Download.of(
                          ContentTypes.APPLICATION_JSON,
                          new ResultWriter(report.scenario(), report.result(), report.timeSpent())
                                  .loadTime(run.loadTime())
                                  .sequenceFrom(report.sequenceFrom())
                                  .itemNumbers(report.itemNumbers())
                                  .upperBound(upperBound.orElse(null))
                              ::write);
                })
        .thenApply(response -> response.addHeader(name));
  }

  private static HttpHeader fileName(HostedRun run, String detail, String name) {
    return Download.fileName(
        "inline", run.live().scenario().name() + detail, run.live().status(), name);
  }

  private CompletionStage<HttpResponse> scenario(HostedRun run, HttpRequest request) {
    Optional<String> policy = request.getUri().query().get("policy");
    Scenario own = policy.map(run.live()::scenario).orElse(run.live().scenario());
    HttpHeader name = fileName(run, policy.map(asked -> "-" + asked).orElse(""), "scenario.json");
    return run.live()
        .arrivals()
        .thenApply(
            arrivals ->
                Download.of(
                        ContentTypes.APPLICATION_JSON,
                        out ->
                            ExplicitWriter.write(
                                arrivals.complete(Policies.withPriorKnowledge(own)),
                                arrivals.demands(),
                                out))
                    .addHeader(name));
  }

  private static void writeCsv(PolicyResult result, OutputStream out) throws IOException {
    CsvOutput csv = CsvOutput.ofPicks(out, result.scenario());
    result.picks().forEach(csv::write);
    csv.flush();
  }

  private static void writeM3u(PolicyResult result, OutputStream out) throws IOException {
    M3uOutput m3u = new M3uOutput(out, result.scenario());
    result.picks().forEach(m3u::write);
    m3u.flush();
  }
}
