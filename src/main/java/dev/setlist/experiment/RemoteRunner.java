package dev.setlist.experiment;

import akka.http.javadsl.model.HttpMethod;
import akka.http.javadsl.model.HttpMethods;
import akka.util.ByteString;
import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.client.ApiClient;
import dev.setlist.client.Reply;
import dev.setlist.client.ServerUrl;
import dev.setlist.engine.RunObserver;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Outcome;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.Turnout;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.utility.tracking.UtilityTypes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Executes each run on a server, or on any node of a cluster. It posts an explicit scenario, so the
 * server needs no data files. It retries while the server is busy or a node is down.
 */
public final class RemoteRunner implements Runner, AutoCloseable {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  /** Limits both the wait for one reply and the time spent retrying a request. */
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static final ByteString NO_BODY = ByteString.emptyByteString();
  private static final long FIRST_PAUSE_MILLIS = 20;
  private static final long MAX_PAUSE_MILLIS = 500;

  private final ApiClient client;

  /** Until a request has succeeded, a connection failure is not retried: the URL may be wrong. */
  private volatile boolean reached;

  /**
   * @param jobs the max number of concurrent runs
   */
  public RemoteRunner(String url, @Nullable String token, int jobs) {
    client =
        new ApiClient(
            "compare",
            ServerUrl.of(url),
            token,
            new ApiClient.Settings(jobs, CONNECT_TIMEOUT, TIMEOUT, Integer.MAX_VALUE));
  }

  @Override
  public Result run(Scenario scenario, RunObserver observer, CompletableFuture<?> stop) {
    ByteArrayOutputStream explicit = new ByteArrayOutputStream();
    try {
      ExplicitWriter.write(scenario, explicit);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    JsonNode status =
        sendWithRetries(
            HttpMethods.POST, "", ByteString.fromArrayUnsafe(explicit.toByteArray()), stop);
    String run = "/" + status.path("id").asText();
    try {
      for (long pause = FIRST_PAUSE_MILLIS;
          !status.path("state").asText().equals("finished");
          pause *= 2) {
        if (status.path("state").asText().equals("failed")) {
          throw new BadInputException(
              "a run failed at " + client.url() + ": " + status.path("error").asText());
        }
        pause = Math.min(pause, MAX_PAUSE_MILLIS);
        sleep(pause, stop);
        status = sendWithRetries(HttpMethods.GET, run, NO_BODY, stop);
      }
      return result(
          scenario, sendWithRetries(HttpMethods.GET, run + "/result", NO_BODY, stop), observer);
    } finally {
      client.sender(HttpMethods.DELETE, run).apply(NO_BODY).join();
    }
  }

  /** An id may come to a pool twice, so the server then says which item it played. */
  private static List<@Nullable Item> sequence(Scenario scenario, JsonNode json) {
    Map<Long, Item> byNumber = new HashMap<>();
    Map<@Nullable String, Item> firstById = new HashMap<>();
    Set<@Nullable String> placed = new HashSet<>();
    json.path("sequence").forEach(id -> placed.add(id.textValue()));
    long count = 0;
    for (Item item : scenario.items()) {
      if (placed.contains(item.id())) {
        byNumber.put(count, item);
        firstById.putIfAbsent(item.id(), item);
      }
      count++;
    }
    List<@Nullable Item> sequence = new ArrayList<>();
    for (JsonNode id : json.path("sequence")) {
      JsonNode number = json.path("itemNumbers").path(sequence.size());
      sequence.add(
          number.isNumber() ? byNumber.get(number.longValue()) : firstById.get(id.textValue()));
    }
    return sequence;
  }

  private static Result result(Scenario scenario, JsonNode json, RunObserver observer) {
    List<@Nullable Item> sequence = sequence(scenario, json);
    Turnout turnout = Turnout.NONE;
    for (Demand demand : scenario.demands()) {
      Outcome outcome = UtilityTypes.newVisit(demand).seeAll(sequence).outcome();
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

  private JsonNode sendWithRetries(
      HttpMethod method, String path, ByteString body, CompletableFuture<?> stop) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (true) {
      Reply reply = client.sender(method, path).apply(body).join();
      int status = reply.status();
      JsonNode json = reply.json();
      if (reply.isOk() && json.isObject()) {
        reached = true;
        return json;
      }
      boolean temporary = status == 429 || status == 503 || (status == Reply.NO_STATUS && reached);
      if (!temporary || System.nanoTime() - deadline > 0) {
        throw new BadInputException(
            "the server at "
                + client.url()
                + (status == Reply.NO_STATUS
                    ? " cannot be reached"
                    : " replied "
                        + status
                        + ": "
                        + json.path("detail").asText("it is not a Setlist server")));
      }
      sleep(MAX_PAUSE_MILLIS, stop);
    }
  }

  @Override
  public void close() {
    client.close();
  }

  private static void sleep(long millis, CompletableFuture<?> stop) {
    stop.copy().completeOnTimeout(null, millis, TimeUnit.MILLISECONDS).join();
    if (stop.isDone()) {
      throw new CancellationException("the comparison was stopped");
    }
  }
}
