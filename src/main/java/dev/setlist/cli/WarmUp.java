package dev.setlist.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.setlist.engine.Engine;
import dev.setlist.engine.core.Futures;
import dev.setlist.load.LoadTest;
import dev.setlist.load.Plan;
import dev.setlist.load.PlanFile;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/**
 * Makes the JVM compile the code that takes arrivals, before any come. It load-tests a server of its
 * own, so the real one's runs, store and metrics show nothing of it.
 */
final class WarmUp {
  /** In a smaller heap, its run would take room that stored runs may need. */
  private static final long MIN_HEAP_BYTES = 500 << 20;

  private WarmUp() {}

  /** Works in the background until {@code end} completes, and completes it when the time is up. */
  static void start(CompletableFuture<Void> end, Duration time) {
    if (time.isZero() || Runtime.getRuntime().maxMemory() < MIN_HEAP_BYTES) {
      end.complete(null);
      return;
    }
    CompletableFuture<Void> timed = end.completeOnTimeout(null, time.toMillis(), MILLISECONDS);
    Futures.daemons("setlist-warm-up").newThread(() -> run(timed)).start();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Stopping cannot fail.
  private static void run(CompletableFuture<Void> end) {
    try (Engine engine = Engine.start();
        LocalServer server = new LocalServer(engine, System.getProperty("ws", "none"))) {
      Plan plan =
          PlanFile.blank()
              .with("warm-up", "demands.rate", System.getProperty("wr", "10000/s"))
              .with("warm-up", "batch", System.getProperty("wb", "500"))
              .with("warm-up", "duration", "60s")
              .with("warm-up", "warmUp", "0s")
              .resolve(null, LoadListener.SILENT);
      LoadTest test = new LoadTest(plan, /* keepRuns= */ false, server.url(), server.token());
      end.thenRunAsync(test::stop);
      System.err.println("WARM " + test.run().progressLine());
    } catch (IOException | RuntimeException failure) {
      LoggerFactory.getLogger(WarmUp.class).warn("The warm-up failed: {}", failure.toString());
    } finally {
      end.complete(null);
    }
  }
}
