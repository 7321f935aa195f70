package dev.setlist.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.setlist.testing.Client;
import dev.setlist.testing.Databases;
import dev.setlist.testing.EarlierRelease;
import dev.setlist.testing.Output;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens stores that earlier releases wrote. The fixture files never change. The file
 * store-format-N-finished.json holds the results that the writing release got by finishing each
 * run.
 */
class FixtureTest {
  @TempDir Path folder;

  static IntStream formats() {
    return IntStream.rangeClosed(1, StoreVersion.CURRENT);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void everyRunResumesAndFinishesAsInTheReleaseThatStoredIt(int format) throws IOException {
    check(fixture(format), unpack(fixture(format)));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void theSameRowsInPostgresMigrateAndResume(int format) throws IOException, SQLException {
    String url = Databases.create();
    Backend backend = new PostgresBackend(url, Databases.ENVIRONMENT, false, 10);
    StoreVersion.migrate(backend, format);
    try (Connection from =
            DriverManager.getConnection("jdbc:sqlite:" + unpack(fixture(format)) + "/setlist.db");
        Connection to = backend.source().getConnection()) {
      String tables =
          "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('format_history',"
              + " 'pulse') ORDER BY name <> 'runs'";
      for (String table : Sql.query(from, tables, row -> row.getString(1))) {
        for (Object[] row : Sql.query(from, "SELECT * FROM " + table, FixtureTest::cells)) {
          Sql.update(
              to, "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(row.length - 1) + ")", row);
        }
      }
    }

    check(fixture(format), url);
  }

  @Test
  void theWriterOfFixturesStillWorks(@TempDir Path scratch) throws IOException {
    FixtureWriter.write(scratch.resolve("store"), scratch.resolve("fixture"));

    check(scratch.resolve("fixture"), unpack(scratch.resolve("fixture")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"folder", "postgres"})
  @Timeout(180)
  void thePreviousReleaseRefusesAMigratedStore(String kind) throws IOException {
    int format = StoreVersion.CURRENT - 1;
    String location = kind.equals("folder") ? unpack(fixture(format)) : Databases.create();
    Store.open(location, Databases.ENVIRONMENT, false).close();

    ProcessBuilder previous =
        EarlierRelease.command(format, "serve", "--port", "0", "--store", location);
    previous.environment().putAll(Databases.ENVIRONMENT);
    Output refusal = Output.of(previous);

    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.err())
        .contains(
            "has format " + StoreVersion.CURRENT + ", from a newer release", "Upgrade Setlist");
    Store.open(location, Databases.ENVIRONMENT, false).close();
  }

  private static Object[] cells(ResultSet row) throws SQLException {
    Object[] cells = new Object[row.getMetaData().getColumnCount()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = row.getObject(i + 1);
    }
    return cells;
  }

  private static Path fixture(int format) {
    return Path.of("src/test/resources/store-format-" + format);
  }

  /** Returns the location of a store with the fixture's database. */
  private String unpack(Path fixture) throws IOException {
    try (InputStream packed =
        new GZIPInputStream(Files.newInputStream(fixture.resolve("setlist.db.gz")))) {
      Files.copy(packed, folder.resolve("setlist.db"));
    }
    return folder.toString();
  }

  /** Format 1 has no jobs. */
  private static void expectJobs(Path file, Client api) throws IOException {
    if (Files.exists(file)) {
      JsonNode replies = new ObjectMapper().readTree(file.toFile());
      assertThat(replies).isNotEmpty();
      replies.forEachEntry(
          (path, reply) -> {
            expectFields(api.get(path).ok(), reply);
            if (!path.contains("report")) {
              assertThat(api.get(path + "/report").body())
                  .contains(reply.at("/report/subtitle").asText());
            }
          });
    }
  }

  private static void check(Path fixture, String location) throws IOException {
    JsonNode stored = new ObjectMapper().readTree(fixture.resolve("runs.json").toFile());
    JsonNode finalResults =
        new ObjectMapper().readTree(Path.of(fixture + "-finished.json").toFile());
    try (TestServer server =
        new TestServer(0, null, null, "", Store.open(location, Databases.ENVIRONMENT, false))) {
      repeatKeyedRequests(fixture.resolve("keys.json"), server.client);
      expectJobs(fixture.resolve("jobs.json"), server.client);
      JsonNode listed = server.client.get("/api/v1/runs").ok();
      assertThat(listed).hasSameSizeAs(stored).isNotEmpty();
      for (int i = 0; i < stored.size(); i++) {
        expectFields(listed.get(i), stored.get(i).get("status"));
        String run = "/api/v1/runs/" + listed.get(i).get("id").asText();
        stored
            .get(i)
            .get("results")
            .forEachEntry(
                (policy, result) ->
                    expectFields(server.client.get(run + "/result?policy=" + policy).ok(), result));

        JsonNode finished = server.client.post(run + "/finish", "").ok();
        assertThat(finished.get("state").asText()).isEqualTo("finished");
        assertThat(finished.get("utility").asDouble())
            .isGreaterThanOrEqualTo(listed.get(i).get("utility").asDouble());
        JsonNode expected = finalResults.get(finished.get("id").asText());
        assertThat(expected.fieldNames())
            .toIterable()
            .containsExactlyElementsOf(finished.get("racers").findValuesAsText("policy"));
        expected.forEachEntry(
            (policy, result) -> {
              JsonNode actual = server.client.get(run + "/result?policy=" + policy).ok();
              assertThat(actual.get("utility"))
                  .as("%s of %s", policy, run)
                  .isEqualTo(result.get("utility"));
              assertThat(sha256(actual.get("sequence").toString()))
                  .as("%s of %s", policy, run)
                  .isEqualTo(result.get("sequenceSha256").asText());
            });
      }
    }
  }

  private static void repeatKeyedRequests(Path requests, Client api) throws IOException {
    // Format 1 has no keys.
    if (Files.exists(requests)) {
      for (JsonNode first : new ObjectMapper().readTree(requests.toFile())) {
        String bare = first.get("key").asText();
        for (String key : List.of(bare, '"' + bare + '"')) {
          JsonNode reply =
              api.post(
                      first.get("path").asText(),
                      first.get("body").asText(),
                      "Idempotency-Key",
                      key)
                  .ok();
          assertThat(sha256(reply.toString()))
              .as("%s", first)
              .isEqualTo(first.get("replySha256").asText());
        }
      }
    }
  }

  static String sha256(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** Later releases may add fields at any depth. */
  private static void expectFields(JsonNode actual, JsonNode expected) {
    assertThat(withFieldsOf(expected, actual)).isEqualTo(expected);
  }

  private static JsonNode withFieldsOf(JsonNode pattern, JsonNode value) {
    if (pattern.isObject() && value instanceof ObjectNode object) {
      ObjectNode kept = object.objectNode();
      pattern.forEachEntry((field, part) -> kept.set(field, withFieldsOf(part, value.path(field))));
      return kept;
    }
    if (pattern.isArray() && value instanceof ArrayNode array) {
      ArrayNode kept = array.arrayNode();
      for (int i = 0; i < array.size(); i++) {
        kept.add(withFieldsOf(pattern.path(i), array.get(i)));
      }
      return kept;
    }
    return value;
  }
}
