package dev.setlist.server;

import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.Query;
import akka.japi.Pair;
import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.server.json.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Refuses a query that the API would partly ignore, such as {@code ?dryrun=true}. The OpenAPI
 * description says which parameters each route takes.
 */
final class QueryCheck {
  /** The values of {@code parameters} say whether a parameter may be repeated. */
  private record Operation(String method, Pattern path, Map<String, Boolean> parameters) {}

  /** Holds the operations, so that they are read only once a request has a query. */
  private static final class Described {
    static final List<Operation> OPERATIONS = operations(Json.read(Assets.openApiText()));
  }

  private QueryCheck() {}

  /** Checks the names in the query. The route checks their values. */
  static void require(HttpRequest request) {
    if (request.getUri().rawQueryString().isEmpty()) {
      return;
    }
    Described.OPERATIONS.stream()
        .filter(operation -> operation.method().equalsIgnoreCase(request.method().name()))
        .filter(operation -> operation.path().matcher(request.getUri().path()).matches())
        .findFirst()
        .ifPresent(operation -> require(request.getUri().query(), operation.parameters()));
  }

  private static void require(Query query, Map<String, Boolean> parameters) {
    Set<String> seen = new HashSet<>();
    for (Pair<String, String> pair : query.toList()) {
      String name = pair.first();
      if (name.isEmpty() && pair.second().isEmpty()) {
        continue;
      }
      Boolean repeatable = parameters.get(name);
      if (repeatable == null) {
        throw new BadInputException(
            parameters.isEmpty()
                ? "this route takes no query parameter, but got " + Spelling.quote(name)
                : Spelling.unknown("query parameter", name, parameters.keySet()));
      }
      if (!seen.add(name) && !repeatable) {
        throw new BadInputException(name + ": is given twice");
      }
      // Akka decodes bytes that are not UTF-8 to the replacement character.
      if (pair.second().contains("\uFFFD")) {
        throw new BadInputException(name + ": must be percent-encoded as UTF-8");
      }
    }
  }

  /** A parameter that is true or false, in any case. It is false when left out. */
  static boolean flag(Query query, String name) {
    String value = query.getOrElse(name, "false");
    if (!value.matches("(?i)true|false")) {
      throw new BadInputException(name + ": must be true or false, not " + Spelling.quote(value));
    }
    return Boolean.parseBoolean(value);
  }

  private static List<Operation> operations(JsonNode description) {
    List<Operation> operations = new ArrayList<>();
    for (Map.Entry<String, JsonNode> route : description.get("paths").properties()) {
      Pattern path = Pattern.compile(route.getKey().replaceAll("\\{\\w+}", "[^/]+"));
      for (Map.Entry<String, JsonNode> method : route.getValue().properties()) {
        operations.add(
            new Operation(method.getKey(), path, parameters(method.getValue(), description)));
      }
    }
    return operations;
  }

  private static Map<String, Boolean> parameters(JsonNode operation, JsonNode description) {
    Map<String, Boolean> parameters = new LinkedHashMap<>();
    for (JsonNode listed : operation.path("parameters")) {
      JsonNode parameter =
          listed.has("$ref") ? description.at(listed.get("$ref").asText().substring(1)) : listed;
      if (parameter.path("in").asText().equals("query")) {
        parameters.put(
            parameter.get("name").asText(), parameter.at("/schema/type").asText().equals("array"));
      }
    }
    return parameters;
  }
}
