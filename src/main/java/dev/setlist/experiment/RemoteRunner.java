package dev.setlist.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Turnout;
import dev.setlist.scenario.explicit.ExplicitWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands each run to a server, or to any node of a cluster, as an explicit scenario: so it needs no
 * data files there. It waits out a busy server and the loss of a node.
 */
public final class RemoteRunner implements Runner {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final long FIRST_PAUSE_MILLIS = 20;
  private static final long LONGEST_PAUSE_MILLIS = 500;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(5))
          .build();
  private final String url;
  private final @Nullable String token;
  private volatile boolean reached;

  public RemoteRunner(String url, @Nullable String token) {
    this.url = ServerUrl.of(url);
    this.token = token;
  }

  @Override
  public Result run(Scenario scenario, RunObserver observer, CompletableFuture<?> stop) {
    ByteArrayOutputStream explicit = new ByteArrayOutputStream();
    try {
      ExplicitWriter.write(scenario, explicit);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    JsonNode status = ask("POST", "", explicit.toByteArray(), stop);
    String run = "/" + status.path("id").asText();
    try {
      for (long pause = FIRST_PAUSE_MILLIS;
          !status.path("state").asText().equals("finished");
          pause *= 2) {
        if (status.path("state").asText().equals("failed")) {
          throw new BadInputException(
              "a run failed at " + url + ": " + status.path("error").asText());
        }
        pause = Math.min(pause, LONGEST_PAUSE_MILLIS);
        rest(pause, stop);
        status = ask("GET", run, new byte[0], stop);
      }
      return result(scenario, ask("GET", run + "/result", new byte[0], stop), observer);
    } finally {
      send("DELETE", run, new byte[0]);
    }
  }

  private static Result result(Scenario scenario, JsonNode json, RunObserver observer) {
    List<@Nullable String> ids =
        json.path("sequence").valueStream().<@Nullable String>map(JsonNode::textValue).toList();
    Set<@Nullable String> placed = new HashSet<>(ids);
    Map<@Nullable String, Item> items = new HashMap<>();
    for (Item item : scenario.items()) {
      if (placed.contains(item.id())) {
        items.putIfAbsent(item.id(), item);
      }
    }
    List<@Nullable Item> sequence = ids.stream().<@Nullable Item>map(items::get).toList();
    Turnout turnout = Turnout.NONE;
    for (Demand demand : scenario.demands()) {
      Set<Item> served = demand.served(sequence);
      Outcome outcome =
          new Outcome(
              demand, demand.weight() * demand.utility().value(served), served.size(), null);
      turnout = turnout.plus(outcome);
      observer.left(outcome);
    }
    Duration time = Duration.ofNanos(Math.round(1e9 * json.at("/seconds/solve").asDouble()));
    return new Result(
        scenario.policy(),
        json.path("guarantee").asText(),
        json.path("utility").asDouble(),
        sequence,
        turnout,
        null,
        time);
  }

  private JsonNode ask(String method, String path, byte[] body, CompletableFuture<?> stop) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      Optional<HttpResponse<byte[]>> response = send(method, path, body);
      int status = response.map(HttpResponse::statusCode).orElse(0);
      JsonNode json = response.map(RemoteRunner::parse).orElse(JSON.missingNode());
      if (status / 100 == 2 && json.isObject()) {
        reached = true;
        return json;
      }
      boolean passing = status == 429 || status == 503 || (status == 0 && reached);
      if (!passing || System.nanoTime() - deadline > 0) {
        throw new BadInputException(
            "the server at "
                + url
                + (status == 0
                    ? " cannot be reached"
                    : " answered "
                        + status
                        + ": "
                        + json.path("detail").asText("it is no Setlist server")));
      }
      rest(LONGEST_PAUSE_MILLIS, stop);
    }
  }

  /** Empty if there was no answer. */
  private Optional<HttpResponse<byte[]>> send(String method, String path, byte[] body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + "/api/v1/runs" + path))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
        .handle((response, failure) -> Optional.ofNullable(response))
        .join();
  }

  private static JsonNode parse(HttpResponse<byte[]> response) {
    try {
      return JSON.readTree(response.body());
    } catch (IOException notJson) {
      return JSON.missingNode();
    }
  }

  private static void rest(long millis, CompletableFuture<?> stop) {
    stop.copy().completeOnTimeout(null, millis, TimeUnit.MILLISECONDS).join();
    if (stop.isDone()) {
      throw new CancellationException("the comparison was stopped");
    }
  }
}
