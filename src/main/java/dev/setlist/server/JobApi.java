package dev.setlist.server;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the routes of one {@link JobType} do. It keeps the latest job. Thread-safe. */
final class JobApi implements AutoCloseable {
  private static final int LARGEST_DESCRIPTION_BYTES = 1 << 20;

  private final JobType workshop;
  private final Supplier<JobType.JobContext> context;
  private volatile JobType.@Nullable Job latest;

  JobApi(JobType workshop, Supplier<JobType.JobContext> context) {
    this.workshop = workshop;
    this.context = context;
  }

  String name() {
    return workshop.name();
  }

  /** Reads its data, which may take a while. */
  synchronized HttpResponse start(byte[] description) {
    if (description.length > LARGEST_DESCRIPTION_BYTES) {
      throw new BadInputException("the body may have 1,048,576 bytes").asTooLarge();
    }
    JobType.Job job = latest;
    if (job != null && !job.end().isDone()) {
      throw new Refusal(Refusal.Kind.CONFLICT, "one is under way; stop it, or wait for its end");
    }
    latest = workshop.start(description, context.get());
    return state().withStatus(StatusCodes.ACCEPTED);
  }

  HttpResponse state() {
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
    return Json.response(json.set("report", job == null ? null : job.sheet()));
  }

  HttpResponse presets() {
    return Json.response(
        Json.array(
            workshop.presets().entrySet(),
            preset -> Json.object().put("name", preset.getKey()).put("yaml", preset.getValue())));
  }

  CompletionStage<HttpResponse> stop() {
    JobType.Job job = job();
    job.stop();
    return job.end().handle((result, failure) -> state());
  }

  HttpResponse report(HttpRequest request) {
    String format = request.getUri().query().getOrElse("format", "html");
    if (!workshop.formats().contains(format)) {
      throw new BadInputException(Spelling.unknown("format", format, workshop.formats()));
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
      throw new Refusal(Refusal.Kind.MISSING, "none has been started");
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
