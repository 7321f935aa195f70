package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.setlist.testing.Output;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadCommandTest {
  @TempDir Path folder;

  private static Output load(String arguments, String... more) {
    return Cli.run(
        Stream.concat(Stream.of(("load --warm-up 0 " + arguments).split(" ", -1)), Stream.of(more))
            .toArray(String[]::new));
  }

  private static JsonNode report(Output output, int status) {
    assertThat(output.status()).as(output.err()).isEqualTo(status);
    assertThat(output.err()).doesNotContain("Exception");
    JsonNode report = new Output(0, output.out(), "").json();
    assertThat(
            Stream.of("accepted", "rejected", "failed", "unsent")
                .mapToLong(outcome -> report.get(outcome).asLong())
                .sum())
        .isEqualTo(report.get("planned").asLong());
    return report;
  }

  @Test
  void theServerCountsEveryArrivalOfBothFeeds() throws IOException {
    try (TestServer server = new TestServer(0, "secret", null, "")) {
      Path page = folder.resolve("report.html");
      Output output =
          Cli.run(
              "load",
              "--demands",
              "400/s",
              "--items",
              "2k/s",
              "--duration",
              "1s",
              "--warm-up",
              "200ms",
              "--viewers",
              "3",
              "--batch",
              "7",
              "--threshold",
              "errors<=0%",
              "--url",
              server.server.url(),
              "--token",
              "secret",
              "--report",
              page.toString(),
              "--json");
      JsonNode report = report(output, 0);
      assertThat(report.get("accepted").asInt()).isEqualTo(2400);
      assertThat(report.at("/viewers/connected").asInt()).isEqualTo(3);
      assertThat(report.at("/feeds/demands/utilityPerDemand").asDouble()).isBetween(1e-3, 1.0);
      assertThat(report.at("/feeds/demands/stepLatencyMs/count").asInt()).isPositive();
      JsonNode runs =
          server.client.send("GET", "/api/v1/runs", "", "Authorization", "Bearer secret").ok();
      assertThat(runs.findValuesAsText("arrivals")).containsExactly("400", "2000");
      assertThat(runs.findValuesAsText("state")).containsOnly("finished");
      assertThat(page).content(UTF_8).contains("Latency distribution");
    }
  }

  @Test
  void aMissedThresholdExitsWithThree() {
    Output output =
        load("--demands 50/s --duration 200ms --threshold p50<0ms --threshold rate>0/s");
    assertThat(output.status()).isEqualTo(3);
    assertThat(output.out())
        .containsPattern("p50<0ms .* missed")
        .containsPattern("rate>0/s .* passed")
        .contains("Failed. Missed p50<0ms");
  }

  @Test
  void rejectionsAreCountedAndNothingAcceptedIsLost() {
    try (TestServer server = TestServer.with("max-demands = 100")) {
      Path plan = folder.resolve("plan.yaml");
      Files.writeString(
          plan,
          "clock: manual\ndemands:\n  scenario: {audience: {type: tastes, size: 9, items: 50}}");
      JsonNode report =
          report(
              load(
                  "--demands 300/s --duration 1s --batch 1 --json --url " + server.server.url(),
                  plan.toString()),
              0);
      assertThat(report.get("rejected").asInt()).isEqualTo(200);
      assertThat(report.at("/feeds/demands/serverAccepted").asInt()).isEqualTo(100);
      assertThat(report.get("notes").toString()).contains("HTTP 429");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Test
  void aSearchFindsTheRateAtWhichRejectionsBegin() throws IOException {
    try (TestServer server = TestServer.with("max-demands = 100")) {
      Path plan = folder.resolve("plan.yaml");
      Files.writeString(
          plan,
          "clock: manual\ndemands:\n  scenario: {audience: {type: tastes, size: 9, items: 50}}");
      JsonNode report =
          report(
              load(
                  "--find-max --demands 700/s --duration 100ms --threshold p99<1m --json --url "
                      + server.server.url(),
                  plan.toString()),
              0);
      assertThat(report.get("maxRate").asDouble()).isBetween(950.0, 1005.0);
      assertThat(server.client.get("/api/v1/runs").ok()).isEmpty();
    }
  }

  @Test
  void anUnreachableServerIsReported() {
    String url;
    try (TestServer server = TestServer.with("")) {
      url = server.server.url();
    }
    Output output = load("--demands 100/s --duration 1h --json --url " + url);
    assertThat(report(output, 2).get("unsent").asInt()).isEqualTo(360_000);
    assertThat(output.err())
        .contains(
            "No run could be started at "
                + url.replaceFirst("/$", "")
                + ": the connection was refused");
  }

  @Test
  void aServerThatStopsDuringTheTestIsReported() {
    CompletableFuture<Output> loading;
    try (TestServer server = TestServer.with("")) {
      loading =
          CompletableFuture.supplyAsync(
              () -> load("--demands 200/s --duration 1h --json --url " + server.server.url()));
      server.client.await("/api/v1/runs", runs -> runs.at("/0/arrivals").asInt() > 20);
    }
    JsonNode report = report(loading.join(), 3);
    assertThat(report.get("planned").asInt()).isEqualTo(720_000);
    assertThat(List.of(report.get("accepted").asInt(), report.get("failed").asInt()))
        .allMatch(count -> count > 0);
    assertThat(report.get("problem").asText()).contains("failed during the test");
  }

  @Test
  void aServerThatLosesArrivalsFailsTheTest() throws IOException {
    HttpServer undercountingServer =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    undercountingServer.createContext(
        "/",
        exchange -> {
          exchange.getRequestBody().readAllBytes();
          byte[] status = "{\"id\": \"r\", \"arrivals\": 9}".getBytes(UTF_8);
          exchange.sendResponseHeaders(200, status.length);
          exchange.getResponseBody().write(status);
          exchange.close();
        });
    undercountingServer.start();
    try {
      Output output =
          load(
              "--demands 100/s --duration 100ms --url http://127.0.0.1:"
                  + undercountingServer.getAddress().getPort());
      assertThat(output.status()).isEqualTo(3);
      assertThat(output.out()).contains("acknowledged 10 demands, but counts 9");
    } finally {
      undercountingServer.stop(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--threshold p99<100| --threshold: p99: must be a time",
        "--threshold p99| must be like 'p99<100ms'",
        "--threshold p999<1s| did you mean \"p99",
        "--threshold erors<1%| did you mean \"errors\"",
        "--threshold errors<1| must be a share",
        "--threshold p99>1s| has the comparison reversed",
        "--threshold errors<0%| write errors<=0%",
        "--policy loop-top-5| --policy: loop-top-5 needs the audience",
        "--find-max --threshold rate>5/s| sets the rate itself",
        "--demands -5/s| --demands: must be a rate",
        "--duration 25h| --duration: may be 24h at most",
        "--batch 0| --batch: must be a whole number from 1",
        "--scenario news| must be function-arriving",
        "--policy gredy| did you mean \"greedy\"",
        "spyke| did you mean \"spike\""
      })
  void badUsageIsRefusedBeforeAnythingIsSent(String arguments, String cause) {
    Output output = load(arguments);
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains(cause);
    assertThat(output.out()).isEmpty();
  }
}
