package dev.setlist.server;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.server.json.HttpProblem;
import dev.setlist.server.json.Json;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The routes of one {@link JobType}, and its latest job. Thread-safe. */
final class JobRoutes extends RouteGroup implements AutoCloseable {
  private static final int MAX_DESCRIPTION_BYTES = 1 << 20;

  private final JobType type;
  private final ServerContext context;
  private final Supplier<JobType.JobContext> jobContext;
  private volatile JobType.@Nullable Job latest;

  JobRoutes(JobType type, ServerContext context, Supplier<JobType.JobContext> jobContext) {
    this.type = type;
    this.context = context;
    this.jobContext = jobContext;
  }

  String name() {
    return type.name();
  }

  Route route(HttpRequest request) {
    return concat(
        path("presets", () -> get(() -> complete(presets()))),
        path("report", () -> get(() -> complete(report(request)))),
        on("stop", HttpMethods.POST, () -> context.bodies().read(request, body -> stop())),
        pathEnd(
            () ->
                concat(
                    get(() -> complete(state())),
                    post(
                        () ->
                            completeWithFuture(
                                context
                                    .bodies()
                                    .read(
                                        request,
                                        body -> {
                                          context.runs().directory().requireMemory();
                                          return CompletableFuture.supplyAsync(
                                              () -> start(body, request), context.heavyWork());
                                        }))))));
  }

  /**
   * Reads the job's data, which may be slow. The lock makes a second start wait for the outcome.
   */
  private synchronized HttpResponse start(byte[] description, HttpRequest request) {
    if (description.length > MAX_DESCRIPTION_BYTES) {
      throw new BadInputException("the body may have 1,048,576 bytes").asTooLarge();
    }
    JobType.Job job = latest;
    if (job != null && !job.end().isDone()) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          "a " + name() + " job is under way; stop it, or wait until it ends");
    }
    latest =
        type.start(
            description, jobContext.get().withUploads(context.uploads().attachedTo(request)));
    return state().withStatus(StatusCodes.ACCEPTED);
  }

  private HttpResponse state() {
    JobType.Job job = latest;
    ObjectNode json =
        Json.object()
            .put("state", job == null ? "idle" : job.end().isDone() ? "ended" : "running")
            .put(
                "error",
                job == null || !job.end().isDone()
                    ? null
                    : job.end()
                        .handle(
                            (result, failure) ->
                                failure == null ? null : HttpProblem.of(failure).detail())
                        .join());
    return Json.response(json.set("report", job == null ? null : job.report()));
  }

  private HttpResponse presets() {
    return Json.response(
        Json.array(
            type.presets().entrySet(),
            preset -> Json.object().put("name", preset.getKey()).put("yaml", preset.getValue())));
  }

  private CompletionStage<HttpResponse> stop() {
    JobType.Job job = job();
    job.stop();
    return job.end().handle((result, failure) -> state());
  }

  private HttpResponse report(HttpRequest request) {
    String format = request.getUri().query().getOrElse("format", "html");
    if (!type.formats().contains(format)) {
      throw new BadInputException(Spelling.unknown("format", format, type.formats()));
    }
    return HttpResponse.create()
        .withEntity(
            switch (format) {
              case "html" -> ContentTypes.TEXT_HTML_UTF8;
              case "csv" -> ContentTypes.TEXT_CSV_UTF8;
              default -> ContentTypes.APPLICATION_JSON;
            },
            job().file(format))
        .addHeader(
            RawHeader.create(
                "Content-Disposition", "attachment; filename=" + name() + "." + format));
  }

  private JobType.Job job() {
    JobType.Job job = latest;
    if (job == null) {
      throw new Refusal(Refusal.Kind.MISSING, "no " + name() + " job has been started");
    }
    return job;
  }

  @Override
  public void close() {
    JobType.Job job = latest;
    if (job != null) {
      job.stop();
    }
  }
}
