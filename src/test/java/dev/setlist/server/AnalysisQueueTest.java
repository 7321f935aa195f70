package dev.setlist.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import akka.http.javadsl.Http;
import akka.http.javadsl.ServerBinding;
import akka.http.javadsl.model.HttpResponse;
import akka.stream.javadsl.Flow;
import dev.setlist.engine.Engine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Long work on finished runs: who waits for whom, and when it is given up. */
class AnalysisQueueTest {
  private final AnalysisQueue<String> queue = new AnalysisQueue<>("bound");
  private final List<AnalysisQueue<String>.Job> started = new ArrayList<>();
  private final CompletableFuture<String> work = new CompletableFuture<>();

  private CompletableFuture<String> ask(String run, long size, BooleanSupplier hasLeft) {
    return queue.once(
        run,
        size,
        hasLeft,
        job -> {
          started.add(job);
          return work.thenApply(
              value -> {
                job.requireWanted();
                return value;
              });
        });
  }

  @Test
  void aSmallRunDoesNotWaitForLargeOnes() {
    CompletableFuture<String> first = ask("large", 200_000, () -> false);
    CompletableFuture<String> second = ask("as large", 300_000, () -> false);

    assertThat(queue.once("small", 2, () -> false, job -> completedFuture("quick")))
        .isCompletedWithValue("quick");
    assertThat(started).hasSize(1);
    work.complete("slow");
    assertThat(List.of(first, second)).allMatch(result -> "slow".equals(result.getNow(null)));
  }

  @Test
  void workIsGivenUpOnceItsLastAskerHasLeft() {
    AtomicBoolean ann = new AtomicBoolean();
    AtomicBoolean bo = new AtomicBoolean();
    CompletableFuture<String> result = ask("run", 5, ann::get);
    assertThat(ask("run", 5, bo::get)).isSameAs(result);
    CompletableFuture<String> queued = ask("other", 5, ann::get);
    started.get(0).report("rough");
    assertThat(queue.soFar("run")).contains("rough");

    ann.set(true);
    assertThat(started.get(0).isAbandoned()).isFalse();
    bo.set(true);
    assertThat(started.get(0).isAbandoned()).isTrue();
    CompletableFuture<String> again = ask("run", 5, () -> false);
    work.complete("whole");

    assertThat(result).isCompletedExceptionally();
    assertThat(queued).isCompletedExceptionally();
    assertThat(again).isCompletedWithValue("whole");
    assertThat(ask("run", 5, () -> false)).isSameAs(again);
    assertThat(started).hasSize(2);
  }

  @Test
  @Timeout(60)
  void aRouteLearnsThatItsClientHasLeft() throws IOException, InterruptedException {
    CompletableFuture<BooleanSupplier> asked = new CompletableFuture<>();
    try (Engine engine = Engine.start()) {
      ServerBinding binding =
          Http.get(engine.launcher().system())
              .newServerAt("127.0.0.1", 0)
              .bindFlow(
                  Flow.fromGraph(new ConnectionWatch())
                      .mapAsync(
                          1,
                          request -> {
                            asked.complete(ConnectionWatch.hasLeft(request));
                            return new CompletableFuture<HttpResponse>();
                          }))
              .toCompletableFuture()
              .join();
      try (Socket client =
          new Socket(InetAddress.getLoopbackAddress(), binding.localAddress().getPort())) {
        client
            .getOutputStream()
            .write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(StandardCharsets.UTF_8));
        assertThat(asked.join().getAsBoolean()).isFalse();
      }
      for (int tries = 0; !asked.join().getAsBoolean(); tries++) {
        assertThat(tries).as("before Akka's own timeout").isLessThan(1500);
        Thread.sleep(10);
      }
    }
  }
}
