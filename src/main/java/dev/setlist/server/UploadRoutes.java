package dev.setlist.server;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.server.PathMatchers;
import akka.http.javadsl.server.Route;
import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.BadInputException;
import dev.setlist.server.json.Json;
import dev.setlist.spi.Phrases;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The routes at {@code /api/v1/uploads}. */
final class UploadRoutes extends RouteGroup {

  private final Uploads uploads;
  private final long maxFileBytes;

  UploadRoutes(ServerContext context, HttpRequest request) {
    super(context, request);
    this.uploads = context.uploads;
    this.maxFileBytes =
        Math.min(context.settings.maxBodyBytes(), context.settings.maxUploadsBytes());
  }

  Route routes() {
    return concat(
        atEnd(get(() -> complete(list())), on(HttpMethods.POST, this::add)),
        path(PathMatchers.segment(), id -> delete(() -> complete(remove(id)))));
  }

  private HttpResponse list() {
    return Json.response(
        Json.object()
            .put("maxFileBytes", maxFileBytes)
            .put("maxTotalBytes", context.settings.maxUploadsBytes())
            .put("maxFiles", Uploads.MAX_FILES)
            .set("uploads", Json.array(uploads.all(), UploadRoutes::describe)));
  }

  private CompletionStage<HttpResponse> add() {
    String name = Uploads.requireFileName(request.getUri().query().getOrElse("name", ""));
    requireWithinLimit(name, request.entity().getContentLengthOption().orElse(0));
    context.requireMemory();
    return withBody(
        body -> {
          requireWithinLimit(name, body.length);
          return CompletableFuture.completedFuture(
              Json.response(describe(uploads.add(name, body))).withStatus(StatusCodes.CREATED));
        });
  }

  private HttpResponse remove(String id) {
    uploads.remove(id);
    return noContent();
  }

  private void requireWithinLimit(String name, long bytes) {
    if (bytes > maxFileBytes) {
      String limit =
          "%s: an upload may have %,d bytes; zip it, or put it under the server's --data";
      throw new BadInputException(Phrases.format(limit, name, maxFileBytes)).asTooLarge();
    }
  }

  private static JsonNode describe(Uploads.Upload upload) {
    return Json.object()
        .put("id", upload.id())
        .put("name", upload.name())
        .put("bytes", upload.bytes().length);
  }
}
