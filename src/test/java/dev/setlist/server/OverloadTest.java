package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.server.runs.OverloadLimiter;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OverloadTest {
  private final AtomicLong millis = new AtomicLong();
  private final OverloadLimiter limiter =
      new OverloadLimiter(Duration.ofMillis(250), 100, () -> millis.get() * 1_000_000);
  private final Deque<CompletableFuture<Void>> waiting = new ArrayDeque<>();

  private boolean admits() {
    try {
      limiter.requireRoom();
    } catch (Refusal refusal) {
      return false;
    }
    waiting.add(new CompletableFuture<>());
    return !limiter.track(waiting::getLast).isDone();
  }

  @Test
  void aFewRequestsMayWaitWithoutLimit() {
    for (int i = 0; i < 16; i++) {
      millis.addAndGet(60_000);
      assertThat(admits()).isTrue();
    }
    assertThat(admits()).isFalse();
    waiting.remove().completeExceptionally(new IllegalStateException());
    assertThat(admits()).isTrue();
  }

  @Test
  void theQueueIsBoundedEvenWhenNoTimePasses() {
    assertThat(IntStream.range(0, 500).filter(n -> admits()).count()).isEqualTo(100);
  }

  @Test
  void aLastingOverloadKeepsTheRunBusyWithAShortQueueAndThenEnds() {
    int longest = 0;
    for (int tick = 0; tick < 3000; tick++) {
      millis.addAndGet(5);
      boolean overloaded = tick < 2000;
      long admitted = IntStream.range(0, overloaded ? 3 : tick % 2).filter(n -> admits()).count();
      assertThat(overloaded && waiting.isEmpty()).isFalse();
      assertThat(tick < 2100 || admitted == tick % 2).isTrue();
      longest = Math.max(longest, tick > 500 ? limiter.waiting() : 0);
      Stream.ofNullable(waiting.poll()).forEach(reply -> reply.complete(null));
    }
    assertThat(longest).isLessThanOrEqualTo(20);
  }

  @Test
  void aRunThatIsFullRefusesDemandsAndContinues() {
    double share = 2e6 / (double) Runtime.getRuntime().maxMemory();
    try (TestServer server =
        TestServer.with("max-run-heap-share = " + BigDecimal.valueOf(share).toPlainString())) {
      String run = server.client.start("{'open': true, 'clock': 'manual'}");
      String likes =
          IntStream.range(0, 900).mapToObj(n -> "'i" + n + "'").collect(Collectors.joining(","));
      List<Client.Reply> replies =
          IntStream.range(0, 120)
              .parallel()
              .mapToObj(
                  n ->
                      server.client.post(
                          run + "/demands",
                          RoutesTest.demand("d" + n, "").replace("'a', 'b'", likes)))
              .toList();
      List<Client.Reply> refused = replies.stream().filter(reply -> reply.status() != 200).toList();
      assertThat(refused)
          .hasSizeBetween(10, 110)
          .allSatisfy(
              reply -> {
                reply.refused(429, "no memory for more demands");
                assertThat(reply.headers().firstValue("Retry-After")).hasValue("1");
              });
      JsonNode end = server.client.post(run + "/finish", "").ok();
      assertThat(end.get("state").asText()).isEqualTo("finished");
      assertThat(end.get("arrivals").asInt()).isEqualTo(120 - refused.size());
      assertThat(server.client.get("/metrics").body())
          .contains(
              "setlist_rejections_total " + refused.size() + ".0",
              "setlist_queue_depth 0.0",
              "setlist_step_seconds_count 2");
    }
  }
}
