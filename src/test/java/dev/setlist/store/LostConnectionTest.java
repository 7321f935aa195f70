package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.testing.DatabaseProxy;
import dev.setlist.testing.Databases;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests a PostgreSQL store whose connection fails without notice. */
class LostConnectionTest {
  private static Store open(String url) {
    return new Store(new PostgresBackend(url, Databases.ENVIRONMENT, false, 4));
  }

  private static RunInput input() {
    return new RunInput(1, PostedScenario.Form.JSON, new byte[1], List.of(), Map.of(), Map.of());
  }

  /** The large write does not fit the sockets' buffers, so it blocks before any read. */
  @ParameterizedTest
  @ValueSource(ints = {1, 16 << 20})
  void aServerEndsItsOwnOrphanedSession(int bytes) throws IOException {
    try (DatabaseProxy proxy = new DatabaseProxy(Databases.create());
        Database database =
            new Database(new PostgresBackend(proxy.url(), Databases.ENVIRONMENT, false, 4))) {
      CompletableFuture<?> lost =
          database.write(
              connection -> {
                proxy.silence();
                return Sql.query(
                    connection, "SELECT length(?)", row -> true, (Object) new byte[bytes]);
              });
      assertThatThrownBy(lost::join).hasCauseInstanceOf(Refusal.class);

      database.write(connection -> Sql.update(connection, "UPDATE pulse SET heard = now()")).join();
      assertThat(database.error()).isEmpty();
    }
  }

  @Test
  void aNewServerReplacesASilentOneWhichThenCannotWrite() throws IOException {
    String url = Databases.create();
    try (DatabaseProxy proxy = new DatabaseProxy(url);
        Store old = new Store(new PostgresBackend(proxy.url(), Databases.ENVIRONMENT, false, 60))) {
      RunJournal stale = old.create("r", input(), null).join();
      proxy.silence();
      try (Store next = open(url)) {
        next.claim("r", "").join();
        proxy.cut();
        while (!String.valueOf(old.error()).contains("in use by another server")) {
          old.probe().exceptionally(refused -> null).join();
        }
      }
      assertThatThrownBy(() -> stale.append(List.of(new Entry.Leaving("stale"))).join())
          .hasMessageContaining("has left this server");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRefusedStartLeavesNoRun(boolean keyed) throws IOException {
    String url = Databases.create();
    String scenario =
        "{'demands': [{'id': 'd', 'budget': 1, 'utility': {'type': 'likes', 'items': ['a']}}]}";
    String[] headers = keyed ? new String[] {"Idempotency-Key", "k"} : new String[0];
    try (DatabaseProxy proxy = new DatabaseProxy(url);
        TestServer server = new TestServer(0, null, null, "", open(proxy.url()))) {
      proxy.loseReplyToCommitOf("INSERT INTO origins");
      server
          .client
          .post("/api/v1/runs", scenario, headers)
          .refused(503, "the store cannot be used");

      server.client.sendWithRetries("GET", "/healthz", "").ok();
      assertThat(server.client.get("/api/v1/runs").ok()).isEmpty();
      assertThat(Databases.execute(url, "SELECT count(*) FROM setlist.runs")).isEqualTo("0");
      server.client.post("/api/v1/runs", scenario, headers).ok();
    }
  }

  @Test
  void aRunThatIsDiscardedDuringAnOutageIsDeletedAfterIt() {
    String url = Databases.create();
    try (Store store = open(url)) {
      store.create("kept", input(), null).join();
      store.create("discarded", input(), null).join();
      Databases.setReachable(url, false);
      store.discard("discarded").join();
      Databases.setReachable(url, true);

      assertThat(store.listUnfinished().join())
          .extracting(Store.Listing::id)
          .containsExactly("kept");
    }
  }
}
