package dev.setlist.server;

import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.server.AllDirectives;
import akka.http.javadsl.server.Route;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Akka's directives, and a shorthand that the route classes share. */
abstract class RouteGroup extends AllDirectives {
  /** Matches a last path segment and a method, and replies with the action's result. */
  final Route on(String name, HttpMethod method, Supplier<CompletionStage<HttpResponse>> action) {
    return path(name, () -> method(method, () -> completeWithFuture(action.get())));
  }
}
