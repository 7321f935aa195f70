package dev.setlist.server;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import dev.setlist.model.BadInputException;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.json.Json;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The route that says what a posted or uploaded file holds. It stores nothing. */
final class InspectRoute extends RouteGroup {

  private final ServerContext context;

  InspectRoute(ServerContext context) {
    this.context = context;
  }

  Route route(HttpRequest request) {
    return on(
        "inspect", HttpMethods.POST, () -> context.withBody(request, body -> reply(request, body)));
  }

  private CompletableFuture<HttpResponse> reply(HttpRequest request, byte[] body) {
    context.requireMemory();
    return context.inBackground(
        () -> context.runs().memory().readPosted(guard -> inspect(request, body, guard)));
  }

  private HttpResponse inspect(HttpRequest request, byte[] body, LoadListener guard) {
    Optional<Uploads.Upload> upload =
        request.getUri().query().get("upload").map(context.uploads()::get);
    if (upload.isPresent() && body.length > 0) {
      throw new BadInputException("upload: give an upload or a body, not both");
    }
    String name =
        upload
            .map(Uploads.Upload::name)
            .orElseGet(
                () -> Uploads.requireFileName(request.getUri().query().getOrElse("name", "table")));
    return Json.response(
        Json.tree(
            Inspector.inspect(
                Input.posted(name, upload.map(Uploads.Upload::bytes).orElse(body)),
                name,
                settings(request, body),
                (document, listener) ->
                    new PostedScenario(document)
                        .resolve(
                            context.dataFolder(),
                            context.settings().perRun().demands(),
                            listener.guardedBy(guard))
                        .get(0),
                guard)));
  }
}
