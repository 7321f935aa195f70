package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import dev.setlist.testing.Viewer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests access control and the server's limits. */
class GuardsTest {
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @TempDir Path folder;

  private static void assertHandshakeGets(int status, Runnable watching) {
    assertThatThrownBy(watching::run).hasMessage("the handshake got " + status);
  }

  private static String statusLine(TestServer server, String head) throws IOException {
    return statusLine(server, head, "\r\n");
  }

  private static String statusLine(TestServer server, String start, String end) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write((start + "\r\n" + end).getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }

  @Test
  void aConnectionOutlivesARequestThatIsRefusedBeforeItsBodyHasCome() throws IOException {
    try (TestServer server = TestServer.with("");
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.setSoTimeout(30_000);
      String refused =
          "POST /api/v1/runs/unknown/demands HTTP/1.1\r\n"
              + "Host: localhost\r\n"
              + "Content-Length: 200000\r\n\r\n"
              + " ".repeat(200_000);
      String last = "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write((refused + last).getBytes(UTF_8));

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .containsSubsequence("HTTP/1.1 404", "HTTP/1.1 200", "ready");
    }
  }

  @Test
  void otherOriginsAndHostNamesAreRefused() throws IOException {
    try (TestServer server = TestServer.with("")) {
      String own = "http://127.0.0.1:" + server.port();
      String run = server.client.start(OPEN);
      for (String origin :
          List.of("http://example.org", "null", "http://127.0.0.1:1", own + ".example.org")) {
        server.client.post(run + "/pause", "", "Origin", origin).refused(403, "other origins");
        assertHandshakeGets(403, () -> server.client.watch(run, "", "Origin", origin));
      }
      server.client.post(run + "/pause", "", "Origin", own).ok();

      assertThat(statusLine(server, "GET /healthz HTTP/1.1\r\nHost: example.org")).contains("403");
      assertThat(statusLine(server, "GET /healthz HTTP/1.1\r\nHost: localhost:1")).contains("200");
      assertThat(statusLine(server, "GET /healthz HTTP/1.0")).contains("200");
      assertThat(statusLine(server, "HEAD /healthz HTTP/1.0")).contains("200");
      assertThat(statusLine(server, "GET /healthz HTTP/1.0\r\nOrigin: http://localhost"))
          .contains("403");
    }
  }

  @Test
  void aTokenGuardsTheApiAndTheSocket() throws InterruptedException {
    try (TestServer server = new TestServer(0, "sesame", null, "")) {
      Client api = server.client;
      api.post("/api/v1/runs", OPEN).refused(401, "token");
      api.post("/api/v1/runs", OPEN, "Authorization", "Bearer sesam").refused(401, "token");
      api.get("/metrics").refused(401, "token");
      assertThat(api.raw("GET", "/%61pi/v1/runs", "").status()).isEqualTo(401);
      String run =
          "/api/v1/runs/"
              + api.post("/api/v1/runs", OPEN, "Authorization", "Bearer sesame")
                  .ok()
                  .get("id")
                  .asText();

      assertHandshakeGets(401, () -> api.watch(run, "?token=wrong"));
      try (Viewer viewer = api.watch(run, "?token=sesame")) {
        assertThat(viewer.next().get("type").asText()).isEqualTo("snapshot");
      }
      api.get("/healthz").ok();
    }
  }

  @Test
  void anUnsafeOrUnusableAddressIsRefused() {
    try (TestServer server = TestServer.with("")) {
      assertThatThrownBy(
              () ->
                  Server.start(
                      server.engine, new ServerOptions("0.0.0.0", 0, null, null, List.of(), null)))
          .hasMessageContaining("needs a token");
      assertThatThrownBy(
              () ->
                  Server.start(
                      server.engine,
                      new ServerOptions("127.0.0.1", server.port(), null, null, List.of(), null)))
          .hasMessage("port " + server.port() + " is in use; choose another with --port");
    }
  }

  @Test
  void filesAreReadOnlyUnderTheDataFolder() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Path outside = Files.writeString(folder.resolve("outside.csv"), "user,item\nann,secret\n");
    Files.copy(outside, data.resolve("inside.csv"));
    Files.createSymbolicLink(data.resolve("link.csv"), outside);
    try (TestServer server = new TestServer(0, null, data, "")) {
      Function<String, Client.Reply> post =
          file ->
              server.client.post(
                  "/api/v1/runs", "{'audience': {'type': 'table', 'file': '" + file + "'}}");

      assertThat(post.apply("inside.csv").ok().toString()).doesNotContain(folder.toString());
      for (String file : List.of("../outside.csv", outside.toString(), "link.csv", "absent.csv")) {
        post.apply(file).refused(400, "cannot find");
      }
    }
  }

  @Test
  void limitsGive413Or429() throws IOException, InterruptedException {
    try (TestServer server =
        TestServer.with(
            "max-active-runs = 2, max-demands = 3, max-viewers = 1, max-body-size = 2k")) {
      Client api = server.client;
      String run = api.start(OPEN);
      List<String> four =
          IntStream.range(0, 4).mapToObj(n -> RoutesTest.demand("d" + n, "")).toList();

      assertThat(
              statusLine(
                  server,
                  "POST /api/v1/runs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999999999"))
          .contains("413");
      String large = " ".repeat(30 << 20);
      assertThat(
              statusLine(
                  server,
                  "POST /api/v1/runs HTTP/1.1\r\nHost: localhost\r\nContent-Length: "
                      + (large.length() + 4)
                      + "\r\n\r\n"
                      + large))
          .as("for a client that reads only once it has sent all")
          .contains("413");
      api.post("/api/v1/runs", "[".repeat(100)).refused(413, "nested");
      api.post("/api/v1/runs", "{'demands': " + four + "}").refused(413, "takes 3 demands");
      api.post("/api/v1/runs", "{'audience': {'type': 'tastes', 'size': 1, 'items': 9e6}}")
          .refused(413, "audience.items");
      Client.Reply full = api.post(run + "/demands", four.toString());
      full.refused(429, "3 demands at once");
      assertThat(full.headers().firstValue("Retry-After")).isPresent();
      try (Viewer only = api.watch(run, "")) {
        only.next();
        assertHandshakeGets(429, () -> api.watch(run, ""));
      }
      api.start(OPEN);
      api.post("/api/v1/runs", OPEN).refused(429, "2 runs are under way");
      api.post(run + "/finish", "").ok();
      api.start(OPEN);
    }
  }

  @Test
  void aBodyInChunksThatIsNeverEndedStillGetsItsRefusal() throws IOException {
    try (TestServer server = TestServer.with("max-body-size = 2k")) {
      String head =
          "POST "
              + server.client.start(OPEN)
              + "/demands HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n";
      String chunks = ("\r\n100000\r\n" + "x".repeat(1 << 20)).repeat(20) + "\r\n2\r\nx\n";

      assertThat(statusLine(server, head + chunks + "\r\n1\r\nx", "")).contains("413");
      assertThat(statusLine(server, head + "Content-Type: application/x-ndjson\r\n" + chunks, ""))
          .contains("413");
      assertThat(
              statusLine(server, head + "Content-Type: application/x-ndjson\r\n\r\n2\r\nx\n", ""))
          .contains("400");
    }
  }

  @Test
  void aRunWithAFullHistoryKeepsExactTotalsAndTheLatestSteps() {
    try (TestServer server = TestServer.with("demands-kept = 2, steps-kept = 10")) {
      Client api = server.client;
      String run = api.start(OPEN);
      for (String id : List.of("a", "b", "c", "a")) {
        assertThat(
                api.post(run + "/demands", RoutesTest.demand(id, "")).ok().get("accepted").asInt())
            .isEqualTo(1);
        api.post(run + "/step", "{'count': 3000}").ok();
      }
      api.post(run + "/finish", "").ok();

      JsonNode result = api.get(run + "/result").ok();
      assertThat(result.get("utility").asDouble()).isEqualTo(4);
      assertThat(result.get("sequenceFrom").asInt() + result.get("sequence").size())
          .isEqualTo(9002);
      assertThat(result.get("sequence").get(9000 - result.get("sequenceFrom").asInt()).asText())
          .isEqualTo("a");
      assertThat(result.get("sequenceFrom").asInt()).isPositive();
      api.get(run + "/scenario").refused(410, "outgrown");
    }
  }

  @Test
  void aRunThatOutgrowsItsMemoryFailsAlone() {
    try (TestServer server = TestServer.with("max-run-heap-share = 0.001")) {
      Client api = server.client;
      String small = api.start(OPEN);
      String large =
          api.start(
              "{'policy': 'random', 'demands': ["
                  + RoutesTest.demand("d", "").replace("2", "40000000")
                  + "]}");

      assertThat(api.await(large, status -> !status.get("error").isNull()).get("error").asText())
          .contains("share of the server's memory");
      api.post(large + "/step", "").refused(409, "has failed");
      assertThat(api.post(small + "/step", "").ok().get("picks")).hasSize(1);
    }
  }
}
