package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.engine.Engine;
import dev.setlist.testing.Client;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ReadinessTest {
  @Test
  void onlyAChangeFromAClientWithTheTokenEndsTheWarmUp() {
    CompletableFuture<Void> warm = new CompletableFuture<>();
    ServerOptions options =
        new ServerOptions("127.0.0.1", 0, "secret", null, List.of(), null, warm);
    try (Engine engine = Engine.start();
        Server server = Server.start(engine, options)) {
      Client stranger = new Client(server.url());
      Client owner = new Client(server.url()).withToken("secret");
      CompletableFuture<Client.Reply> health =
          CompletableFuture.supplyAsync(() -> stranger.raw("GET", "/healthz", ""));

      assertThat(stranger.raw("POST", "/api/v1/runs", "{}").status()).isEqualTo(401);
      assertThat(owner.raw("GET", "/api/v1/runs", "").status()).isEqualTo(200);
      assertThat(warm).isNotDone();
      assertThat(health).isNotDone();

      owner.start("{'open': true, 'clock': 'manual'}");
      assertThat(health.join().json().get("status").asText()).isEqualTo("ready");
    }
  }
}
