package dev.setlist.server;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
import dev.setlist.engine.live.Clock;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.Status;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Pick;
import dev.setlist.model.Spelling;
import dev.setlist.policy.Policies;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.output.CsvOutput;
import dev.setlist.scenario.output.ResultWriter;
import dev.setlist.scenario.text.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** What the routes of one run do. */
final class RunApi {
  private static final double FASTEST_ARRIVALS = 1e7;

  /** A smaller body is parsed where it arrives, which is quicker than handing it over. */
  private static final int SMALL_BODY_BYTES = 1 << 16;

  private final Runs runs;
  private final Metrics metrics;
  private final ServerSettings settings;
  private final ActorSystem<?> system;
  private final BodyReader bodies;
  private final BoundCache bounds;

  /** For work that grows with the input, which must not hold up the threads that serve requests. */
  private final Executor heavyWork;

  RunApi(ServerContext parts) {
    this.runs = parts.runs();
    this.metrics = parts.metrics();
    this.settings = parts.settings();
    this.system = parts.system();
    this.bodies = parts.bodies();
    this.heavyWork = parts.heavyWork();
    this.bounds = new BoundCache(heavyWork);
  }

  private static boolean flag(Query query, String name) {
    String value = query.getOrElse(name, "false");
    if (!value.matches("true|false")) {
      throw new BadInputException(name + ": must be true or false, not " + Spelling.quote(value));
    }
    return value.equals("true");
  }

  static HttpResponse status(HostedRun run, Status status) {
    return Json.response(RunJson.status(run.id(), run.live(), status));
  }

  /** For requests that need no body: one that is sent is still read, to keep the connection. */
  CompletionStage<HttpResponse> control(
      HostedRun run, HttpRequest request, Function<LiveRun, CompletableFuture<Status>> action) {
    return bodies
        .read(request, body -> action.apply(run.live()))
        .thenApply(status -> status(run, status));
  }

  CompletionStage<HttpResponse> steer(HostedRun run, HttpRequest request) {
    return bodies.read(
        request,
        body -> {
          Node changes = ArrivalParser.readSettings(body).only("clock", "arrivalRate");
          Clock clock = changes.has("clock") ? Clock.read(changes.get("clock")) : null;
          Double rate =
              changes.has("arrivalRate")
                  ? Double.valueOf(changes.get("arrivalRate").number(0, FASTEST_ARRIVALS))
                  : null;
          return run.live().steer(clock, rate).thenApply(status -> status(run, status));
        });
  }

  CompletionStage<HttpResponse> step(HostedRun run, HttpRequest request) {
    return bodies
        .read(
            request,
            body ->
                run.live()
                    .step(
                        ArrivalParser.readSettings(body)
                            .only("count")
                            .get("count")
                            .countOr(1, 1, settings.maxStepCount())))
        .thenApply(
            picks -> Json.response(Json.object().set("picks", Json.array(picks, RunJson::pick))));
  }

  CompletionStage<HttpResponse> admitDemands(HostedRun run, HttpRequest request) {
    ArrivalParser reader = new ArrivalParser(run.vectorLength());
    return admit(
        run.gate(),
        request,
        new Intake<>(
            node -> new LiveRun.Posted(reader.demand(node), node.has("arrival")),
            run.live()::admitDemands,
            metrics.demands::increment));
  }

  CompletionStage<HttpResponse> admitItems(HostedRun run, HttpRequest request) {
    ArrivalParser reader = new ArrivalParser(run.vectorLength());
    return admit(
        run.gate(),
        request,
        new Intake<>(
            reader::item,
            (batch, whole) -> run.live().admitItems(batch),
            metrics.items::increment));
  }

  private CompletionStage<HttpResponse> admit(
      OverloadLimiter gate, HttpRequest request, Intake<?> intake) {
    runs.requireMemory();
    if (Intake.isLines(request)) {
      return intake.applyLines(request, gate, system);
    }
    return bodies.read(
        request,
        body -> {
          gate.requireRoom();
          return gate.pass(
              () ->
                  body.length <= SMALL_BODY_BYTES
                      ? intake.applyWhole(body)
                      : CompletableFuture.completedFuture(body)
                          .thenComposeAsync(intake::applyWhole, heavyWork));
        });
  }

  CompletionStage<HttpResponse> result(HostedRun run, HttpRequest request) {
    Query query = request.getUri().query();
    String format = query.getOrElse("format", "json");
    if (!format.equals("json") && !format.equals("csv")) {
      throw new BadInputException(Spelling.unknown("format", format, List.of("json", "csv")));
    }
    CompletableFuture<Optional<Double>> bound = CompletableFuture.completedFuture(Optional.empty());
    if (flag(query, "bound")) {
      runs.requireMemory();
      bound = bounds.of(run.live()).thenApply(Optional::of);
    }
    return run.live()
        .report(query.getOrElse("policy", run.live().scenario().policy()))
        .thenCombine(
            bound,
            (report, upperBound) ->
                format.equals("json")
                    ? Download.of(
                        ContentTypes.APPLICATION_JSON,
                        new ResultWriter(report.scenario(), report.result())
                                .loadTime(run.loadTime())
                                .sequenceFrom(report.sequenceFrom())
                                .upperBound(upperBound.orElse(null))
                            ::write)
                    : Download.of(
                        ContentTypes.TEXT_CSV_UTF8, out -> writeCsv(report.picks(), out)));
  }

  CompletionStage<HttpResponse> scenario(HostedRun run) {
    return run.live()
        .everyone()
        .thenApply(
            demands ->
                Download.of(
                    ContentTypes.APPLICATION_JSON,
                    out ->
                        ExplicitWriter.write(
                            Policies.pinned(run.live().scenario()), demands, out)));
  }

  private static void writeCsv(List<Pick> picks, OutputStream out) throws IOException {
    CsvOutput csv = CsvOutput.ofPicks(out);
    picks.forEach(csv::write);
    csv.flush();
  }
}
