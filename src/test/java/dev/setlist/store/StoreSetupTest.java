package dev.setlist.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.cli.Cli;
import dev.setlist.testing.Databases;
import dev.setlist.testing.Output;
import dev.setlist.testing.Ports;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests what a store says when its address, password or rights are wrong. */
class StoreSetupTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:postgresql://HOST?user=tester&password=hunter2",
        "jdbc:postgresql://HOST/db;password=hunter2",
        "jdbc:postgresql://HOST/db&password=hunter2",
        "jdbc:postgresql://HOST;password=hunter2/db",
        "jdbc:postgresql://HOST/db/more?password=hunter2",
        "jdbc:postgresql://tester:hunter2@HOST/db",
        "jdbc:postgresql://tester:hunter2?@HOST/db",
        "jdbc:postgresql://127.0.0.1:99999/db?password=hunter2",
        "jdbc:postgresql://HOST/db?user=tester;password=hunter2",
        "jdbc:postgresql://HOST/db?user=tester:hunter2",
        "jdbc:postgresql://HOST/db?sslmode=require?password=hunter2",
        "jdbc:postgresql://HOST/db?password=hunter2%",
        "postgres://tester:hunter2@HOST/db",
        "host=HOST password=hunter2"
      })
  void aMistypedUrlNeverShowsItsPassword(String form) {
    String url = form.replace("HOST", "127.0.0.1:" + Ports.free());
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Handler handler = new StreamHandler(log, new SimpleFormatter());
    Logger.getLogger("").addHandler(handler);
    try {
      assertThatThrownBy(() -> Store.open(url, Map.of(), false))
          .hasMessageStartingWith("--store: must be")
          .hasMessageNotContaining("hunter2")
          .hasNoCause();
      Output misspelled = Cli.run("serve", "--stor", url);
      assertThat(misspelled.err()).contains("--stor");
      if (!form.contains("user=tester:")) {
        assertThat(misspelled.err()).doesNotContain("hunter2");
      }
    } finally {
      Logger.getLogger("").removeHandler(handler);
      handler.close();
    }
    assertThat(log.toString(UTF_8)).doesNotContain("hunter2");
  }

  @Test
  void thePasswordComesFromTheUrlThenTheEnvironmentThenPgpass() throws IOException {
    String url = Databases.create();
    Path pgpass = Files.writeString(folder.resolve("pgpass"), "*:*:*:*:stale\n");
    System.setProperty("org.postgresql.pgpassfile", pgpass.toString());
    try {
      Store.open(url, Databases.ENVIRONMENT, false).close();
      Store.open(url + "&password=open%20sesame", Map.of("PGPASSWORD", "stale"), false).close();
      assertThatThrownBy(() -> Store.open(url, Map.of(), false))
          .hasMessageContaining("password authentication failed");
      Files.writeString(pgpass, "*:*:*:*:open sesame\n");
      Store.open(url, Map.of(), false).close();
    } finally {
      System.clearProperty("org.postgresql.pgpassfile");
    }
  }

  @Test
  void aRoleWithoutCreateIsToldWhatItNeeds() {
    String url = Databases.create();
    Databases.execute(url, "CREATE ROLE guest LOGIN PASSWORD 'open sesame'");
    String guest = url.replace("tester", "guest");
    assertThatThrownBy(() -> Store.open(guest, Databases.ENVIRONMENT, false))
        .hasMessageContainingAll("permission denied for database", "the role needs CREATE");

    Databases.execute(url, "CREATE SCHEMA setlist");
    assertThatThrownBy(() -> Store.open(guest, Databases.ENVIRONMENT, false))
        .hasMessageContainingAll("permission denied for schema", "must own the schema");

    Databases.execute(url, "ALTER SCHEMA setlist OWNER TO guest");
    Store.open(guest, Databases.ENVIRONMENT, false).close();
  }
}
