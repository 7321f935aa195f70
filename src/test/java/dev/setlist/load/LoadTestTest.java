package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.core.Futures;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.TestServer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Load tests that end before their plan does. */
class LoadTestTest {
  private static Plan plan(String yaml) {
    return PlanFile.posted(yaml.getBytes(UTF_8), 100_000, Map.of())
        .resolve(null, LoadListener.SILENT);
  }

  private static CompletableFuture<LoadReport> startAndAwaitArrivals(
      LoadTest test, TestServer server) {
    CompletableFuture<LoadReport> end = Futures.inBackground(test::run);
    server.client.await("/api/v1/runs", runs -> runs.at("/0/arrivals").asInt() > 2);
    return end;
  }

  @ParameterizedTest
  @CsvSource({
    "false, 1h, before anything was measured",
    "true, 1h, before any rate",
    "true, 0, before any rate"
  })
  void aTestStoppedBeforeAnyResultDoesNotPass(boolean findMax, String warmUp, String verdict) {
    try (TestServer server = TestServer.with("")) {
      Plan plan =
          plan(
              "{duration: 1h, thresholds: [p99<1h], warmUp: %s, findMax: %s}"
                  .formatted(warmUp, findMax));
      LoadTest test = new LoadTest(plan, false, server.server.url(), null);
      CompletableFuture<LoadReport> end = startAndAwaitArrivals(test, server);
      test.stop();
      assertThat(end.join().passed()).isFalse();
      assertThat(end.join().toReport().verdict().text()).contains(verdict);
      assertThat(server.client.get("/api/v1/runs").ok()).isEmpty();
    }
  }

  @Test
  void aServerThatStopsDuringTheWarmUpIsReportedAsFailed() {
    CompletableFuture<LoadReport> end;
    try (TestServer server = TestServer.with("")) {
      end =
          startAndAwaitArrivals(
              new LoadTest(plan("warmUp: 1h"), false, server.server.url(), null), server);
    }
    assertThat(end.join().trial().unreachable()).isFalse();
    assertThat(end.join().trial().problem()).contains("failed during the test", "warm-up");
    assertThat(end.join().trial().total().unsent()).isEqualTo(20_000);
  }

  @Test
  void demandsAndItemsGoToOneRunThatHasAPool() {
    try (TestServer server = TestServer.with("")) {
      Plan plan =
          plan(
              "{duration: 1s, warmUp: 0, demands: {rate: 20/s, scenario: {pool: 5, audience: {type:"
                  + " topics, size: 20, topics: 9, items: 99, itemsPerStep: 2, itemLifetime: 3}}},"
                  + " items: {rate: 50/s}}");
      LoadReport report = new LoadTest(plan, true, server.server.url(), null).run();
      assertThat(report.trial().total().accepted()).isEqualTo(70);
      JsonNode runs = server.client.get("/api/v1/runs").ok();
      assertThat(runs).hasSize(1);
      assertThat(runs.at("/0/arrivals").asInt()).isEqualTo(70);
      assertThat(runs.at("/0/utility").asDouble()).isPositive();
    }
  }
}
