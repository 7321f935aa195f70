package dev.setlist.server;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpMethods;
import akka.http.javadsl.model.HttpRequest;
import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.model.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Reads a request's {@code Idempotency-Key}. */
final class KeyHeader {
  static final String NAME = "idempotency-key";

  private static final int MAX_LENGTH = 255;

  private KeyHeader() {}

  /** Empty if the request has no key or is not a POST. Other methods are safe to repeat anyway. */
  static Optional<RequestKey> of(HttpRequest request, byte[] body) {
    List<String> keys =
        StreamSupport.stream(request.getHeaders().spliterator(), false)
            .filter(header -> header.is(NAME))
            .map(HttpHeader::value)
            .map(RequestKey::quoted)
            .distinct()
            .toList();
    if (keys.isEmpty() || !request.method().equals(HttpMethods.POST)) {
      return Optional.empty();
    }
    RequestKey key = RequestKey.of(keys.get(0), request.getUri().toRelative().toString(), body);
    if (keys.size() > 1 || key.text().isEmpty() || key.text().length() > MAX_LENGTH) {
      throw new BadInputException(
          "Idempotency-Key: send one key of 1 to " + MAX_LENGTH + " characters");
    }
    return Optional.of(key);
  }
}
