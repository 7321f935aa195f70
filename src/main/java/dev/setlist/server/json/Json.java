package dev.setlist.server.json;

import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpResponse;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.scenario.text.JsonOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.function.Function;

/**
 * Builds and parses JSON, with the one ObjectMapper that the server, the client and the reports
 * share.
 */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper(JsonOutput.newFactory());

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static <T> ArrayNode array(Collection<T> values, Function<T, JsonNode> writer) {
    return MAPPER.createArrayNode().addAll(values.stream().map(writer).toList());
  }

  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  public static <T> T value(JsonNode tree, Class<T> type) {
    return MAPPER.convertValue(tree, type);
  }

  public static byte[] bytes(JsonNode node) {
    try {
      return MAPPER.writeValueAsBytes(node);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  public static JsonNode read(byte[] bytes) {
    try {
      return MAPPER.readTree(bytes);
    } catch (IOException notJson) {
      throw new UncheckedIOException(notJson);
    }
  }

  public static HttpResponse response(Object value) {
    return response(bytes(value instanceof JsonNode node ? node : tree(value)));
  }

  public static HttpResponse response(byte[] json) {
    return HttpResponse.create().withEntity(ContentTypes.APPLICATION_JSON, json);
  }
}
