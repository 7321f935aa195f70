package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.Output;
import dev.setlist.testing.ServerProcess;
import dev.setlist.testing.Viewer;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ServeIT {
  private static ServerProcess warmingUpForAnHour() {
    ProcessBuilder command =
        Output.jar("600m", "serve", "--port", "0", "--no-demo", "--store", "none");
    command.command().add(command.command().indexOf("-jar"), "-Dsetlist.server.warm-up=1h");
    return ServerProcess.of(command);
  }

  @Test
  void theWarmUpHoldsOnlyHealthChecksAndLeavesNoTrace() {
    try (ServerProcess server = warmingUpForAnHour()) {
      Client api = new Client(server.url());
      CompletableFuture<Client.Reply> health =
          CompletableFuture.supplyAsync(() -> api.raw("GET", "/healthz", ""));

      assertThat(api.raw("GET", "/api/v1/policies", "").status()).isEqualTo(200);
      assertThat(health).isNotDone();
      // It ends by itself once it has sent all its demands.
      assertThat(health.join().status()).isEqualTo(200);
      assertThat(api.raw("GET", "/api/v1/runs", "").body()).doesNotContain("\"id\"");
      assertThat(api.raw("GET", "/metrics", "").body())
          .contains("setlist_arrivals_total")
          .doesNotContainPattern("setlist_arrivals_total\\S* [1-9]");
    }
  }

  @Test
  void anEndlessRunFitsASmallHeapAndViewersDoNotDelayShutdown() throws InterruptedException {
    try (ServerProcess server = ServerProcess.start("128m")) {
      Client api = new Client(server.url());
      String run =
          api.start(
              "{'audience': {'type': 'tastes', 'size': 'endless', 'likes': 5, 'budget': 5,"
                  + " 'arrivals': {'type': 'poisson', 'rate': 20}}}");
      Output second =
          Output.of(
              Output.jar(
                  "64m", "serve", "--port", Integer.toString(URI.create(server.url()).getPort())));
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).hasLineCount(1).contains("is in use");
      assertThat(api.raw("GET", "/assets/vendor/uPlot.esm.js", "").status()).isEqualTo(200);

      try (Viewer viewer = api.watch(run, "")) {
        JsonNode frame =
            viewer.until(
                each -> each.get("arrivals").asInt() > 600_000 || !each.get("error").isNull());
        assertThat(frame.get("state").asText()).isEqualTo("running");

        server.process().destroy();
        assertThat(server.process().waitFor()).isEqualTo(143);
      }
    }
  }
}
