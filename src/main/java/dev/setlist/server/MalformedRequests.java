package dev.setlist.server;

import akka.event.LoggingAdapter;
import akka.http.ParsingErrorHandler;
import akka.http.scaladsl.model.ErrorInfo;
import akka.http.scaladsl.model.HttpResponse;
import akka.http.scaladsl.model.StatusCode;
import dev.setlist.server.json.HttpProblem;

/** Replies to malformed HTTP with an {@link HttpProblem}. Akka loads this class by name. */
final class MalformedRequests extends ParsingErrorHandler {
  @Override
  public HttpResponse handle(
      StatusCode status,
      ErrorInfo error,
      LoggingAdapter log,
      akka.http.scaladsl.settings.ServerSettings settings) {
    return (HttpResponse) new HttpProblem(status, error.summary()).response();
  }
}
