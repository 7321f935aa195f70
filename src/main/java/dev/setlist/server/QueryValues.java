package dev.setlist.server;

import akka.http.javadsl.model.HttpRequest;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values in the query of a request, whose names {@link QueryCheck} has checked. */
final class QueryValues {
  private static final Pattern WHOLE = Pattern.compile("[0-9]{1,18}");

  private final Map<String, String> values;

  QueryValues(HttpRequest request) {
    values = request.getUri().query().toMap();
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  @Nullable String text(String name) {
    return values.get(name);
  }

  String text(String name, String fallback) {
    return values.getOrDefault(name, fallback);
  }

  /** One of the choices, of which the first is the default. */
  String choice(String name, List<String> choices) {
    return oneOf(name, text(name, choices.get(0)), choices);
  }

  static String oneOf(String name, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new BadInputException(Spelling.unknown(name, value, choices));
    }
    return value;
  }

  boolean flag(String name) {
    return choice(name, List.of("false", "true")).equals("true");
  }

  /** A whole number from 0 up. */
  long whole(String name, long fallback) {
    String value = values.get(name);
    return value == null ? fallback : parseWhole(name, value);
  }

  int count(String name, int fallback, int max) {
    return (int) Limits.check(name, whole(name, fallback), 1, max);
  }

  /** Refuses any of these names, which would have no effect. */
  void refuse(String reason, String... names) {
    for (String name : names) {
      if (has(name)) {
        throw new BadInputException(name + ": cannot be given " + reason);
      }
    }
  }

  static long parseWhole(String name, String value) {
    if (!WHOLE.matcher(value).matches()) {
      throw new BadInputException(
          name + ": must be a whole number of up to 18 digits, not " + Spelling.quote(value));
    }
    return Long.parseLong(value);
  }
}
