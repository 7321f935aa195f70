package dev.setlist.server;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.Location;

/** What a browser gets for an address that is no page. Programs get a problem in JSON. */
final class UnknownPage {
  private static final String NOTICE =
      """
      <section class="card notice"><h1>No such page</h1><p>%s</p>\
      <a class="button primary" href="/">Go to the start page</a></section>\
      """;

  private UnknownPage() {}

  static boolean isAskedFor(HttpRequest request) {
    return request.method().equals(HttpMethods.GET)
        && !request.getUri().path().startsWith("/api/")
        && request
            .getHeader("Accept")
            .filter(types -> types.value().contains("text/html"))
            .isPresent();
  }

  /** An address with a slash at its end leads to the same without it. */
  static HttpResponse reply(HttpRequest request, String cause) {
    String path = request.getUri().path();
    if (path.equals("/runs")) {
      return redirect("/#runs");
    }
    if (path.endsWith("/") && path.matches("/\\w[\\w/-]*")) {
      String query = request.getUri().rawQueryString().map(text -> "?" + text).orElse("");
      return redirect(path.substring(0, path.length() - 1) + query);
    }
    return Assets.page("No such page", NOTICE.formatted(escapeHtml4(cause)))
        .withStatus(StatusCodes.NOT_FOUND);
  }

  static HttpResponse redirect(String address) {
    return HttpResponse.create().withStatus(StatusCodes.FOUND).addHeader(Location.create(address));
  }
}
