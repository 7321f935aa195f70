package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.Uri;
import akka.http.javadsl.model.headers.RawHeader;
import dev.setlist.model.Spelling;
import dev.setlist.server.json.HttpProblem;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.regex.Pattern;

/** Refuses requests from other sites' pages, and requests that lack a required token. */
record AccessCheck(ServerOptions options, HttpRequest request) {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");
  private static final Pattern PORT = Pattern.compile(":\\d+$");
  private static final String BEARER = "Bearer ";

  /** The error reply, or empty if the request is allowed. */
  Optional<HttpResponse> refusal() {
    String authority = header("host").orElse("");
    String host = PORT.matcher(authority).replaceFirst("");
    // Stops DNS rebinding. A token makes this check needless, since other sites cannot learn it.
    // A request with no Host, as load balancers send over HTTP/1.0, comes from no browser.
    if (options.token() == null
        && !authority.isEmpty()
        && !LOOPBACK.matcher(host).matches()
        && !host.equalsIgnoreCase(options.host())) {
      return forbid("this server answers to localhost only, not to " + Spelling.quote(host));
    }
    Optional<String> origin = header("origin");
    if (origin.isPresent()
        && !origin.get().replaceFirst("^https?://", "").equalsIgnoreCase(authority)) {
      return forbid("pages of other origins may not use this server");
    }
    String path = request.getUri().path();
    boolean needsToken =
        (path.startsWith("/api/") && !path.equals("/api/v1/openapi.json"))
            || path.equals("/metrics");
    if (needsToken && !hasToken()) {
      String advice = "send the server's token, as Authorization: Bearer TOKEN";
      HttpResponse refusal = new HttpProblem(StatusCodes.UNAUTHORIZED, advice).response();
      return Optional.of(refusal.addHeader(RawHeader.create("WWW-Authenticate", "Bearer")));
    }
    return Optional.empty();
  }

  /** A browser cannot give a WebSocket a header, so there the token may be in the query. */
  private boolean hasToken() {
    String token = options.token();
    Uri uri = request.getUri();
    return token == null
        || header("authorization")
            .filter(value -> value.regionMatches(true, 0, BEARER, 0, BEARER.length()))
            .map(value -> value.substring(BEARER.length()))
            .or(() -> uri.path().endsWith("/live") ? uri.query().get("token") : Optional.empty())
            .filter(given -> MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8)))
            .isPresent();
  }

  private Optional<String> header(String name) {
    return request.getHeader(name).map(HttpHeader::value);
  }

  private static Optional<HttpResponse> forbid(String detail) {
    return Optional.of(new HttpProblem(StatusCodes.FORBIDDEN, detail).response());
  }
}
