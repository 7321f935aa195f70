package dev.setlist.server;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.Query;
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

  InspectRoute(ServerContext context, HttpRequest request) {
    super(context, request);
  }

  Route routes() {
    return on("inspect", HttpMethods.POST, () -> withBody(this::reply));
  }

  private CompletableFuture<HttpResponse> reply(byte[] body) {
    context.requireMemory();
    return context.inBackground(() -> runs.memory().readPosted(guard -> inspect(body, guard)));
  }

  private HttpResponse inspect(byte[] body, LoadListener guard) {
    Query query = request.getUri().query();
    Optional<Uploads.Upload> upload = query.get("upload").map(context.uploads::get);
    if (upload.isPresent() && body.length > 0) {
      throw new BadInputException("upload: give an upload or a body, not both");
    }
    String name =
        upload.isPresent()
            ? upload.get().name()
            : Uploads.requireFileName(query.getOrElse("name", "table"));
    Input input = Input.posted(name, upload.map(Uploads.Upload::bytes).orElse(body));
    int maxDemands = context.settings.perRun().demands();
    return Json.response(
        Inspector.inspect(
            input,
            name,
            settings(body),
            (document, listener) ->
                new PostedScenario(document)
                    .resolve(context.options.dataFolder(), maxDemands, listener.guardedBy(guard))
                    .get(0),
            guard));
  }
}
