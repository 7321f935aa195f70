package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.segment;

import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.LiveRun;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.ladder.LadderResult;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.EditedPolicy;
import dev.setlist.scenario.document.Revisions;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.explicit.ArrivalParser;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.ReportPage;
import dev.setlist.server.review.Answer;
import dev.setlist.server.review.Bins;
import dev.setlist.server.review.Edits;
import dev.setlist.server.review.Explanation;
import dev.setlist.server.review.GroupTimeline;
import dev.setlist.server.review.History;
import dev.setlist.server.review.LeftOut;
import dev.setlist.server.review.Outcomes;
import dev.setlist.server.review.Plays;
import dev.setlist.server.review.PoolList;
import dev.setlist.server.review.Replacement;
import dev.setlist.server.review.RuleReport;
import dev.setlist.server.review.RunReport;
import dev.setlist.server.review.RunSnapshot;
import dev.setlist.server.review.Schedule;
import dev.setlist.server.review.WeekGrid;
import dev.setlist.server.runs.HostedRun;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The routes that look back at a run. They compute on threads of their own, and keep nothing. An
 * edit or a next week is a new run.
 */
final class ReviewRoutes extends RouteGroup {
  private static final int THREADS = 4;
  private static final int MAX_WAITING = 64;
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;
  private static final int DEFAULT_BINS = 400;
  private static final List<String> SORTS =
      Stream.of(Outcomes.Sort.values()).map(sort -> sort.name().toLowerCase(Locale.ROOT)).toList();

  private final HostedRun run;
  private final QueryValues query;

  ReviewRoutes(ServerContext context, HttpRequest request, HostedRun run) {
    super(context, request);
    this.run = run;
    this.query = new QueryValues(request);
  }

  static Executor newThreads() {
    ThreadPoolExecutor threads =
        new ThreadPoolExecutor(
            THREADS, THREADS, 10, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING));
    threads.setThreadFactory(Futures.daemons("setlist-review"));
    threads.setRejectedExecutionHandler(
        (task, full) -> {
          throw new Refusal(
              Refusal.Kind.FULL, MAX_WAITING + " requests wait to review runs already");
        });
    // Idle threads end by themselves, so the server has nothing to shut down.
    threads.allowCoreThreadTimeOut(true);
    return threads;
  }

  Route routes() {
    return concat(
        on("answer", HttpMethods.GET, this::answer),
        on("report", HttpMethods.GET, this::report),
        on("playlist", HttpMethods.GET, this::playlist),
        on("schedule", HttpMethods.GET, this::schedule),
        on("plays", HttpMethods.GET, this::plays),
        on("timeline", HttpMethods.GET, this::timeline),
        on("grid", HttpMethods.GET, this::grid),
        on("rules", HttpMethods.GET, this::rules),
        on("replacements", HttpMethods.GET, this::replacements),
        on("edits", HttpMethods.POST, () -> withBody(this::edit)),
        on("next-week", HttpMethods.POST, () -> withBody(this::nextWeek)),
        on("history", HttpMethods.GET, this::history),
        on("outcomes", HttpMethods.GET, this::outcomes),
        on("left-out", HttpMethods.GET, this::leftOut),
        on("pool", HttpMethods.GET, this::pool),
        path(
            segment("schedule").slash(segment()),
            step -> get(() -> completeWithFuture(explain(step)))));
  }

  private CompletionStage<HttpResponse> answer() {
    return conclude().thenApply(Json::response);
  }

  private CompletionStage<Answer> conclude() {
    LiveRun live = run.live();
    return context
        .analyses
        .ladder(live, request, query.flag("ladder"))
        .thenCombine(
            context.analyses.bound(run, request),
            (ladder, bound) ->
                Answer.of(
                    live.scenario(),
                    live.status(),
                    bound.orElse(null),
                    ladder.map(LadderResult::ladder).orElse(null)));
  }

  private CompletionStage<HttpResponse> report() {
    return conclude()
        .thenCompose(
            answer ->
                review(
                    snapshot -> {
                      byte[] page =
                          ReportPage.html(
                              RunReport.of(
                                  snapshot, answer.upperBound(), answer.ladder(), run.notes()));
                      return file(
                          snapshot,
                          "report.html",
                          ContentTypes.TEXT_HTML_UTF8,
                          out -> out.write(page));
                    }));
  }

  /** The file that the ladder's first rung scores. */
  private CompletionStage<HttpResponse> playlist() {
    LiveRun live = run.live();
    return context
        .analyses
        .ladder(live, request, /* asked= */ true)
        .thenApply(
            found -> {
              LadderResult result =
                  found.orElseThrow(
                      () -> new Refusal(Refusal.Kind.CONFLICT, "a ranking has no playlist"));
              LadderResult.Playlist playlist = result.playlist();
              if (playlist == null) {
                throw new Refusal(Refusal.Kind.CONFLICT, result.whyNoPlaylist());
              }
              return Download.of(Download.M3U, playlist::writeM3u)
                  .addHeader(
                      Download.fileName(
                          "attachment", live.scenario().name(), live.status(), "tomorrow.m3u"));
            });
  }

  private CompletionStage<HttpResponse> schedule() {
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
        snapshot -> {
          Schedule schedule = new Schedule(snapshot, query.text("search", ""), query.text("item"));
          String name = snapshot.scenario().model() == Model.ITEM_ARRIVING ? "ranking" : "schedule";
          return switch (format) {
            case "csv" ->
                file(snapshot, name + ".csv", ContentTypes.TEXT_CSV_UTF8, schedule::writeCsv);
            case "m3u" -> file(snapshot, name + ".m3u", Download.M3U, schedule::writeM3u);
            default ->
                Json.response(schedule.page(step < 0 ? offset : schedule.offsetOf(step), limit));
          };
        });
  }

  private CompletionStage<HttpResponse> explain(String stepText) {
    long step = QueryValues.parseWhole("step", stepText);
    return reviewDemands(snapshot -> Json.response(Explanation.of(snapshot, step)));
  }

  private CompletionStage<HttpResponse> plays() {
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return review(snapshot -> Json.response(Plays.of(snapshot, limit)));
  }

  private CompletionStage<HttpResponse> timeline() {
    return review(
        snapshot -> Json.response(GroupTimeline.of(snapshot, bins(snapshot), query.text("by"))));
  }

  private CompletionStage<HttpResponse> grid() {
    return review(snapshot -> Json.response(WeekGrid.of(snapshot, query.text("by"))));
  }

  private CompletionStage<HttpResponse> rules() {
    return reviewDemands(snapshot -> Json.response(RuleReport.of(snapshot)));
  }

  private CompletionStage<HttpResponse> replacements() {
    long step = query.whole("step", 0);
    return review(
        snapshot -> Json.response(Replacement.find(snapshot, step, query.text("search", ""))));
  }

  private CompletionStage<HttpResponse> edit(byte[] body) {
    Function<RunSnapshot, Edits> read =
        snapshot -> new Edits(snapshot, ArrivalParser.readSettings(body));
    return query.flag("dryRun")
        ? reviewDemands(snapshot -> Json.response(read.apply(snapshot).check()))
        : startRevised(body, (snapshot, document) -> read.apply(snapshot).fields(document));
  }

  private CompletionStage<HttpResponse> nextWeek(byte[] body) {
    ArrivalParser.readSettings(body).only();
    return startRevised(
        body,
        (snapshot, document) -> {
          Scenario scenario = snapshot.finishedScenario();
          Optional<String> whyNot = RuleReport.whyNoNextWeek(snapshot);
          if (whyNot.isPresent()) {
            throw new Refusal(Refusal.Kind.CONFLICT, whyNot.get());
          }
          Map<String, String> fields =
              new TreeMap<>(Revisions.following(document, scenario, snapshot.sequence()));
          fields.put("policy", EditedPolicy.original(snapshot.policy()));
          return fields;
        });
  }

  /** Starts a run at full speed, from this one's document with some fields changed. */
  private CompletionStage<HttpResponse> startRevised(
      byte[] body, BiFunction<RunSnapshot, ScenarioDocument, Map<String, String>> change) {
    return new RunListRoutes(context, request)
        .startRevised(
            run.id(),
            body,
            document -> {
              Map<String, String> fields = new TreeMap<>(change.apply(snapshot(), document));
              fields.put("clock", "max");
              return fields;
            });
  }

  private CompletionStage<HttpResponse> history() {
    return reviewDemands(snapshot -> Json.response(History.of(snapshot, bins(snapshot))));
  }

  private Bins bins(RunSnapshot snapshot) {
    return Bins.within(
        snapshot,
        query.whole("from", 0),
        query.whole("until", Long.MAX_VALUE),
        query.count("bins", DEFAULT_BINS, MAX_LIMIT));
  }

  private CompletionStage<HttpResponse> outcomes() {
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
            query.text("wanted"),
            Outcomes.Sort.valueOf(query.choice("sort", SORTS).toUpperCase(Locale.ROOT)),
            query.choice("order", List.of("ascending", "descending")).equals("descending"));
    long offset = query.whole("offset", 0);
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return reviewDemands(
        snapshot -> {
          Outcomes outcomes = new Outcomes(snapshot, query.text("by"));
          return csv
              ? file(
                  snapshot,
                  selection.onlyLeftOut() ? "left-out.csv" : "listeners.csv",
                  ContentTypes.TEXT_CSV_UTF8,
                  out -> outcomes.writeCsv(selection, out))
              : Json.response(outcomes.page(selection, offset, limit));
        });
  }

  private CompletionStage<HttpResponse> leftOut() {
    return reviewDemands(
        snapshot -> Json.response(LeftOut.of(new Outcomes(snapshot, query.text("by")))));
  }

  private CompletionStage<HttpResponse> pool() {
    PoolList.Which which =
        PoolList.Which.valueOf(
            query
                .choice("which", List.of("all", "held", "dropped", "played"))
                .toUpperCase(Locale.ROOT));
    long offset = query.whole("offset", 0);
    int limit = query.count("limit", DEFAULT_LIMIT, MAX_LIMIT);
    return reviewDemands(
        snapshot ->
            Json.response(PoolList.of(snapshot, which, query.text("search", ""), offset, limit)));
  }

  /** Reviewing demands takes memory in proportion to their number. */
  private CompletionStage<HttpResponse> reviewDemands(Function<RunSnapshot, HttpResponse> reply) {
    context.requireMemory();
    return review(reply);
  }

  private CompletionStage<HttpResponse> review(Function<RunSnapshot, HttpResponse> reply) {
    return CompletableFuture.supplyAsync(() -> reply.apply(snapshot()), context.reviewThreads);
  }

  private RunSnapshot snapshot() {
    return new RunSnapshot(run.live(), query.text("policy", run.live().scenario().policy()));
  }

  private static HttpResponse file(
      RunSnapshot snapshot, String name, ContentType type, Download.Content content) {
    String subject = snapshot.scenario().name() + "-" + snapshot.policy();
    return Download.of(type, content)
        .addHeader(Download.fileName("attachment", subject, snapshot.status(), name));
  }
}
