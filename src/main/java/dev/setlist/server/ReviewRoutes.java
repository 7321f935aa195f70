package dev.setlist.server;

import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.PathMatchers;
import akka.http.javadsl.server.Route;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.Model;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.ReportPage;
import dev.setlist.server.review.Answer;
import dev.setlist.server.review.Bins;
import dev.setlist.server.review.Explanation;
import dev.setlist.server.review.GroupTimeline;
import dev.setlist.server.review.History;
import dev.setlist.server.review.LeftOut;
import dev.setlist.server.review.Outcomes;
import dev.setlist.server.review.Plays;
import dev.setlist.server.review.RunReport;
import dev.setlist.server.review.RunSnapshot;
import dev.setlist.server.review.Schedule;
import dev.setlist.server.runs.HostedRun;
import dev.setlist.server.runs.RunService;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/** The routes that look back at a run. They compute on threads of their own, and keep nothing. */
final class ReviewRoutes extends RouteGroup {
  private static final int THREADS = 4;
  private static final int MAX_WAITING = 64;
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;
  private static final int DEFAULT_BINS = 400;
  private static final List<String> SORTS =
      Stream.of(Outcomes.Sort.values()).map(sort -> sort.name().toLowerCase(Locale.ROOT)).toList();

  private final RunService runs;
  private final BoundCache bounds;
  private final ThreadPoolExecutor threads;

  ReviewRoutes(RunService runs, BoundCache bounds) {
    this.runs = runs;
    this.bounds = bounds;
    threads =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            10,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            task -> {
              Thread thread = new Thread(task, "setlist-review");
              thread.setDaemon(true);
              return thread;
            },
            (task, full) -> {
              throw new Refusal(
                  Refusal.Kind.FULL, MAX_WAITING + " requests wait to review runs already");
            });
    // Idle threads end by themselves, so the server has nothing to shut down.
    threads.allowCoreThreadTimeOut(true);
  }

  Route route(HostedRun run, HttpRequest request) {
    QueryValues query = new QueryValues(request);
    return concat(
        on("answer", HttpMethods.GET, () -> answer(run, query)),
        on("report", HttpMethods.GET, () -> report(run, query)),
        on("schedule", HttpMethods.GET, () -> schedule(run, query)),
        on("plays", HttpMethods.GET, () -> plays(run, query)),
        on("timeline", HttpMethods.GET, () -> timeline(run, query)),
        on("history", HttpMethods.GET, () -> history(run, query)),
        on("outcomes", HttpMethods.GET, () -> outcomes(run, query)),
        on("left-out", HttpMethods.GET, () -> leftOut(run, query)),
        path(
            PathMatchers.segment("schedule").slash(PathMatchers.segment()),
            step -> get(() -> completeWithFuture(explain(run, step, query)))));
  }

  private CompletionStage<HttpResponse> answer(HostedRun run, QueryValues query) {
    return bounds
        .ifAsked(run.live(), query.flag("bound"))
        .thenApply(
            bound ->
                json(Answer.of(run.live().scenario(), run.live().status(), bound.orElse(null))));
  }

  private CompletionStage<HttpResponse> report(HostedRun run, QueryValues query) {
    return bounds
        .ifAsked(run.live(), query.flag("bound"))
        .thenCompose(
            bound ->
                review(
                    run,
                    query,
                    snapshot -> {
                      byte[] page =
                          ReportPage.html(RunReport.of(snapshot, bound.orElse(null), run.notes()));
                      return file(
                          snapshot,
                          "report.html",
                          ContentTypes.TEXT_HTML_UTF8,
                          out -> out.write(page));
                    }));
  }

  private CompletionStage<HttpResponse> schedule(HostedRun run, QueryValues query) {
    String format = query.choice("format", List.of("json", "csv", "m3u"));
    if (!format.equals("json")) {
      query.refuse("for a download, which has every pick", "offset", "step", "limit");
    }
    if (query.has("step")) {
      query.refuse("with step", "offset");
    }
    long step = query.whole("step", -1);
    long offset = query.whole("offset", 0);
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return review(
        run,
        query,
        snapshot -> {
          Schedule schedule = new Schedule(snapshot, query.text("search", ""), query.text("item"));
          String name = snapshot.scenario().model() == Model.ITEM_ARRIVING ? "ranking" : "schedule";
          return switch (format) {
            case "csv" ->
                file(snapshot, name + ".csv", ContentTypes.TEXT_CSV_UTF8, schedule::writeCsv);
            case "m3u" -> file(snapshot, name + ".m3u", Download.M3U, schedule::writeM3u);
            default -> json(schedule.page(step < 0 ? offset : schedule.offsetOf(step), limit));
          };
        });
  }

  private CompletionStage<HttpResponse> explain(HostedRun run, String stepText, QueryValues query) {
    long step = QueryValues.parseWhole("step", stepText);
    return reviewDemands(run, query, snapshot -> json(Explanation.of(snapshot, step)));
  }

  private CompletionStage<HttpResponse> plays(HostedRun run, QueryValues query) {
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return review(run, query, snapshot -> json(Plays.of(snapshot, limit)));
  }

  private CompletionStage<HttpResponse> timeline(HostedRun run, QueryValues query) {
    return review(
        run,
        query,
        snapshot -> json(GroupTimeline.of(snapshot, bins(snapshot, query), query.text("by"))));
  }

  private CompletionStage<HttpResponse> history(HostedRun run, QueryValues query) {
    return reviewDemands(run, query, snapshot -> json(History.of(snapshot, bins(snapshot, query))));
  }

  private static Bins bins(RunSnapshot snapshot, QueryValues query) {
    return Bins.within(
        snapshot,
        query.whole("from", 0),
        query.whole("until", Long.MAX_VALUE),
        query.count("bins", DEFAULT_BINS, MAX_LIMIT));
  }

  private CompletionStage<HttpResponse> outcomes(HostedRun run, QueryValues query) {
    boolean csv = query.choice("format", List.of("json", "csv")).equals("csv");
    if (csv) {
      query.refuse("for a download, which has every row", "offset", "limit");
    }
    Outcomes.Selection selection =
        new Outcomes.Selection(
            query.choice("who", List.of("all", "left-out")).equals("left-out"),
            query.text("search", ""),
            query.whole("minStay", 0),
            query.whole("maxStay", Long.MAX_VALUE),
            query.text("group"),
            Outcomes.Sort.valueOf(query.choice("sort", SORTS).toUpperCase(Locale.ROOT)),
            query.choice("order", List.of("ascending", "descending")).equals("descending"));
    long offset = query.whole("offset", 0);
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return reviewDemands(
        run,
        query,
        snapshot -> {
          Outcomes outcomes = new Outcomes(snapshot, query.text("by"));
          return csv
              ? file(
                  snapshot,
                  selection.onlyLeftOut() ? "left-out.csv" : "listeners.csv",
                  ContentTypes.TEXT_CSV_UTF8,
                  out -> outcomes.writeCsv(selection, out))
              : json(outcomes.page(selection, offset, limit));
        });
  }

  private CompletionStage<HttpResponse> leftOut(HostedRun run, QueryValues query) {
    return reviewDemands(
        run, query, snapshot -> json(LeftOut.of(new Outcomes(snapshot, query.text("by")))));
  }

  /** Reviewing demands takes memory in proportion to their number. */
  private CompletionStage<HttpResponse> reviewDemands(
      HostedRun run, QueryValues query, Function<RunSnapshot, HttpResponse> reply) {
    runs.directory().requireMemory();
    return review(run, query, reply);
  }

  private CompletionStage<HttpResponse> review(
      HostedRun run, QueryValues query, Function<RunSnapshot, HttpResponse> reply) {
    String policy = query.text("policy", run.live().scenario().policy());
    return CompletableFuture.supplyAsync(
        () -> reply.apply(new RunSnapshot(run.live(), policy)), threads);
  }

  private static HttpResponse json(Record value) {
    return Json.response(Json.tree(value));
  }

  private static HttpResponse file(
      RunSnapshot snapshot, String name, ContentType type, Download.Content content) {
    return Download.of(type, content)
        .addHeader(
            Download.fileName(
                "attachment",
                snapshot.scenario().name() + "-" + snapshot.policy(),
                snapshot.status(),
                name));
  }
}
