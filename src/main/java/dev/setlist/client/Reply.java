package dev.setlist.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.setlist.server.json.Json;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeoutException;

/**
 * The server's reply to a request, or the reason that no reply came.
 *
 * @param status the HTTP status, or {@link #NO_STATUS}
 * @param body the reply's body, or the reason if no reply came
 */
public record Reply(int status, String body, boolean timedOut) {
  /** The status of a request that got no reply. */
  public static final int NO_STATUS = 0;

  private static final int MAX_DETAIL_LENGTH = 200;

  static Reply ofFailure(Throwable failure) {
    String chain = "";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      chain += cause + "\n";
      if (cause instanceof TimeoutException) {
        return new Reply(NO_STATUS, "no reply came within the timeout", true);
      }
    }
    return new Reply(
        NO_STATUS,
        chain.contains("Connection refused")
            ? "the connection was refused"
            : chain.contains("UnknownHost")
                ? "the host name could not be resolved"
                : chain.contains("SSL") ? "TLS failed" : "the connection was lost",
        false);
  }

  public boolean isOk() {
    return status / 100 == 2;
  }

  /** Parses the body. Returns a missing node if the body is not JSON. */
  public JsonNode json() {
    try {
      return Json.read(body.getBytes(UTF_8));
    } catch (UncheckedIOException notJson) {
      return MissingNode.getInstance();
    }
  }

  /** A short description of why the request failed. */
  public String cause() {
    String detail =
        status == NO_STATUS
            ? body
            : json().path("detail").asText("the reply is not from a Setlist server");
    String shortened = detail.substring(0, Math.min(MAX_DETAIL_LENGTH, detail.length()));
    return status == NO_STATUS ? shortened : "HTTP " + status + ", " + shortened;
  }
}
