package dev.setlist.bench;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.http.javadsl.Http;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntity;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.typesafe.config.ConfigFactory;
import dev.setlist.engine.core.Futures;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Load tests. Unless stated, the server and the generator share one JVM with a 1 GB heap. */
public final class LoadBench {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String HEAP = "-Xmx1g";

  private LoadBench() {}

  static void reach(Bench bench) {
    for (String[] feed : new String[][] {{"--demands", "10000/s"}, {"--items", "100000/s"}}) {
      JsonNode report = load(feed[0], feed[1]);
      Bench.report(
          feed[0] + " " + feed[1],
          "p50 %.1f ms, p99 %.1f ms, %d not accepted",
          report.at("/latencyMs/p50").asDouble(),
          report.at("/latencyMs/p99").asDouble(),
          report.get("planned").asLong() - report.get("accepted").asLong());
    }
  }

  /** Each server runs in its own JVM, and earlier searches warm it up for later ones. */
  static void maximum(Bench bench) {
    String[][] searches = {
      {"--demands", "12000/s", "500"},
      {"--items", "250000/s", "500"},
      {"--demands", "3000/s", "1"},
      {"--items", "3000/s", "1"}
    };
    try (ServerProcess real = serve(freshFolder());
        ServerProcess bare = ServerProcess.of(bareServer())) {
      for (String[] search : searches) {
        double[] rates =
            Stream.of(real, bare)
                .mapToDouble(
                    server ->
                        findMaximum(
                            server, search[0], search[1], "--batch", search[2], "--timeout", "2s"))
                .toArray();
        Bench.report(
            search[0] + " --batch " + search[2],
            "%,.0f a second; the bare route %,.0f: %.0f%%",
            rates[0],
            rates[1],
            100 * rates[0] / rates[1]);
      }
    }
  }

  /**
   * Finds the max rate as the better of two searches. Then sends a third of that rate, with a
   * one-minute spike at three times the rate.
   */
  static void overload(Bench bench) {
    for (String[] feed : new String[][] {{"demands", "12000/s"}, {"items", "250000/s"}}) {
      try (ServerProcess server = serve(freshFolder())) {
        String[] start = {"--" + feed[0], feed[1]};
        double maxRate = Math.max(findMaximum(server, start), findMaximum(server, start));
        Path plan = Files.createTempFile("spike", ".yaml");
        Files.writeString(
            plan,
            String.format(
                Locale.ROOT,
                "%s: {stages: [{type: spike, rate: %.0f, peak: %.0f, at: 10s, for: 60s, duration:"
                    + " 85s}]}",
                feed[0],
                maxRate / 3,
                3 * maxRate));
        CompletableFuture<JsonNode> loading =
            CompletableFuture.supplyAsync(() -> load(plan.toString(), "--url", server.url()));
        double slowest = slowestHealthCheck(server.url(), loading);
        reportOverload(feed[0], maxRate, loading.join().get("feeds").get(feed[0]), slowest);
        Files.delete(plan);
      } catch (IOException | InterruptedException failure) {
        throw new IllegalStateException(failure);
      }
    }
  }

  private static double findMaximum(ServerProcess server, String... options) {
    Stream<String> search =
        Stream.of("--find-max", "--url", server.url(), "--warm-up", "12s", "--duration", "3s");
    return load(Stream.concat(search, Stream.of(options)).toArray(String[]::new))
        .get("maxRate")
        .asDouble();
  }

  private static void reportOverload(
      String kind, double maxRate, JsonNode feed, double slowestCheck) {
    List<JsonNode> seconds = feed.get("periods").valueStream().toList();
    double during =
        seconds.subList(10, 70).stream()
            .mapToDouble(second -> second.get("accepted").asDouble())
            .average()
            .orElseThrow();
    int lastSlow =
        IntStream.range(69, 85)
            .filter(
                i ->
                    seconds.get(i).get("p99").asDouble() >= 100
                        || seconds.get(i).get("rejected").asDouble() > 0)
            .max()
            .orElse(69);
    Bench.report(
        kind,
        "maximum %,.0f; at 3 times that %,.0f accepted a second (%.0f%%), p99 %.0f ms; accepted"
            + " %,d, the server counts %,d; failed %d, unsent %d; /healthz within %.0f ms; normal"
            + " after %d s",
        maxRate,
        during,
        100 * during / maxRate,
        feed.at("/latencyMs/p99").asDouble(),
        feed.get("accepted").asLong(),
        feed.get("serverAccepted").asLong(),
        feed.get("failed").asLong(),
        feed.get("unsent").asLong(),
        1000 * slowestCheck,
        lastSlow - 69);
  }

  private static double slowestHealthCheck(String url, CompletableFuture<?> until)
      throws InterruptedException {
    Client client = new Client(url);
    double slowest = 0;
    while (!until.isDone()) {
      slowest = Math.max(slowest, Bench.seconds(() -> client.raw("GET", "/healthz", "").ok()));
      Thread.sleep(250);
    }
    return slowest;
  }

  /** Runs the bundled soak plan, and reads the server's heap after a full GC once a minute. */
  static void soak(Bench bench) {
    try (ServerProcess server = serve(freshFolder())) {
      CompletableFuture<JsonNode> loading =
          CompletableFuture.supplyAsync(() -> load("soak", "--url", server.url()));
      List<Long> megabytes = new ArrayList<>();
      while (loading.copy().completeOnTimeout(null, 1, TimeUnit.MINUTES).join() == null) {
        megabytes.add(liveMegabytes(server));
      }
      JsonNode report = loading.join();
      Bench.report(
          "soak",
          "accepted %,d of %,d, p99 %.0f ms; live MB by minute: %s",
          report.get("accepted").asLong(),
          report.get("planned").asLong(),
          report.at("/latencyMs/p99").asDouble(),
          megabytes);
    }
  }

  /** Takes the minimum of three readings: the JVM skips a GC while native code holds an array. */
  static long liveMegabytes(ServerProcess server) {
    return LongStream.generate(() -> megabytesAfterCollection(server)).limit(3).min().orElseThrow();
  }

  private static long megabytesAfterCollection(ServerProcess server) {
    String classes =
        Output.of(
                new ProcessBuilder(
                    "jcmd", Long.toString(server.process().pid()), "GC.class_histogram"))
            .out()
            .strip();
    return Long.parseLong(classes.substring(classes.lastIndexOf(' ') + 1)) >> 20;
  }

  static String freshFolder() {
    return "target/bench-stores/" + UUID.randomUUID();
  }

  static ServerProcess serve(String store) {
    return ServerProcess.of(command(HEAP, store));
  }

  static ProcessBuilder command(String heap, String store) {
    ProcessBuilder command =
        Bench.setlist(heap, "serve", "--port", "0", "--no-demo", "--store", store);
    command.environment().putAll(Databases.ENVIRONMENT);
    return command;
  }

  static JsonNode load(String... arguments) {
    String[] all =
        Stream.concat(Stream.of("load", "--json"), Stream.of(arguments)).toArray(String[]::new);
    return new Output(0, Output.of(Bench.setlist(HEAP, all)).out(), "").json();
  }

  private static ProcessBuilder bareServer() {
    return new ProcessBuilder(
        "java",
        HEAP,
        "-XX:MaxGCPauseMillis=25",
        "-cp",
        System.getProperty("java.class.path"),
        LoadBench.class.getName());
  }

  /** An Akka HTTP route that parses each body with Jackson, and does nothing with it. */
  public static void main(String[] args) {
    ActorSystem<Void> system =
        ActorSystem.create(
            Behaviors.empty(),
            "bare",
            ConfigFactory.load(
                ConfigFactory.parseString(
                    "akka.stdout-loglevel = OFF, akka.loglevel = OFF,"
                        + " akka.http.server.socket-options.tcp-no-delay = true")));
    int port =
        Http.get(system)
            .newServerAt("127.0.0.1", 0)
            .bind(
                (HttpRequest request) ->
                    Futures.direct(request.entity().toStrict(10_000, system))
                        .thenApply(LoadBench::parse))
            .toCompletableFuture()
            .join()
            .localAddress()
            .getPort();
    System.out.println("It is at http://127.0.0.1:" + port + "/");
  }

  private static HttpResponse parse(HttpEntity.Strict body) {
    try {
      int size = JSON.readTree(body.getData().toArray()).size();
      return HttpResponse.create()
          .withEntity(ContentTypes.APPLICATION_JSON, "{\"id\":\"bare\",\"size\":" + size + "}");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
