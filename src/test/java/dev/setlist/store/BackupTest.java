package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Output;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
  @TempDir Path folder;

  private static TestServer serve(Path store) {
    return new TestServer(
        0,
        null,
        null,
        "checkpoint-every = 50, checkpoint-growth = 0.1",
        Store.open(store.toString(), Map.of(), false));
  }

  private static List<String> sequence(Client api, String run) {
    return api.get(run + "/result")
        .ok()
        .get("sequence")
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  @Test
  void aBackupTakenUnderLoadRestoresToAPointOfTheRun() {
    Path store = folder.resolve("a store?#%");
    List<Path> copies =
        IntStream.range(0, 3).mapToObj(n -> folder.resolve("it's copy?" + n)).toList();
    List<Integer> stepsBefore = new ArrayList<>();
    String run;
    List<String> whole;
    try (TestServer server = serve(store)) {
      Client api = server.client;
      run =
          api.start(
              "{'clock': 2000, 'audience': {'type': 'tastes', 'size': 'endless', 'items': 60}}");
      for (Path copy : copies) {
        int from = api.get(run).ok().get("step").asInt();
        stepsBefore.add(
            api.await(run, status -> status.get("step").asInt() > from + 100).get("step").asInt());
        assertThat(
                Cli.run("backup", copy.toString(), "--store", store.toString()).succeeded().out())
            .isEqualTo("Copied 1 run to " + copy + "\n");
      }
      api.post(run + "/pause", "").ok();
      whole = sequence(api, run);
    }
    for (int i = 0; i < copies.size(); i++) {
      String url = SqliteBackend.url(copies.get(i).resolve(SqliteBackend.FILE));
      assertThat(Databases.execute(url, "PRAGMA integrity_check")).isEqualTo("ok");
      assertThat(Databases.execute(url, "PRAGMA auto_vacuum")).isEqualTo("1");

      try (TestServer restored = serve(copies.get(i))) {
        assertThat(restored.client.get(run).ok().get("step").asInt())
            .isGreaterThanOrEqualTo(stepsBefore.get(i));
        restored.client.post(run + "/step", "{'count': " + whole.size() + "}").ok();
        assertThat(sequence(restored.client, run).subList(0, whole.size())).isEqualTo(whole);
      }
    }
  }

  @Test
  void nothingIsOverwrittenOrLeftHalfDone() throws IOException {
    String store = folder.resolve("store").toString();
    String copy = folder.resolve("copy").toString();
    assertRefused("there is no store in", copy, store);
    assertRefused("pg_dump", copy, "jdbc:postgresql://127.0.0.1/db");
    assertThat(folder).isEmptyDirectory();

    Store.open(store, Map.of(), false).close();
    assertRefused("must be a new or empty folder", store, store);
    Cli.run("backup", folder.resolve("stopped").toString(), "--store", store).succeeded();

    Files.writeString(Path.of(store, SqliteBackend.FILE), "damaged ".repeat(1000));
    assertRefused("not a database", copy, store);
    assertThat(Path.of(copy)).isEmptyDirectory();
  }

  private static void assertRefused(String cause, String target, String store) {
    Output output = Cli.run("backup", target, "--store", store);
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains(cause);
  }
}
