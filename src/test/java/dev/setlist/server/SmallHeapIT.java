package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.core.Futures;
import dev.setlist.engine.live.journal.Entry;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.store.RunInput;
import dev.setlist.store.RunJournal;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Output;
import dev.setlist.testing.Packing;
import dev.setlist.testing.ServerProcess;
import dev.setlist.testing.Workbooks;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What only a real heap shows: that the estimates are high enough, and that loading stops in time.
 */
@Timeout(120)
class SmallHeapIT {
  private static final String RUNS = "/api/v1/runs";
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @TempDir Path folder;

  /** The JVM exits at the first full heap, so that no test passes by luck. */
  private static ServerProcess serve(String store) {
    ProcessBuilder command =
        Output.jar("64m", "serve", "--port", "0", "--no-demo", "--store", store);
    command.command().addAll(1, List.of("-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError"));
    command.environment().putAll(Databases.ENVIRONMENT);
    return ServerProcess.of(command);
  }

  @Test
  void aFileThatWouldFillTheHeapIsRefusedWithItsCause() throws IOException, InterruptedException {
    String rows =
        IntStream.range(0, 900_000)
            .mapToObj(n -> "u" + n + ",t" + n + "\n")
            .collect(Collectors.joining());
    Map<String, byte[]> files =
        Map.of(
            "may have 1,048,576",
                Workbooks.of("", Workbooks.data(Workbooks.row("a".repeat(40_000_000)))),
            "an eighth of the heap",
                Workbooks.of("<si><t>a</t></si>".repeat(2_000_000), Workbooks.data()),
            "does not fit", Packing.gzip(("user,item\n" + rows).getBytes(StandardCharsets.UTF_8)));
    try (ServerProcess server = serve(folder.toString())) {
      // The table comes last, because new work gets 429 for some seconds after a full heap.
      for (String cause : List.of("may have 1,048,576", "an eighth of the heap", "does not fit")) {
        HttpRequest request =
            HttpRequest.newBuilder(URI.create(server.url()).resolve(RUNS))
                .header("Content-Type", "text/csv")
                .POST(HttpRequest.BodyPublishers.ofByteArray(files.get(cause)))
                .build();
        HttpResponse<String> reply =
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(reply.body()).contains(cause);
        assertThat(reply.statusCode()).isEqualTo(413);
      }
      new Client(server.url()).get("/healthz").ok();
    }
  }

  @Test
  void runsThatGrowTogetherSpareASmallOneAndTheRestart() throws InterruptedException {
    String small;
    try (ServerProcess server = serve(folder.toString())) {
      Client api = new Client(server.url());
      small = api.start(OPEN);
      List<String> crowds =
          Stream.generate(() -> api.start(MemoryTest.crowd(5000))).limit(8).toList();
      List<Integer> statuses =
          crowds.stream()
              .map(
                  run ->
                      Futures.inBackground(() -> api.post(run + "/step", "{'count': 10}").status()))
              .toList()
              .stream()
              .map(CompletableFuture::join)
              .toList();
      assertThat(statuses).containsOnly(200, 409);
      // The heap is measured every few seconds, so arrivals may get 429 for that long after a stop.
      Client.Reply reply = api.post(small + "/demands", RoutesTest.demand("d", ""));
      for (int retry = 0; reply.status() == 429 && retry < 100; retry++) {
        Thread.sleep(200);
        reply = api.post(small + "/demands", RoutesTest.demand("d", ""));
      }
      reply.ok();
    }
    try (ServerProcess server = serve(folder.toString())) {
      Client api = new Client(server.url());
      assertThat(api.get(RUNS).ok()).hasSize(9).noneMatch(run -> run.has("withheld"));
      assertThat(api.post(small + "/finish", "").ok().get("arrivals").asInt()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void storedRunsLargerThanTheHeapAreWithheldAlone(String kind) {
    String location = kind.equals("folder") ? folder.toString() : Databases.create();
    try (Store store = Store.open(location, Databases.ENVIRONMENT, false)) {
      RunInput input =
          new RunInput(
              1,
              PostedScenario.Form.JSON,
              OPEN.replace('\'', '"').getBytes(StandardCharsets.UTF_8),
              List.of(),
              Map.of(),
              Map.of());
      RunJournal large = store.create("large", input, null).join();
      for (int row = 0; row < 7; row++) {
        large.append(List.of(new Entry.Leaving("x".repeat(10_000_000)))).join();
      }
      // These rows are small enough to be fetched, and fill the heap only as they are decoded.
      RunJournal swelling = store.create("swelling", input, null).join();
      Entry steps = new Entry.Steps(0, 0, Collections.nCopies(100_000, new int[0]));
      for (int row = 0; row < 28; row++) {
        swelling.append(List.of(steps)).join();
      }
      store.create("small", input, null).join();
    }
    try (ServerProcess server = serve(location)) {
      Client api = new Client(server.url());
      assertThat(api.get(RUNS).ok()).hasSize(3);
      api.get(RUNS + "/large").refused(409, "it needs");
      api.get(RUNS + "/swelling").refused(409, "it filled the heap");
      api.post(RUNS + "/small/demands", RoutesTest.demand("d", "")).ok();
      api.send("DELETE", RUNS + "/large", "").ok();
      api.get("/healthz").ok();
    }
  }
}
