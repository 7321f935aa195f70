package dev.setlist.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.TestServer;
import dev.setlist.utility.Scores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
  private static final String OPEN = "{'open': true, 'clock': 'manual'}";

  @TempDir Path folder;

  private String location(String kind) {
    return kind.equals("folder") ? folder.resolve("a store?#%").toString() : Databases.create();
  }

  private static String sql(String location, String statement) {
    return location.startsWith("jdbc:")
        ? Databases.execute(location + "&currentSchema=setlist", statement)
        : Databases.execute("jdbc:sqlite:" + Path.of(location, "setlist.db").toUri(), statement);
  }

  private static Store open(String location) {
    return Store.open(location, Databases.ENVIRONMENT, false);
  }

  private static TestServer serve(String location, Path data, String settings) {
    return new TestServer(0, null, data, settings, open(location));
  }

  private static String demands(int from, int count) {
    return IntStream.range(from, from + count)
        .mapToObj(
            n ->
                "{'id': 'd"
                    + n
                    + "', 'budget': 2, 'utility': {'type': 'likes', 'items': ['i"
                    + n % 50
                    + "']}}")
        .toList()
        .toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void aSecondServerAndANewerFormatAreRefused(String kind) {
    String location = location(kind);
    try (Store first = open(location)) {
      assertThatThrownBy(() -> open(location))
          .hasMessageContaining(first.name() + " is in use by another server");
    }
    sql(location, "UPDATE format_history SET version = '99' WHERE version = '1'");
    assertThatThrownBy(() -> open(location))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format 99, from a newer release");
  }

  @Test
  void everyTableCanBePublishedForReplication() {
    String location = Databases.create();
    try (Store store = open(location)) {
      sql(location, "CREATE PUBLICATION everything FOR ALL TABLES");
      store.heartbeat().write().join();

      assertThat(store.heartbeat().isRecent().join()).isTrue();
      assertThat(
              sql(
                  location,
                  "SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'setlist'"
                      + " AND (schemaname || '.' || tablename)::regclass NOT IN (SELECT indrelid"
                      + " FROM pg_index WHERE indisprimary)"))
          .isNull();
    }
  }

  @Test
  void aWrongPasswordIsRefusedAndNotRepeated() {
    assertThatThrownBy(() -> open(Databases.create() + "&password=hunter2"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("password authentication failed")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void aReplacedOwnerCannotWrite(String kind) {
    try (Store store = open(location(kind))) {
      RunJournal old =
          store
              .create(
                  "r",
                  new RunInput(
                      1, PostedScenario.Form.JSON, new byte[1], List.of(), Map.of(), Map.of()),
                  null)
              .join();
      old.append(List.of(new Entry.Leaving("first"))).join();
      RunJournal current = store.claim("r", "elsewhere").join().orElseThrow().journal();

      assertThatThrownBy(() -> old.append(List.of(new Entry.Leaving("stale"))).join())
          .hasCauseInstanceOf(Refusal.class);
      current.append(List.of(new Entry.Leaving("second"))).join();
      assertThat(store.claim("r", "").join().orElseThrow().past(position -> {}))
          .containsExactly(new Entry.Leaving("first"), new Entry.Leaving("second"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  void storedRowsStayBoundedAndAreDeletedWithTheRun(String kind) {
    String location = location(kind);
    String bytes = "SELECT COALESCE(SUM(LENGTH(body)), 0) FROM journal";
    try (TestServer server = serve(location, null, "checkpoint-every = 500, demands-kept = 200")) {
      String run = server.client.start(OPEN);
      long posted = 0;
      for (int batch = 0; batch < 200; batch++) {
        posted += demands(100 * batch, 100).length();
        server.client.post(run + "/demands", demands(100 * batch, 100)).ok();
        server.client.post(run + "/step", "").ok();
      }
      assertThat(Long.parseLong(sql(location, bytes))).isBetween(1L, posted / 5);
      server.client.send("DELETE", run, "");
      assertThat(sql(location, bytes)).isEqualTo("0");
    }
    try (TestServer server = serve(location, null, "")) {
      assertThat(server.client.get("/api/v1/runs").ok()).isEmpty();
    }
  }

  @Test
  void aLostDatabaseGives503UntilItIsBack() {
    String location = Databases.create();
    try (TestServer server = serve(location, null, "")) {
      Client api = server.client;
      String run = api.start(OPEN);
      api.post(run + "/demands", demands(0, 3)).ok();

      Databases.setReachable(location, false);
      Client.Reply refused = api.post(run + "/demands", demands(3, 4));
      refused.refused(503, "the store cannot be used");
      assertThat(refused.headers().firstValue("Retry-After")).isPresent();
      api.post("/api/v1/runs", OPEN).refused(503, "the store cannot be used");
      api.get("/healthz").refused(503, "the store cannot be used");
      api.get("/api/v1/runs").refused(503, "the store cannot be used");

      Databases.setReachable(location, true);
      assertThat(api.sendWithRetries("GET", run, "").ok().get("arrivals").asInt()).isEqualTo(3);
      assertThat(api.post(run + "/demands", demands(3, 4)).ok().get("accepted").asInt())
          .isEqualTo(4);
      api.get("/healthz").ok();
    }
  }

  @Test
  void aSmallDataFileIsKeptAndALargeOneMustNotChange() throws IOException {
    String location = location("folder");
    String rows = "user,item\nann,a\nbo,b\n";
    String padding = (" ".repeat(999) + "\n").repeat(9000);
    Path small = Files.writeString(folder.resolve("small.csv"), rows);
    Path large = Files.writeString(folder.resolve("large.csv"), rows + padding);
    List<String> runs;
    try (TestServer server = serve(location, folder, "")) {
      runs =
          Stream.of("small", "large")
              .map(
                  name ->
                      server.client.start(
                          "{'clock': 'manual', 'audience': {'type': 'table', 'file': '"
                              + name
                              + ".csv'}}"))
              .toList();
      runs.forEach(run -> server.client.post(run + "/step", "").ok());
    }
    Files.delete(small);
    Files.writeString(large, rows.replace(",a", ",z") + padding);
    try (TestServer server = serve(location, folder, "")) {
      assertThat(server.client.post(runs.get(0) + "/finish", "").ok().get("arrivals").asInt())
          .isEqualTo(2);
      server.client.get(runs.get(1)).refused(409, "large.csv has changed");
    }
    Files.writeString(large, rows + padding);
    try (TestServer server = serve(location, folder, "")) {
      assertThat(server.client.get(runs.get(1)).ok().get("step").asInt()).isEqualTo(1);
    }
  }

  @Test
  void aRunThatDoesNotFitWaitsForALargerServer() {
    String location = location("folder");
    String run;
    try (TestServer server = serve(location, null, "")) {
      run = server.client.start(OPEN);
      server.client.post(run + "/demands", demands(0, 500)).ok();
    }
    try (TestServer server = serve(location, null, "max-run-heap-share = 0.000001")) {
      server.client.get(run).refused(409, "JAVA_OPTS=-Xmx");
    }
    try (TestServer server = serve(location, null, "")) {
      assertThat(server.client.post(run + "/finish", "").ok().get("state").asText())
          .isEqualTo("finished");
    }
  }

  @Test
  void anyAcceptedTextIsReadBack() {
    Demand odd = Demand.of("\ud800\0", 1, new Scores(Map.of("\0\ud83c\udfb5", 1.0)));
    Entry[] read =
        Codec.read(Codec.pack(new Entry[] {new Entry.Demands(List.of(odd))}), Entry[].class);
    assertThat(((Entry.Demands) read[0]).demands().get(0))
        .usingRecursiveComparison()
        .isEqualTo(odd);
    byte[] unstorable =
        "demands: [{id: d, budget: 1, utility: {type: scores, scores: {\"\\udc00\": 1}}}]"
            .getBytes(UTF_8);
    assertThatThrownBy(() -> new PostedScenario(unstorable, PostedScenario.Form.YAML, List.of()))
        .hasMessageContaining("half of a surrogate pair");
  }

  @Test
  void aDeletionThatACrashInterruptedIsFinished() {
    String location = location("folder");
    String kept;
    try (TestServer server = serve(location, null, "")) {
      kept = server.client.start(OPEN);
      server.client.post(server.client.start(OPEN) + "/demands", demands(0, 2000)).ok();
    }
    sql(location, "UPDATE runs SET epoch = -1 WHERE id <> '" + kept.replaceFirst(".*/", "") + "'");
    try (TestServer server = serve(location, null, "")) {
      assertThat(server.client.get("/api/v1/runs").ok()).hasSize(1);
      server.client.get(kept).ok();
    }
    assertThat(sql(location, "PRAGMA freelist_count")).isEqualTo("0");
    assertThat(sql(location, "PRAGMA auto_vacuum")).isEqualTo("1");
    assertThat(sql(location, "PRAGMA integrity_check")).isEqualTo("ok");
  }
}
