package dev.setlist.server;

import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.server.AllDirectives;
import akka.http.javadsl.server.Route;
import dev.setlist.server.runs.RunService;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;

/** Some of the routes for one request, with Akka's directives and shorthands for them. */
abstract class RouteGroup extends AllDirectives {
  final ServerContext context;
  final RunService runs;
  final HttpRequest request;

  RouteGroup(ServerContext context, HttpRequest request) {
    this.context = context;
    this.runs = context.runs;
    this.request = request;
  }

  /** The values of the query's {@code set} parameters, and any that the body's charset implies. */
  final List<String> settings(byte[] body) {
    return new BodyCharset(request)
        .withEncoding(
            body,
            request.getUri().query().toList().stream()
                .filter(pair -> pair.first().equals("set"))
                .map(pair -> pair.second())
                .toList());
  }

  /** Matches a last path segment and a method, and replies with the action's result. */
  final Route on(String name, HttpMethod method, Supplier<CompletionStage<HttpResponse>> action) {
    return path(name, () -> on(method, action));
  }

  final Route on(HttpMethod method, Supplier<CompletionStage<HttpResponse>> action) {
    return method(method, () -> completeWithFuture(action.get()));
  }

  final Route onGet(String name, Supplier<HttpResponse> reply) {
    return path(name, () -> get(() -> complete(reply.get())));
  }

  /** Matches the end of the path, and then one of these routes. */
  final Route atEnd(Route first, Route second) {
    return pathEnd(() -> concat(first, second));
  }

  final <T> CompletionStage<T> withBody(Function<byte[], CompletionStage<T>> handler) {
    return context.bodies.read(request, handler);
  }

  static HttpResponse noContent() {
    return HttpResponse.create().withStatus(StatusCodes.NO_CONTENT);
  }
}
