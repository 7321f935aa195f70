package dev.setlist.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.explicit.ExplicitWriter;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.server.runs.PreparedRun;
import dev.setlist.store.RunInput;
import dev.setlist.testing.Output;
import dev.setlist.testing.SharedData;
import dev.setlist.testing.TestServer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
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
import org.junit.jupiter.params.provider.ValueSource;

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
  void playsInOrderLoopsAndSkipsWhatIsBarred() throws IOException {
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
        .isEqualTo("a null b null news b null a null");
    assertThat(output.err()).contains("1 of 5", "\"gone\"");
  }

  /**
   * The listener stays for four steps, and skipping the unknown entry would serve all its likes.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "items: [a, b, c, d], demands: [{id: u, budget: 4, utility: {type: likes, items: [a, b, c,"
            + " d]}}]",
        "audience: {type: table, file: t.csv, budget: 4, arrivals: {type: uniform, horizon: 1}}",
        "audience: {type: log, file: t.csv}"
      })
  void anEntryThatNobodyLikesTakesItsTime(String audience) throws IOException {
    write(
        "t.csv",
        "user,item,time\nu,a,1700000000\nu,b,1700000060\nu,c,1700000120\nu,d,1700000180\n");
    write("p.txt", "a\nunloved\nb\nc\nd\n");
    String other = "run %s --json --policy random";
    Path without = write("without.yaml", "{" + audience + "}");

    for (String list : List.of("p.txt", "[a, unloved, b, c, d]")) {
      Path scenario =
          write("s.yaml", "{policy: playlist, playlist: " + list + ", " + audience + "}");
      Output output = cli("run " + scenario + " --json");

      assertThat(sequence(output.json())).containsExactly("a", "null", "b", "c");
      assertThat(output.json().get("utility").asDouble()).isEqualTo(0.75);
      assertThat(output.err()).contains("take their time on air, 1 step a round");
      assertThat(sequence(cli(other.formatted(scenario)).json()))
          .isEqualTo(sequence(cli(other.formatted(without)).json()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p.m3u | #EXTM3U;#EXTINF:120,A;a;#EXTINF:170,X;x;b | 2 | [] | a - - - - b - a
          p.m3u | #EXTM3U;a;x;b | 2 | [] | a - - - b - a -
          p.csv | id,length;a,2:00;x,0:40;b,2:00 | 2 | [] | a - - b - a - -
          p.m3u | #EXTM3U;#EXTINF:120,A;a;#EXTINF:170,X;x;b | 1 | [] | a - b a - b a -
          p.m3u | #EXTM3U;a;#EXTINF:170,X;x;b | 1 | [] | a - - - b a - -
          p.txt | a;x;b | 2 | [{type: pin, item: c, at: 3}] | a - - c - - b -
          p.txt | b;x;b | 2 | [{type: no-silence}] | b - a - b - b -
          """)
  void suchAnEntryHasItsOwnLengthOrElseTheUsualOneAlsoAfterExport(
      String name, String lines, int length, String rules, String expected) throws IOException {
    write(name, lines.replace(';', '\n'));
    Path scenario =
        write(
            "s.yaml",
            """
            {stepSeconds: 60, policy: playlist, playlist: %s, constraints: %s,
             items: [{id: a, duration: %d}, {id: b, duration: %3$d}, {id: c, duration: %3$d}],
             demands: [{id: d, budget: 8, utility: {type: likes, items: [a]}}]}
            """
                .formatted(name, rules, length));
    Path exported = write("e.json", cli("export " + scenario).succeeded().out());

    for (Path file : List.of(scenario, exported)) {
      assertThat(String.join(" ", sequence(cli("run " + file + " --json").json())))
          .isEqualTo(expected.replace("-", "null"));
    }
  }

  @Test
  void aRunThatWasStoredWhenSuchEntriesWereSkippedStillSkipsThem() throws IOException {
    byte[] body =
        """
        {policy: playlist, playlist: [a, x, b], items: [a, b],
         demands: [{id: d, budget: 3, utility: {type: likes, items: [a]}}]}
        """
            .getBytes(StandardCharsets.UTF_8);
    RunInput stored =
        new RunInput(
            0,
            PostedScenario.Form.YAML,
            body,
            List.of(),
            Map.of(),
            Map.of(),
            Map.of(),
            1,
            Map.of(),
            List.of());
    Path exported = folder.resolve("e.json");
    try (OutputStream out = Files.newOutputStream(exported)) {
      ExplicitWriter.write(
          PreparedRun.read(stored, null, Map.of(), 10, LoadListener.SILENT).scenarios().get(0),
          out);
    }

    assertThat(sequence(cli("run " + exported + " --json").json())).containsExactly("a", "b", "a");
  }

  @Test
  void needsAList() {
    Output output = cli("run radio --policy playlist");

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("--playlist FILE");
  }

  @ParameterizedTest
  @CsvSource({
    "greedy,--m3u",
    "plan,--m3u",
    "random,--m3u",
    "greedy,--sequence-csv",
    "greedy,--picks-csv"
  })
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
        .contains("#EXTINF:4.5,Zoë #EXTINF:1,x\n/m/z.mp3\n");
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
                "greedy, told everyone's true tastes, gives %.1f%% more utility than the playlist"
                    + " (95%% interval: %+.1f%% to %+.1f%%)",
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
