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
import dev.setlist.engine.live.protocol.PolicyResult;
import dev.setlist.engine.live.protocol.RunArrivals;
import dev.setlist.engine.live.protocol.RunRequest;
import dev.setlist.engine.live.protocol.RunRequest.SetPaused;
import dev.setlist.engine.live.protocol.Status;
import dev.setlist.model.Pick;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.M3uOutput;
import dev.setlist.scenario.output.ResultWriter;
import dev.setlist.server.json.Json;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunJson;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes that control and read one run. {@link ArrivalRoutes} has the run's other routes. */
final class RunRoutes extends RouteGroup {
  private static final double MAX_ARRIVAL_RATE = 1e7;

  private static final List<String> FORMATS = List.of("json", "csv", "m3u");

  private final HostedRun run;
  private final ChangeSender changes;

  RunRoutes(ServerContext context, HttpRequest request, HostedRun run) {
    super(context, request);
    this.run = run;
    this.changes = new ChangeSender(context, run, request);
  }

  Route routes() {
    return concat(
        on("step", HttpMethods.POST, () -> changes.readAndSend(this::step, this::picks)),
        on("departures", HttpMethods.POST, () -> change(RunRoutes::depart)),
        on("pause", HttpMethods.POST, () -> change(body -> new SetPaused(true))),
        on("resume", HttpMethods.POST, () -> change(body -> new SetPaused(false))),
        on("finish", HttpMethods.POST, () -> change(body -> new RunRequest.Finish())),
        on("result", HttpMethods.GET, this::result),
        new ReviewRoutes(context, request, run).routes(),
        onGet("vitals", () -> Json.response(RunJson.vitals(run))),
        on("scenario", HttpMethods.GET, this::scenario),
        path("live", () -> get(this::watch)),
        deletion("demands", RunRequest.Dismiss::new),
        deletion("items", RunRequest.DeleteItem::new),
        atEnd(
            get(() -> complete(status(run.live().status()))),
            on(HttpMethods.PATCH, () -> change(RunRoutes::pace))));
  }

  private Route watch() {
    String policy = request.getUri().query().getOrElse("policy", run.live().scenario().policy());
    return handleWebSocketMessages(context.viewers.watch(run, policy));
  }

  private Route deletion(String kind, Function<String, RunRequest<Status>> ofId) {
    return path(
        segment(kind).slash(segment()),
        id -> delete(() -> completeWithFuture(change(body -> ofId.apply(id)))));
  }

  private HttpResponse status(Status status) {
    return Json.response(RunJson.status(run.id(), run.live(), status));
  }

  private CompletionStage<HttpResponse> change(Function<byte[], RunRequest<Status>> parse) {
    return changes.readAndSend(parse, this::status);
  }

  private HttpResponse picks(List<Pick> picks) {
    return Json.response(RunJson.picks(picks, run.live().scenario()));
  }

  private static RunRequest.Depart depart(byte[] bytes) {
    Node body = ArrivalParser.readSettings(bytes);
    boolean except = body.isObject() && body.has("except");
    Node ids = except ? body.only("except").get("except") : body;
    return new RunRequest.Depart(ids.texts(), except);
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
    return new RunRequest.Step(count.countOr(1, 1, context.settings.maxStepCount()));
  }

  private CompletionStage<HttpResponse> result() {
    Query query = request.getUri().query();
    String format = QueryValues.oneOf("format", query.getOrElse("format", "json"), FORMATS);
    CompletableFuture<Optional<Double>> bound = context.analyses.bound(run, request);
    String policy = query.getOrElse("policy", run.live().scenario().policy());
    HttpHeader name = fileName("-" + policy, "result." + format);
    return run.live()
        .report(policy)
        .thenCombine(
            bound, (report, upperBound) -> download(report, format, upperBound.orElse(null)))
        .thenApply(response -> response.addHeader(name));
  }

  private HttpResponse download(PolicyResult report, String format, @Nullable Double upperBound) {
    return switch (format) {
      case "csv" -> Download.of(ContentTypes.TEXT_CSV_UTF8, out -> writeCsv(report, out));
      case "m3u" -> Download.of(Download.M3U, out -> writeM3u(report, out));
      default ->
          Download.of(
              ContentTypes.APPLICATION_JSON,
              new ResultWriter(report.scenario(), report.result(), report.timeSpent())
                      .loadTime(run.loadTime())
                      .sequenceFrom(report.sequenceFrom())
                      .itemNumbers(report.itemNumbers())
                      .upperBound(upperBound)
                  ::write);
    };
  }

  private HttpHeader fileName(String detail, String name) {
    return Download.fileName(
        "inline", run.live().scenario().name() + detail, run.live().status(), name);
  }

  private CompletionStage<HttpResponse> scenario() {
    Optional<String> policy = request.getUri().query().get("policy");
    Scenario own = policy.map(run.live()::scenario).orElse(run.live().scenario());
    HttpHeader name = fileName(policy.map(asked -> "-" + asked).orElse(""), "scenario.json");
    // The picks come first, so that the arrivals hold all that they name.
    return run.live()
        .report(own.policy())
        .thenCompose(
            report ->
                run.live()
                    .arrivals()
                    .thenApply(arrivals -> explicit(own, report, arrivals).addHeader(name)));
  }

  private HttpResponse explicit(Scenario own, PolicyResult report, RunArrivals arrivals) {
    boolean isRunsOwn = own.policy().equals(run.live().scenario().policy());
    return Download.of(
        ContentTypes.APPLICATION_JSON,
        out ->
            ExplicitWriter.write(
                arrivals.toRepeat(own, isRunsOwn, report.result()), arrivals.demands(), out));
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
