package dev.setlist.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.core.Futures;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.TestServer;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that end in other ways than by their plan. */
class LoadTestTest {
  private static Plan plan(String yaml) {
    return PlanFile.posted(yaml.getBytes(UTF_8), 100_000).resolve(null, LoadListener.SILENT);
  }

  private static CompletableFuture<LoadReport> underWay(LoadTest test, TestServer server) {
    CompletableFuture<LoadReport> end = Futures.inBackground(test::run);
    server.client.await("/api/v1/runs", runs -> runs.at("/0/arrivals").asInt() > 2);
    return end;
  }

  @ParameterizedTest
  @CsvSource({
    "TIDY, 1h, before anything was measured",
    "FIND_MAX, 1h, before any rate",
    "FIND_MAX, 0, before any rate"
  })
  void aTestThatIsStoppedTooSoonDoesNotPass(LoadTest.Mode mode, String warmUp, String verdict) {
    try (TestServer server = TestServer.with("")) {
      Plan plan = plan("{duration: 1h, thresholds: [p99<1h], warmUp: " + warmUp + "}");
      LoadTest test = new LoadTest(plan, mode, server.server.url(), null);
      CompletableFuture<LoadReport> end = underWay(test, server);
      test.stop();
      assertThat(end.join().passed()).isFalse();
      assertThat(end.join().sheet().verdict().text()).contains(verdict);
      assertThat(server.client.get("/api/v1/runs").ok()).isEmpty();
    }
  }

  @Test
  void aServerThatDiesInTheWarmUpWasNotUnreachable() {
    CompletableFuture<LoadReport> end;
    try (TestServer server = TestServer.with("")) {
      end =
          underWay(
              new LoadTest(plan("warmUp: 1h"), LoadTest.Mode.TIDY, server.server.url(), null),
              server);
    }
    assertThat(end.join().unreachable()).isFalse();
    assertThat(end.join().problem().orElseThrow()).contains("did not last", "warm-up");
    assertThat(end.join().trial().total().unsent()).isEqualTo(20_000);
  }
}
