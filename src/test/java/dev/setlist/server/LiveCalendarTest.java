package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.store.Store;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Open runs follow a calendar, keep their rules' counts through a restart, and end at a length. */
class LiveCalendarTest {
  private static final String STATION =
      """
      {'open': true, 'clock': 'manual', 'stepSeconds': 600, 'start': '2026-03-28T00:00', 'timeZone': 'Europe/Berlin',
       'items': ['news', {'id': 'a', 'groups': {'g': ['x', 'y']}}, {'id': 'b', 'groups': {'g': 'y'}, 'duration': 2},
                 {'id': 'c', 'groups': {'g': 'z'}}, 'd', 'e'],
       'played': [{'step': -1, 'item': 'a'}], %s
       'constraints': [{'type': 'no-silence'}, {'type': 'quota', 'by': 'g', 'max': 1, 'window': 3}, %s]}
      """;
  private static final String RULES =
      """
      {'type': 'pin', 'item': 'news', 'at': '7am', 'every': '1d', 'late': 0},
      {'type': 'pattern', 'by': 'g', 'groups': ['y', null, null, 'z'], 'when': '1am-5am'},
      {'type': 'minimum', 'by': 'g', 'group': 'x', 'min': 40, 'every': '1d'},
      {'type': 'lock', 'picks': [{'step': 'Sun 9am', 'item': 'b'}]}
      """;

  @TempDir Path folder;

  private TestServer serve() {
    return new TestServer(
        0,
        null,
        null,
        "checkpoint-growth = 0.01, checkpoint-every = 20",
        Store.open(folder.toString(), Map.of(), false));
  }

  private static String start(TestServer server, String more, String rules) {
    return server.client.start(STATION.formatted(more, rules));
  }

  @Test
  void aRunThatIsRestartedEqualsOneThatIsNotAndItsExport() throws IOException {
    String run;
    JsonNode whole;
    try (TestServer server = serve()) {
      String other = start(server, "'length': '3d',", RULES);
      server.client.post(other + "/finish", "{}").ok();
      whole = server.client.get(other + "/result").ok();
      run = start(server, "'length': '3d',", RULES);
      for (int i = 0; i < 20; i++) {
        server.client.post(run + "/step", "{'count': 8}").ok();
      }
      assertThat(server.client.send("DELETE", run + "/items/b", "").status()).isEqualTo(409);
    }
    try (TestServer server = serve()) {
      server.client.post(run + "/step", "{'count': 1000}").ok();
      assertThat(server.client.get(run).ok().get("state").asText()).isEqualTo("finished");
      assertThat(server.client.get(run + "/result").ok().get("sequence"))
          .hasSize(3 * 144 - 6)
          .isEqualTo(whole.get("sequence"));
      Path file =
          Files.writeString(
              folder.resolve("export.json"), server.client.get(run + "/scenario").ok().toString());
      assertThat(Cli.run("run", file.toString(), "--json").json().get("sequence"))
          .isEqualTo(whole.get("sequence"));
    }
  }

  @Test
  void aPlayerGetsTheNewsAtSevenOnTheWallClockAndALockAtItsNextRequest() {
    try (TestServer server = serve()) {
      String run = start(server, "", "{'type': 'cues'}, " + RULES);
      Function<String, String> itemAt =
          time ->
              server
                  .client
                  .post(run + "/next", "{'at': " + Instant.parse(time).getEpochSecond() + "}")
                  .ok()
                  .at("/picks/0/item")
                  .asText();
      assertThat(
              Stream.of(
                      "2026-03-28T05:50:00Z",
                      "2026-03-28T06:00:00Z",
                      "2026-03-29T04:50:00Z",
                      "2026-03-29T05:00:00Z")
                  .map(itemAt)
                  .map("news"::equals))
          .containsExactly(false, true, false, true);
      assertThat(itemAt.apply("2026-03-29T07:20:00Z")).isEqualTo("b");
    }
  }
}
