package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.store.RunInput;
import dev.setlist.store.Store;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that are uploaded once, and then read by name. */
class UploadRoutesTest {
  private static final String UPLOADS = "/api/v1/uploads";
  private static final String PLAYS = "user,item\nann,blue\nbo,gold\n";
  private static final String SCENARIO =
      "{'clock': 'manual', 'audience': {'type': 'table', 'file': 'plays.csv'}}";

  private static String upload(Client api, String name, String text) {
    return api.post(UPLOADS + "?name=" + name, text).ok().get("id").asText();
  }

  @Test
  void aStoredRunKeepsTheUploadsThatItReads(@TempDir Path folder) {
    String run;
    String before;
    try (TestServer server = stored(folder)) {
      String id = upload(server.client, "plays.csv", PLAYS);
      run =
          "/api/v1/runs/"
              + server.client.post("/api/v1/runs?upload=" + id, SCENARIO).ok().get("id").asText();
      server.client.post(run + "/step", "{'count': 4}").ok();
      before = server.client.get(run + "/scenario").body();
    }
    try (TestServer server = stored(folder)) {
      assertThat(server.client.get(UPLOADS).ok().get("uploads")).isEmpty();
      assertThat(server.client.get(run + "/scenario").body()).isEqualTo(before).contains("gold");
      assertThat(server.client.post(run + "/finish", "").ok().get("state").asText())
          .isEqualTo("finished");
    }
  }

  private static TestServer stored(Path folder) {
    return new TestServer(0, null, null, "", Store.open(folder.toString(), Map.of(), false));
  }

  @Test
  void aRunStoresNoUploadThatItDoesNotRead() {
    byte[] plays = PLAYS.getBytes(StandardCharsets.UTF_8);
    PreparedRun run =
        PreparedRun.read(
            new RunInput(
                0,
                PostedScenario.Form.YAML,
                SCENARIO.getBytes(StandardCharsets.UTF_8),
                List.of(),
                Map.of(),
                Map.of()),
            null,
            Map.of("plays.csv", plays, "other.csv", plays),
            10,
            LoadListener.SILENT);

    assertThat(run.input().dataFiles()).containsOnlyKeys("plays.csv");
  }

  @Test
  void onlyTheUploadsThatARequestNamesCanBeRead() {
    try (TestServer server = TestServer.with("")) {
      Client api = server.client;
      String id = upload(api, "plays.csv", PLAYS);
      String twin = upload(api, "plays.csv", PLAYS);

      api.post("/api/v1/runs", SCENARIO).refused(400, "cannot find plays.csv");
      api.post("/api/v1/runs?upload=" + id + "&upload=" + twin, SCENARIO)
          .refused(400, "two files are named");
      assertThat(api.post("/api/v1/inspect?upload=" + id, "").ok().at("/counts/users").asInt())
          .isEqualTo(2);
      api.post("/api/v1/inspect?upload=" + id, PLAYS).refused(400, "not both");
      api.post("/api/v1/compare?upload=" + id, "{'seeds': 1, 'scenario': " + SCENARIO + "}").ok();
      api.send("DELETE", UPLOADS + "/" + id, "");
      api.post("/api/v1/runs?upload=" + id, SCENARIO).refused(410, "upload the file again");
    }
  }

  @Test
  void theLimitsRefuseALargeFileAndDropTheOneUsedLongestAgo() {
    try (TestServer server = TestServer.with("max-uploads-size = 60")) {
      Client api = server.client;
      String first = upload(api, "a.csv", PLAYS);
      upload(api, "b.csv", PLAYS);
      api.post("/api/v1/inspect?upload=" + first, "").ok();
      upload(api, "c.csv", PLAYS);

      api.post(UPLOADS + "?name=d.csv", PLAYS.repeat(3))
          .refused(413, "d.csv: an upload may have 60 bytes");
      api.post(UPLOADS + "?name=../d.csv", PLAYS).refused(400, "without its folder");
      api.post(UPLOADS, PLAYS).refused(400, "name: must be");
      assertThat(api.get(UPLOADS).ok().findValuesAsText("name")).containsExactly("a.csv", "c.csv");
    }
  }

  @Test
  void theNumberOfUploadsIsLimited() {
    Uploads uploads = new Uploads(1000);
    IntStream.rangeClosed(0, Uploads.MAX_FILES).forEach(i -> uploads.add("f" + i, new byte[0]));

    assertThat(uploads.all())
        .hasSize(Uploads.MAX_FILES)
        .noneMatch(each -> each.name().equals("f0"));
  }

  @Test
  void aTableWithOneRowForEachIdIsACatalogAndAnyTableCanBeReadAsOne() {
    try (TestServer server = TestServer.with("")) {
      String tracks =
          "id,title,artist,genre,length\n"
              + IntStream.range(0, 300)
                  .mapToObj(i -> i + ",Song " + i % 70 + ",Band " + i % 59 + ",Pop,3:10\n")
                  .collect(Collectors.joining());

      assertThat(server.client.post("/api/v1/inspect", tracks).ok().get("kind").asText())
          .isEqualTo("catalog");
      assertThat(
              server
                  .client
                  .post("/api/v1/inspect?set=catalog=%7B%7D", PLAYS)
                  .ok()
                  .get("kind")
                  .asText())
          .isEqualTo("catalog");
      server.client.post("/api/v1/inspect?set=catalog=x", PLAYS).refused(400, "must be an object");
    }
  }
}
