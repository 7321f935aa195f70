package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.model.Demand;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/**
 * Makes the JVM compile the code that takes demands, before any come. It posts to a server of its
 * own, so the real one's runs, store and metrics show nothing of it. The load generator would spend
 * most of the time on warming itself up, so this has a plainer client.
 */
final class WarmUp {
  /** In a smaller heap, its run would take room that stored runs may need. */
  private static final long MIN_HEAP_BYTES = 500 << 20;

  private static final int MAX_DEMANDS = 60_000;

  private final LocalServer server;
  private final List<String> items = IntStream.range(0, 1000).mapToObj(n -> "item-" + n).toList();
  private final SplittableRandom random = new SplittableRandom(1);
  private int demands;

  private WarmUp(LocalServer server) {
    this.server = server;
  }

  /** Works in the background until {@code end} completes, and completes it when the time is up. */
  static void start(CompletableFuture<Void> end, Duration time) {
    if (time.isZero() || Runtime.getRuntime().maxMemory() < MIN_HEAP_BYTES) {
      end.complete(null);
      return;
    }
    CompletableFuture<Void> timed = end.completeOnTimeout(null, time.toMillis(), MILLISECONDS);
    Futures.daemons("setlist-warm-up").newThread(() -> run(timed)).start();
  }

  private static void run(CompletableFuture<Void> end) {
    try (Engine engine = Engine.start();
        LocalServer server = new LocalServer(engine, "none")) {
      new WarmUp(server).postUntil(end);
    } catch (IOException | RuntimeException failure) {
      LoggerFactory.getLogger(WarmUp.class).warn("The warm-up failed: {}", failure.toString());
    } finally {
      end.complete(null);
    }
  }

  private void postUntil(CompletableFuture<Void> end) throws IOException {
    String scenario =
        "{\"open\": true, \"clock\": 100, \"demands\": [], \"items\": [\"%s\"]}"
            .formatted(String.join("\", \"", items));
    String run = post("/api/v1/runs", scenario.getBytes(UTF_8), true).getHeaderField("Location");
    for (int request = 0; !end.isDone() && demands < MAX_DEMANDS; request++) {
      // A busy client opens many connections, and sends bodies of all sizes.
      post(run + "/demands", batch(request % 64 == 0 ? 400 : 30), request % 8 > 0);
    }
  }

  /** Writing the demands also warms up what the journal does. */
  private byte[] batch(int size) {
    StringJoiner body = new StringJoiner(",", "[", "]");
    for (int i = 0; i < size; i++) {
      List<String> likes =
          random.ints(random.nextInt(5, 30), 0, items.size()).mapToObj(items::get).toList();
      byte[] wish = ExplicitWriter.wish(Demand.of("", random.nextInt(1, 60), new Likes(likes)));
      body.add("{\"id\":\"d" + demands++ + "\"," + new String(wish, 1, wish.length - 1, UTF_8));
    }
    return body.toString().getBytes(UTF_8);
  }

  private HttpURLConnection post(String path, byte[] body, boolean keepAlive) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection)
            URI.create(server.url()).resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    request.setDoOutput(true);
    request.setRequestProperty("Authorization", "Bearer " + server.token());
    request.setRequestProperty("Content-Type", "application/json");
    request.setRequestProperty("Connection", keepAlive ? "keep-alive" : "close");
    try (OutputStream out = request.getOutputStream()) {
      out.write(body);
    }
    try (InputStream reply = request.getInputStream()) {
      reply.readAllBytes();
    }
    return request;
  }
}
