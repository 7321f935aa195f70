package dev.setlist.server;

import static akka.http.javadsl.server.PathMatchers.segment;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.Location;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.server.json.Json;
import dev.setlist.server.report.Report;
import dev.setlist.server.report.ReportPage;
import dev.setlist.store.JobArchive;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The routes of one {@link JobType}. Those without an id are about the job that this server started
 * last.
 */
final class JobRoutes extends RouteGroup {
  private static final int MAX_BODY_BYTES = 1 << 20;

  private final JobType type;
  private final Jobs jobs;

  JobRoutes(ServerContext context, HttpRequest request, Jobs jobs) {
    super(context, request);
    this.jobs = jobs;
    this.type = jobs.type;
  }

  Route routes() {
    return concat(
        on(
            "presets",
            HttpMethods.GET,
            () ->
                reply(
                    () -> Json.response(ListingJson.presets(type, context.options.dataFolder())))),
        on("jobs", HttpMethods.GET, () -> reply(() -> Json.response(jobs.list()))),
        pathPrefix(segment("jobs").slash(segment()), id -> job(id)),
        reportAndStop(this::latestId),
        atEnd(
            on(HttpMethods.GET, () -> reply(this::latestState)),
            on(HttpMethods.POST, () -> withSmallBody(this::start))));
  }

  private Route job(String id) {
    return concat(
        reportAndStop(() -> id),
        type.hasRates
            ? on("rates", HttpMethods.POST, () -> withSmallBody(body -> setRates(id, body)))
            : reject(),
        atEnd(
            on(HttpMethods.GET, () -> reply(() -> state(id))),
            on(HttpMethods.DELETE, () -> reply(() -> remove(id)))));
  }

  private HttpResponse setRates(String id, byte[] body) {
    jobs.setRates(id, body);
    return state(id);
  }

  private HttpResponse remove(String id) {
    jobs.delete(id);
    return noContent();
  }

  private Route reportAndStop(Supplier<String> id) {
    return concat(
        on("report", HttpMethods.GET, () -> reply(() -> report(id.get()))),
        on("stop", HttpMethods.POST, () -> withSmallBody(body -> stop(id.get()))));
  }

  private CompletableFuture<HttpResponse> reply(Supplier<HttpResponse> work) {
    return context.inBackground(work);
  }

  private CompletionStage<HttpResponse> withSmallBody(Function<byte[], HttpResponse> work) {
    return withBody(
        body -> {
          if (body.length > MAX_BODY_BYTES) {
            throw new BadInputException("the body may have 1,048,576 bytes").asTooLarge();
          }
          return reply(() -> work.apply(body));
        });
  }

  private HttpResponse start(byte[] description) {
    context.requireMemory();
    JobType.JobContext withFiles =
        new JobType.JobContext(
            context.url.join(),
            context.options.token(),
            context.options.dataFolder(),
            context.settings.perRun().demands(),
            context.uploads.attachedTo(request));
    if (QueryCheck.flag(request.getUri().query(), "dryRun")) {
      return Json.response(
          Json.object().put("outline", type.prepare(description, withFiles).outline()));
    }
    String id = jobs.start(description, withFiles);
    return state(id)
        .withStatus(StatusCodes.ACCEPTED)
        .addHeader(Location.create("/api/v1/" + type.name + "/jobs/" + id));
  }

  private HttpResponse stop(String id) {
    jobs.stop(id);
    return state(id);
  }

  private HttpResponse state(String id) {
    return Json.response(jobs.describe(id));
  }

  private HttpResponse latestState() {
    JsonNode idle = Json.object().put("state", "idle").putNull("error").putNull("report");
    return Json.response(jobs.latestId().map(jobs::describe).orElse(idle));
  }

  private String latestId() {
    return jobs.latestId()
        .orElseThrow(
            () -> new Refusal(Refusal.Kind.MISSING, "no " + type.name + " job has been started"));
  }

  private HttpResponse report(String id) {
    String format =
        QueryValues.oneOf("format", new QueryValues(request).text("format", "html"), type.formats);
    JobArchive.Job job = jobs.find(id, true);
    if (job.files().isEmpty()) {
      throw new Refusal(Refusal.Kind.MISSING, "no result of this job has been saved");
    }
    if (!format.equals("html") && job.files().getOrDefault(format, "").isEmpty()) {
      throw new Refusal(Refusal.Kind.MISSING, "this job has no " + format + " file");
    }
    byte[] file =
        format.equals("html")
            ? ReportPage.html(Json.value(Json.read(job.report().getBytes(UTF_8)), Report.class))
            : requireNonNull(job.files().get(format)).getBytes(UTF_8);
    String name = type.name + (Jobs.isComplete(job.heading()) ? "." : "-unfinished.") + format;
    return HttpResponse.create()
        .withEntity(
            switch (format) {
              case "html" -> ContentTypes.TEXT_HTML_UTF8;
              case "csv" -> ContentTypes.TEXT_CSV_UTF8;
              case "m3u" -> Download.M3U;
              default -> ContentTypes.APPLICATION_JSON;
            },
            file)
        .addHeader(RawHeader.create("Content-Disposition", "attachment; filename=" + name));
  }
}
