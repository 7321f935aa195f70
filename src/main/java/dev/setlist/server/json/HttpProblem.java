package dev.setlist.server.json;

import static dev.setlist.engine.core.Futures.unwrap;

import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.HttpCharsets;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.MediaTypes;
import akka.http.javadsl.model.StatusCode;
import akka.http.javadsl.model.StatusCodes;
import akka.http.javadsl.model.headers.RawHeader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.spi.PluginException;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An error reply in the format of RFC 9457. */
public final class HttpProblem {
  private static final Logger LOG = LoggerFactory.getLogger(HttpProblem.class);
  private static final ContentType TYPE =
      MediaTypes.applicationWithFixedCharset("problem+json", HttpCharsets.UTF_8).toContentType();

  private final StatusCode status;
  private final ObjectNode body = Json.object();

  public HttpProblem(StatusCode status, String detail) {
    this.status = status;
    body.put("type", "about:blank")
        .put("title", status.reason())
        .put("status", status.intValue())
        .put("detail", detail);
  }

  public static HttpProblem of(Throwable thrown) {
    Throwable failure = unwrap(thrown);
    String detail = String.valueOf(failure.getMessage());
    if (failure instanceof BadInputException bad) {
      return new HttpProblem(
          bad.isTooLarge() ? StatusCodes.PAYLOAD_TOO_LARGE : StatusCodes.BAD_REQUEST, detail);
    }
    if (failure instanceof Refusal refusal) {
      return new HttpProblem(
          switch (refusal.kind()) {
            case MISSING -> StatusCodes.NOT_FOUND;
            case CONFLICT -> StatusCodes.CONFLICT;
            case KEY_REUSED -> StatusCodes.UNPROCESSABLE_ENTITY;
            case FORGOTTEN -> StatusCodes.GONE;
            case TOO_LARGE -> StatusCodes.PAYLOAD_TOO_LARGE;
            case FULL -> StatusCodes.TOO_MANY_REQUESTS;
            case UNAVAILABLE -> StatusCodes.SERVICE_UNAVAILABLE;
          },
          detail);
    }
    if (failure instanceof akka.http.scaladsl.model.IllegalUriException) {
      return new HttpProblem(StatusCodes.BAD_REQUEST, detail);
    }
    Optional<PluginException> plugin = PluginException.behind(failure);
    if (plugin.isPresent()) {
      return new HttpProblem(
          StatusCodes.INTERNAL_SERVER_ERROR, String.valueOf(plugin.get().getMessage()));
    }
    LOG.error("A request failed", failure);
    return new HttpProblem(
        StatusCodes.INTERNAL_SERVER_ERROR, "a fault in Setlist, which the server's log describes");
  }

  public String detail() {
    return body.get("detail").asText();
  }

  public HttpProblem with(String field, Object value) {
    body.putPOJO(field, value);
    return this;
  }

  public HttpResponse response() {
    return response(status, Json.bytes(body));
  }

  /** The response for a problem that has been written before. */
  public static HttpResponse response(StatusCode status, byte[] json) {
    HttpResponse response = HttpResponse.create().withStatus(status).withEntity(TYPE, json);
    return status.equals(StatusCodes.TOO_MANY_REQUESTS)
            || status.equals(StatusCodes.SERVICE_UNAVAILABLE)
        ? response.addHeader(RawHeader.create("Retry-After", "1"))
        : response;
  }
}
