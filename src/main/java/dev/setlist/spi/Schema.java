package dev.setlist.spi;

import dev.setlist.model.Limits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The values that a field takes, as JSON Schema keywords.
 *
 * @param keywords each value is a text, a number, a schema, or a list or map of those
 */
public record Schema(Map<String, Object> keywords) {
  public static final Schema TEXT = new Schema(Map.of("type", "string"));
  public static final Schema FLAG = new Schema(Map.of("type", "boolean"));

  /** A number of steps, or a length of time; see {@link StepParser}. */
  public static final Schema STEPS =
      anyOf(
          wholeNumber(0, Limits.STEPS),
          TEXT.with("pattern", "^([0-9]+(\\.[0-9]+)? ?(ms|s|sec|min|m|h|d) ?)+$"));

  public static final Schema ID = defined("id");
  public static final Schema VECTOR = defined("vector");

  /** Refers to one of the definitions in the scenario schema. */
  public static Schema defined(String name) {
    return new Schema(Map.of("$ref", "#/definitions/" + name));
  }

  public static Schema number(double min, double max) {
    return new Schema(Map.of("type", "number", "minimum", min, "maximum", max));
  }

  public static Schema wholeNumber(long min, long max) {
    return new Schema(Map.of("type", "integer", "minimum", min, "maximum", max));
  }

  public static Schema choice(String... values) {
    return new Schema(Map.of("enum", List.of(values)));
  }

  public static Schema listOf(Schema element) {
    return new Schema(Map.of("type", "array", "items", element));
  }

  /** An object with any field names. */
  public static Schema mapOf(Schema value) {
    return new Schema(Map.of("type", "object", "additionalProperties", value));
  }

  public static Schema anyOf(Schema... choices) {
    return new Schema(Map.of("anyOf", List.of(choices)));
  }

  /** Returns a copy with one more keyword. */
  public Schema with(String keyword, Object value) {
    Map<String, Object> more = new HashMap<>(keywords);
    more.put(keyword, value);
    return new Schema(Map.copyOf(more));
  }
}
