package dev.setlist.server;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.Route;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.json.Json;
import java.util.concurrent.CompletableFuture;

/** The route that says what a posted file holds. It stores nothing. */
final class InspectRoute extends RouteGroup {
  private static final String FILE_NAME = "[^/\\\\\\p{Cntrl}]{1,255}";

  private final ServerContext context;

  InspectRoute(ServerContext context) {
    this.context = context;
  }

  Route route(HttpRequest request) {
    return on(
        "inspect",
        HttpMethods.POST,
        () ->
            context
                .bodies()
                .read(
                    request,
                    body -> {
                      context.runs().directory().requireMemory();
                      return CompletableFuture.supplyAsync(
                          () -> inspect(request, body), context.heavyWork());
                    }));
  }

  private HttpResponse inspect(HttpRequest request, byte[] body) {
    String name = request.getUri().query().getOrElse("name", "table");
    if (!name.matches(FILE_NAME)) {
      throw new BadInputException(
          "name: must be a file's name without its folder, not " + Spelling.quote(name));
    }
    return Json.response(
        Json.tree(
            Inspector.inspect(
                Input.posted(name, body),
                name,
                settings(request, body),
                (document, listener) ->
                    new PostedScenario(document)
                        .resolve(
                            context.dataFolder(), context.settings().perRun().demands(), listener)
                        .get(0),
                LoadListener.SILENT)));
  }
}
