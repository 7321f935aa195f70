package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The policy playlist, the M3U of a schedule, and the comparison with a playlist. */
class PlaylistTest {
  private static final String STATION =
      "station --set audience.size=150 --set audience.items=200 --set audience.arrivals.horizon=3h";

  @TempDir Path folder;

  private static Output cli(String arguments) {
    return Cli.run(arguments.split(" ", -1));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<String> sequence(JsonNode result) {
    return result.get("sequence").valueStream().map(JsonNode::asText).toList();
  }

  @Test
  void playsInOrderLoopsAndSkipsWhatIsBarredOrUnknown() throws IOException {
    Path scenario =
        write(
            "s.yaml",
            """
            policy: playlist
            playlist: [a, gone, late, b, b]
            items: [a, {id: b, duration: 2}, {id: late, from: 3}, news]
            constraints: [{type: cooldown, steps: 2}, {type: pin, item: news, at: 4}]
            demands: [{id: d, budget: 9, utility: {type: likes, items: [a]}}]
            """);

    Output output = cli("run " + scenario + " --json");

    assertThat(String.join(" ", sequence(output.json())))
        .isEqualTo("a b null a news late b null a");
    assertThat(output.err()).contains("1 of 5", "\"gone\"");
  }

  @Test
  void needsAList() {
    Output output = cli("run radio --policy playlist");

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("--playlist FILE");
  }

  @ParameterizedTest
  @CsvSource({"greedy,--m3u", "plan,--m3u", "random,--m3u", "greedy,--sequence-csv"})
  void aWrittenScheduleScoresTheSameAsAPlaylistAndAfterExport(String policy, String option)
      throws IOException {
    Path file = folder.resolve("schedule");
    JsonNode first =
        cli("run " + STATION + " --json --policy " + policy + " " + option + " " + file).json();
    Path exported =
        write("e.json", cli("export " + STATION + " --playlist " + file).succeeded().out());

    for (String again : List.of(STATION + " --playlist " + file, exported.toString())) {
      JsonNode result = cli("run " + again + " --json").json();
      assertThat(result.get("policy").asText()).isEqualTo("playlist");
      assertThat(sequence(result)).isEqualTo(sequence(first));
      assertThat(result.get("utility")).isEqualTo(first.get("utility"));
    }
  }

  @Test
  void anyIdSurvivesAnM3uAndPlayersGetTheFile() throws IOException {
    Path scenario =
        write(
            "s.yaml",
            """
            stepSeconds: 1.5
            items: ["#1", " a", "a", "x\\ny", "50%+", {id: 7, label: "Zoë\\n#EXTINF:1,x", duration: 3, groups: {file: /m/z.mp3}}]
            demands: [{id: d, budget: 10, utility: {type: likes, items: ["#1", " a", "a", "x\\ny", "50%+", 7]}}]
            """);
    Path m3u = folder.resolve("o.m3u");

    Output first = cli("run " + scenario + " --json --m3u " + m3u);

    assertThat(first.err()).contains("leaves out 2 silent steps");
    assertThat(Files.readString(m3u))
        .startsWith("#EXTM3U\n")
        .endsWith("#EXTINF:4.5,Zoë #EXTINF:1,x\n/m/z.mp3\n");
    assertThat(sequence(cli("run " + scenario + " --json --playlist " + m3u).json()))
        .startsWith("#1", " a", "a", "x\ny", "50%+", "7");
  }

  @Test
  void compareStatesTheGainOverThePlaylist() throws IOException {
    String compare =
        "compare "
            + STATION
            + " --no-bound --seeds 3 --playlist "
            + write("p.txt", "item-1\nitem-50\nitem-99\n");
    Map<String, JsonNode> lines = new HashMap<>();
    cli(compare + " --json")
        .json()
        .get("results")
        .forEach(line -> lines.put(line.get("policy").asText(), line));
    double[] ours =
        lines
            .get("greedy")
            .get("utilities")
            .valueStream()
            .mapToDouble(JsonNode::asDouble)
            .toArray();
    double[] theirs =
        lines
            .get("playlist")
            .get("utilities")
            .valueStream()
            .mapToDouble(JsonNode::asDouble)
            .toArray();
    double ratio = DoubleStream.of(ours).sum() / DoubleStream.of(theirs).sum();
    double squares =
        IntStream.range(0, 3).mapToDouble(i -> Math.pow(ours[i] - ratio * theirs[i], 2)).sum();
    // 4.303 is Student's t for two degrees of freedom.
    double margin = 4.302653 * Math.sqrt(squares / 2 / 3) / (DoubleStream.of(theirs).sum() / 3);

    assertThat(lines.get("greedy").at("/overPlaylist/utility/mean").asDouble())
        .isCloseTo(ratio - 1, within(1e-9));
    assertThat(lines.get("greedy").at("/overPlaylist/utility/margin").asDouble())
        .isCloseTo(margin, within(1e-5));
    assertThat(cli(compare + " --policies greedy,playlist").succeeded().out())
        .contains("tastes are generated")
        .contains(
            String.format(
                Locale.ROOT,
                "greedy gives %.1f%% more utility than the playlist (95%% interval: %+.1f%% to"
                    + " %+.1f%%)",
                100 * (ratio - 1),
                100 * (ratio - 1 - margin),
                100 * (ratio - 1 + margin)));
  }

  @Test
  void aLiveRunOffersEachPolicysM3uAndExportsItsPlaylist() throws IOException {
    write("p.m3u", "b\nA\n");
    try (TestServer server = new TestServer(0, null, folder, "")) {
      String run =
          server.client.start(
              "{'open': true, 'clock': 'manual', 'race': ['playlist'], 'playlist': 'p.m3u',"
                  + " 'items': ['a', 'b']}");
      server
          .client
          .post(
              run + "/demands",
              "{'id': 'd', 'budget': 3, 'utility': {'type': 'likes', 'items': ['a']}}")
          .ok();
      server.client.post(run + "/finish", "").ok();

      assertThat(
              server
                  .client
                  .get(run + "/result?format=m3u")
                  .body()
                  .lines()
                  .filter(line -> !line.startsWith("#")))
          .containsExactly("a");
      assertThat(
              server
                  .client
                  .get(run + "/result?format=m3u&policy=playlist")
                  .body()
                  .lines()
                  .filter(line -> !line.startsWith("#")))
          .containsExactly("b", "a", "b");
      Path exported = write("e.json", server.client.get(run + "/scenario").body());
      assertThat(sequence(cli("run " + exported + " --json --policy playlist").json()))
          .containsExactly("b", "a", "b");
      server
          .client
          .post("/api/v1/runs", "{'open': true, 'playlist': ['a']}")
          .refused(400, "needs items");
    }
  }

  @Test
  void readsTheChinookTrackList() {
    JsonNode items =
        cli("export station --set audience.size=1 --catalog "
                + SharedData.require("data/chinook/tracks.csv"))
            .json()
            .get("items");

    assertThat(items).hasSize(3503 + 1);
    assertThat(items.get(1).get("label").asText()).isEqualTo("Accept - Balls to the Wall");
    assertThat(items.get(1).get("duration").asInt()).isEqualTo(35);
  }
}
