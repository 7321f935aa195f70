package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.scenario.text.Flags;
import dev.setlist.server.json.Json;
import dev.setlist.spi.Node;
import dev.setlist.testing.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectCommandTest {
  private static final String LOG =
      """
      ,user_id,track,plays,played_at
      0,ann,a,3,2026-03-01 18:00
      1,bo,b,1,2026-03-01 19:00
      2,ann,b,2,2026-03-01 20:00
      3,,b,2,2026-03-01 20:00
      """;

  @TempDir Path folder;

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log   | holdOut: 1d | 30 | only the log's last day is scored
          table | told: {likes: 3, history: 50%} | 15 | you know all the likes of half of these
          """)
  void itProposesToScorePoliciesOnWhatTheyAreNotTold(
      String type, String field, int earlier, String assumption) throws IOException {
    StringBuilder rows = new StringBuilder("user,item,time\n");
    for (int hour = 0; hour < 72; hour++) {
      rows.append("u" + hour % 30 + ",i" + hour % 7 + "," + (1_700_000_000 + 3600 * hour) + "\n");
    }
    String data = file("t.csv", rows.toString());
    String reading = "--set=audience.type=" + type;

    Output proposed = Cli.run("inspect", data, "--scenario", reading).succeeded();

    assertThat(proposed.out()).contains(field);
    assertThat(proposed.err()).contains("assumes that " + assumption);
    JsonNode explicit = Cli.run("export", file("mine.yaml", proposed.out())).json();
    assertThat(explicit.get("history")).hasSize(earlier);
    assertThat(explicit.get("demands")).isNotEmpty().allMatch(demand -> demand.has("told"));
    assertThat(Cli.run("inspect", data, reading, "--set=audience.told=everything").out())
        .contains("told: everything")
        .doesNotContain(field, "assumes");
  }

  @Test
  void itSaysWhatEachColumnIsAndWhatTheFileHolds() throws IOException {
    String text = Cli.run("inspect", file("t.csv", LOG)).succeeded().out().replaceAll(" +", " ");

    assertThat(text)
        .contains(
            "a log of users, items and times",
            "2 users, 2 items, 3 visits, 4 rows",
            "left out: 1 with an empty id",
            "from 2026-03-01T18:00:00 to 2026-03-01T20:00:00",
            "2 user_id text user its heading",
            "ann a 2026-03-01T18:00:00",
            "type: log");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Daft Punk\nNew Order\nGoldfrapp\nTalk Talk\nCafé Del Mar\nSimply Red\nU2\nCut Copy\n",
        "Daft Punk|New Order|Goldfrapp|Talk Talk|Café Del Mar|Simply Red|U2|Cut Copy",
        "Daft Punk|New Order|Lady Gaga|Talk Talk|Deacon Blue|Simply Red|Kate Bush|Cut Copy",
        "Heat (1995)|Usual Suspects, The (1995)|Toy Story (1995)|Fargo (1996)|Birdcage, The"
            + " (1996)|Rob Roy (1995)|Mars Attacks! (1996)|Apollo 13 (1995)",
        "Abba - Waterloo|Abba - Dancing Queen|Abba - SOS|muse - uprising|Muse - Time Is Running Out"
      })
  void namesWithSpacesAreAPlaylistAndNotUsersWithItems(String list) throws IOException {
    String names = list.replace('|', '\n');
    String file = file("today.txt", names);

    JsonNode found = Cli.run("inspect", file, "--json").json();

    assertThat(found.get("kind").asText()).isEqualTo("playlist");
    assertThat(found.at("/counts/items").asLong()).isEqualTo(names.lines().count());
    assertThat(Cli.run("run", file).err())
        .contains("each line looks like one name", "audience.separator");
  }

  @Test
  void capitalizedWordsThatRecurAreUsersAndItems() throws IOException {
    String rows = "Ann Abba\nBo Muse\nCy Abba\nDi Queen\nEd Muse\nFay Abba\nGus Queen\nHal Muse\n";

    assertThat(Cli.run("inspect", file("t.txt", rows)).succeeded().out())
        .contains("8 users, 3 items");
  }

  @Test
  void tooManyColumnsAreRefused() throws IOException {
    String wide = file("wide.tsv", "a" + "\t".repeat(200_000) + "b\n");

    assertThat(Cli.run("inspect", wide).err()).contains("a table may have 50,000 columns");
  }

  @Test
  void runSaysTheSameInTwoLines() {
    assertThat(Cli.pipe(LOG.getBytes(UTF_8), "run", "-").succeeded().err().lines().limit(2))
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .startsWith(
                        "standard input: a table of plays: user = column 2 \"user_id\", item ="
                            + " column 3 \"track\", count = column 4"),
            line ->
                assertThat(line)
                    .contains("2 users, 2 items, from 2026-03-01T18:00:00", "4 rows, 1 left out"));
  }

  @Test
  void theScenarioRunsWhateverTheFileIsCalled() throws IOException {
    String scenario =
        Cli.run(
                "inspect",
                file("my \"log\": #1.csv", LOG),
                "--scenario",
                "--set",
                "audience.gap=3h")
            .succeeded()
            .out();

    assertThat(
            Cli.run("export", file("mine.yaml", scenario))
                .json()
                .get("demands")
                .findValuesAsText("id"))
        .containsExactly("ann#1", "bo#1");
  }

  @Test
  void twoReadingsAreRefusedWithTheSettingsOfEach() throws IOException {
    String file = file("t.csv", "user,song,track\nann,it's,y\n");
    Output output = Cli.run("inspect", file, "--json");
    JsonNode found = Json.read(output.out().getBytes(UTF_8));

    assertThat(output.status()).isEqualTo(2);
    assertThat(found.get("columns")).hasSize(3);
    assertThat(found.get("choices"))
        .hasToString("[[\"audience.item=song\"],[\"audience.item=track\"]]");
    assertThat(
            Cli.run("inspect", file, "--json", "--set", "audience.item=track")
                .json()
                .get("firstRows"))
        .hasToString("[{\"user\":\"ann\",\"item\":\"y\"}]");
  }

  @Test
  void aFileWithNoUsableRowOrABrokenFormatIsRefused() throws IOException {
    assertThat(Cli.run("inspect", file("t.csv", "user,item\nann,\n")).err())
        .contains("no row can be used", "1 with an empty id");
    assertThat(Cli.run("inspect", file("t.mtx", "%%MatrixMarket matrix odd\n1 1\n")).status())
        .isEqualTo(2);
  }

  @Test
  void offeredFlagsReadBackAsTheirSettings() {
    Node sheet = Node.objectAt("t", 0).get("sheet");

    assertThat(Flags.offeredIn("choose:" + Flags.choices(sheet, List.of("Ann's plays", "B"))))
        .containsExactly(List.of("sheet=Ann's plays"), List.of("sheet=B"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          playlist   | items   | 2 | #EXTM3U/#EXTINF:201,A - B/a.mp3/#EXTINF:90,A - C/c.mp3
          playlist   | items   | 2 | a/b/a
          catalog    | items   | 2 | TrackId,Title,Artist,Length/1,Home,Larks,3:20/2,Rain,Vale,4:01
          listeners  | visits  | 2 | IP,Start Time,End Time/192.0.2.1,1773446340,1773446400/192.0.2.2,1773446340,1773446400
          judgements | demands | 2 | 201 1 page-a 1/201 1 page-b 1/201 2 page-a 2
          vectors    | items   | 3 | cat 0.1 -0.2 0.3 0.4 0.5/dog 0.2 -0.2 0.3 0.4 0.5/eel 0.3 -0.2 0.3 0.4 0.5
          scenario   | demands | 7 | audience: {type: tastes, size: 7}
          """)
  void otherKindsOfFileAreNamed(String kind, String count, int expected, String lines)
      throws IOException {
    JsonNode found = Cli.run("inspect", file("t.txt", lines.replace('/', '\n')), "--json").json();

    assertThat(found.get("kind").asText()).isEqualTo(kind);
    assertThat(found.get("counts").get(count).asInt()).isEqualTo(expected);
    if (!kind.equals("scenario")) {
      Cli.run("export", file("mine.yaml", found.get("scenario").asText())).succeeded();
    }
  }
}
