package dev.setlist.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.server.json.Json;
import dev.setlist.testing.Packing;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that are posted, to be inspected or run. */
class UploadsTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Charset POLISH = Charset.forName("windows-1250");
  private static final String TABLE = "user,item\nann,Łódź\n";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static JsonNode post(String path, String type, byte[] body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(SERVER.server.url()).resolve(path))
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    return Json.read(
        HttpClient.newHttpClient()
            .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
            .join()
            .body());
  }

  private static String scenarioOf(JsonNode status) {
    assertThat(status.has("id")).as("%s", status).isTrue();
    String run = "/api/v1/runs/" + status.get("id").asText();
    SERVER.client.post(run + "/finish", "").ok();
    return SERVER.client.get(run + "/scenario").body();
  }

  @Test
  void theStatedCharsetIsApplied() throws IOException {
    String polish = "text/csv; charset=windows-1250";

    assertThat(scenarioOf(post("/api/v1/runs", polish, TABLE.getBytes(POLISH)))).contains("Łódź");
    assertThat(scenarioOf(post("/api/v1/runs", polish, Packing.gzip(TABLE.getBytes(POLISH)))))
        .contains("Łódź");
    assertThat(scenarioOf(post("/api/v1/runs", polish, ("\uFEFF" + TABLE).getBytes(UTF_8))))
        .contains("Łódź");
    assertThat(
            scenarioOf(
                post(
                    "/api/v1/runs",
                    "application/yaml; charset=windows-1250",
                    "{items: [Łódź], demands: []}".getBytes(POLISH))))
        .contains("Łódź");
    assertThat(
            post("/api/v1/inspect", polish, TABLE.getBytes(POLISH))
                .at("/firstRows/0/item")
                .asText())
        .isEqualTo("Łódź");
    assertThat(
            post("/api/v1/runs", "text/csv; charset=klingon", TABLE.getBytes(UTF_8))
                .get("detail")
                .asText())
        .contains("unknown charset");
  }

  @Test
  void linesOfDemandsMayHaveACharsetToo() {
    JsonNode status =
        post(
            "/api/v1/runs",
            "application/json",
            "{\"open\": true, \"clock\": \"manual\"}".getBytes(UTF_8));

    post(
        "/api/v1/runs/" + status.get("id").asText() + "/demands",
        "application/x-ndjson; charset=windows-1250",
        "{\"id\": \"Łódź\", \"budget\": 1, \"utility\": {\"type\": \"likes\", \"items\": [\"a\"]}}\n"
            .getBytes(POLISH));

    assertThat(scenarioOf(status)).contains("Łódź");
  }

  @Test
  void anInspectionsSettingsStartItsScenario() throws IOException {
    byte[] zip =
        Packing.zip(
            Map.of(
                "log.csv",
                "IP,Start Time,Seconds Connected\n192.0.2.1,1773446340,300\n".getBytes(UTF_8)));

    JsonNode found = post("/api/v1/inspect?name=log.zip", "application/zip", zip);

    String query =
        found
            .get("settings")
            .valueStream()
            .map(setting -> "set=" + URLEncoder.encode(setting.asText(), UTF_8))
            .collect(Collectors.joining("&"));
    assertThat(scenarioOf(post("/api/v1/runs?" + query, "application/zip", zip)))
        .contains("192.0.2.1#1", "\"leaves\":6");
  }

  @Test
  void anInspectedScenarioReadsNoFileOfTheServer(@TempDir Path folder) throws IOException {
    String scenario =
        "audience: {type: table, file: " + Files.writeString(folder.resolve("t.csv"), TABLE) + "}";

    assertThat(
            SERVER
                .client
                .post("/api/v1/inspect?name=s.yaml", scenario)
                .ok()
                .get("problem")
                .asText())
        .contains("cannot find");
    SERVER
        .client
        .post("/api/v1/inspect?set=audience.file%3Dt.csv", TABLE)
        .refused(400, "unknown field");
  }
}
