package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;

import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.model.ws.WebSocketRequest;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Talks to a server over a real socket, and checks every reply against its OpenAPI description. */
public final class Client {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final Map<String, com.networknt.schema.Schema> SCHEMAS = new ConcurrentHashMap<>();

  private String token;
  private final String url;
  private final JsonNode description;
  private final Set<String> operationsUsed = ConcurrentHashMap.newKeySet();

  /** A status and its body. */
  public record Reply(int status, String body, HttpHeaders headers) {
    public JsonNode json() {
      return parse(body);
    }

    public JsonNode ok() {
      assertThat(status).as(body).isBetween(200, 299);
      return json();
    }

    public JsonNode refused(int expected, String detail) {
      assertThat(status).as(body).isEqualTo(expected);
      assertThat(json().get("detail").asText()).contains(detail);
      return json();
    }
  }

  public Client(String url) {
    this.url = url.replaceFirst("/$", "");
    this.description = raw("GET", "/api/v1/openapi.json", "").ok();
  }

  /** Sends this token with all later requests. */
  public Client withToken(String secret) {
    token = secret;
    return this;
  }

  /** Sends a request. The result is empty if the server did not reply. */
  public Optional<Reply> attempt(String method, String path, String body, String... headers) {
    try {
      return Optional.of(send(method, path, body, headers));
    } catch (UncheckedIOException gone) {
      return Optional.empty();
    }
  }

  public Reply sendWithRetries(String method, String path, String body) {
    return sendWithRetries(() -> this, method, path, body);
  }

  /** Repeats the request while the server is unreachable or replies 503. */
  public static Reply sendWithRetries(
      Supplier<Client> server, String method, String path, String body, String... headers) {
    while (true) {
      Optional<Reply> reply = server.get().attempt(method, path, body, headers);
      if (reply.isPresent() && reply.get().status() != 503) {
        return reply.get();
      }
      assertThat(Thread.interrupted()).as("still waiting, at %s", reply).isFalse();
      LockSupport.parkNanos(100_000_000);
    }
  }

  /** Starts a run, and returns its path. Single quotes in any body stand for double ones. */
  public String start(String scenario) {
    return "/api/v1/runs/" + post("/api/v1/runs", scenario).ok().get("id").asText();
  }

  public Reply get(String path) {
    return send("GET", path, "");
  }

  public Reply post(String path, String body, String... headers) {
    return send("POST", path, body, headers);
  }

  public Reply send(String method, String path, String body, String... headers) {
    Reply reply = raw(method, path, body.replace('\'', '"'), headers);
    JsonNode response = responseOf(method, path, reply.status());
    if (!reply.body().isEmpty()) {
      String type =
          reply.headers().firstValue("Content-Type").orElseThrow().replaceFirst(";.*", "");
      assertThat(response.path("content").has(type))
          .as("%s %s is described as %s", method, path, type)
          .isTrue();
      if (type.endsWith("json")) {
        check(response.get("content").get(type).get("schema"), reply.body());
      }
    }
    return reply;
  }

  /** Sends a request without checking the reply against the OpenAPI description. */
  public Reply raw(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (token != null) {
      request.header("Authorization", "Bearer " + token).timeout(Duration.ofSeconds(20));
    }
    // On two cores, sendAsync would start a thread for each request.
    try {
      HttpResponse<String> response =
          HTTP.send(
              (headers.length == 0 ? request : request.headers(headers)).build(),
              HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body(), response.headers());
    } catch (IOException noReply) {
      throw new UncheckedIOException(noReply);
    } catch (InterruptedException timedOut) {
      throw new AssertionError("still waiting for " + method + " " + path, timedOut);
    }
  }

  /** Polls until the run's status passes the test. */
  public JsonNode await(String run, Predicate<JsonNode> test) {
    JsonNode status = get(run).ok();
    while (!test.test(status)) {
      assertThat(Thread.interrupted()).as("still waiting, at %s", status).isFalse();
      LockSupport.parkNanos(5_000_000);
      status = get(run).ok();
    }
    return status;
  }

  public Viewer watch(String run, String query, String... headers) {
    JsonNode schema = responseOf("GET", run + "/live", 101).at("/content/application~1json/schema");
    WebSocketRequest request =
        WebSocketRequest.create(url.replace("http", "ws") + run + "/live" + query);
    for (int i = 0; i < headers.length; i += 2) {
      request = request.addHeader(RawHeader.create(headers[i], headers[i + 1]));
    }
    return new Viewer(request, frame -> check(schema, frame));
  }

  /** The described operations that this client has not tried. */
  public List<String> untried() {
    return description.findValuesAsText("operationId").stream()
        .filter(id -> !operationsUsed.contains(id))
        .toList();
  }

  private JsonNode responseOf(String method, String path, int status) {
    JsonNode operation =
        description
            .get("paths")
            .propertyStream()
            .filter(
                route ->
                    path.replaceFirst("\\?.*", "")
                        .matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+")))
            .findAny()
            .orElseThrow()
            .getValue()
            .get(method.toLowerCase(Locale.ROOT));
    operationsUsed.add(operation.get("operationId").asText());
    JsonNode response = operation.get("responses").get(Integer.toString(status));
    assertThat(response).as("%s %s is described as answering %d", method, path, status).isNotNull();
    return response.has("$ref")
        ? description.at(response.get("$ref").asText().substring(1))
        : response;
  }

  private void check(JsonNode schema, String body) {
    com.networknt.schema.Schema compiled =
        SCHEMAS.computeIfAbsent(
            schema.toString(),
            key -> {
              ObjectNode whole = schema.deepCopy();
              String text = whole.set("$defs", description.at("/components/schemas")).toString();
              return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                  .getSchema(text.replace("#/components/schemas/", "#/$defs/"));
            });
    assertThat(compiled.validate(body, InputFormat.JSON)).isEmpty();
  }

  static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException notJson) {
      throw new AssertionError(text, notJson);
    }
  }
}
