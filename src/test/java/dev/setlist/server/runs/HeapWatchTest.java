package dev.setlist.server.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.testing.TestServer;
import org.junit.jupiter.api.Test;

class HeapWatchTest {
  private double live;
  private double garbage;
  private long nanos;
  private final HeapWatch watch =
      new HeapWatch(0.8, () -> live + garbage, () -> garbage = 0, () -> nanos);

  @Test
  void garbageDoesNotCountAsUsedHeap() {
    live = 0.3;
    for (int reading = 0; reading < 3; reading++) {
      garbage = 0.69;
      watch.measure();
      assertThat(watch.isOverLimit()).isFalse();
    }
  }

  @Test
  void oneCollectionFailsOnlyOneRun() {
    live = 0.95;
    watch.measure();
    assertThat(watch.isCritical()).isTrue();

    watch.measure();
    assertThat(watch.isCritical()).isFalse();
    assertThat(watch.isOverLimit()).isTrue();

    nanos += 2_000_000_000L;
    watch.measure();
    assertThat(watch.isCritical()).isTrue();

    live = 0.5;
    watch.measure();
    assertThat(watch.isOverLimit()).isFalse();
  }

  @Test
  void aServerThatIsShortOfMemoryTakesNoNewRun() throws InterruptedException {
    try (TestServer server = TestServer.with("max-heap-share = 0")) {
      String check = "/api/v1/runs?dryRun=true";
      while (server.client.post(check, "{'open': true}").status() == 200) {
        Thread.sleep(50);
      }
      server.client.post("/api/v1/runs", "{'open': true}").refused(429, "short of memory");
    }
  }
}
