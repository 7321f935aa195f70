package dev.setlist.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.cli.Cli;
import dev.setlist.testing.Client;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LadderRoutesTest {
  private static final TestServer SERVER = TestServer.with("");
  private static final Client API = SERVER.client;
  private static final String SMALL =
      """
      {'name': 'small', %s 'audience': {'type': 'tastes', 'size': 40, 'items': 30, 'budget': 5,
       'told': %s}}
      """;
  private static final String HIDING = "{'likes': 1, 'history': 40}";

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  private static String finished(String scenario) {
    String run = API.start(scenario);
    API.await(run, status -> status.get("state").asText().equals("finished"));
    return run;
  }

  @Test
  void aRunAndAJobHaveTheLadderAndTheFileOfTheTerminal(@TempDir Path folder) throws IOException {
    String scenario = SMALL.formatted("", HIDING);
    Path file = Files.writeString(folder.resolve("s.json"), scenario.replace('\'', '"'));
    Path m3u = folder.resolve("t.m3u");
    JsonNode expected =
        Cli.run("compare", file.toString(), "--ladder", "only", "--json", "--m3u", m3u.toString())
            .json();
    String run = finished(SMALL.formatted("'race': ['hindsight'],", HIDING));

    JsonNode answer = API.get(run + "/answer?ladder=true").ok();
    assertThat(answer.at("/ladder/rungs")).hasSize(3).isEqualTo(expected.at("/ladder/rungs"));
    assertThat(answer.at("/ladder/today/policy").asText()).isEqualTo("loop-top-20");
    assertThat(answer.get("best").asText()).isEqualTo("greedy");
    assertThat(answer.get("sentence").asText()).doesNotContain("told", "hindsight");
    assertThat(API.get(run + "/answer").ok().get("ladder").isNull()).isTrue();
    assertThat(m3u).hasContent(API.get(run + "/playlist").body());
    assertThat(API.get(run + "/report?ladder=true").body()).contains("If you play this file");

    String job =
        "/api/v1/compare/jobs/"
            + API.post("/api/v1/compare", "{'ladder': 'only', 'scenario': " + scenario + "}")
                .json()
                .get("id")
                .asText();
    API.await(job, state -> state.get("state").asText().equals("ended"));
    assertThat(m3u).hasContent(API.get(job + "/report?format=m3u").body());
    assertThat(API.get(job + "/report").body()).contains("If you play this file");
  }

  @Test
  void thereIsNoFileBeforeTheEndOrWhereNothingIsHidden() {
    String open = API.start(SMALL.formatted("'clock': 'manual',", HIDING));
    String allTold = finished(SMALL.formatted("", "'everything'"));

    assertThat(API.get(open + "/answer?ladder=true").status()).isEqualTo(409);
    assertThat(API.get(allTold + "/answer?ladder=true").ok().at("/ladder/rungs")).isEmpty();
    assertThat(API.get(allTold + "/playlist").status()).isEqualTo(409);
    assertThat(API.get(allTold + "/playlist").body()).contains("audience.told");
    assertThat(API.get(allTold + "/result?format=m3u").body()).contains("replay of one audience");
  }
}
