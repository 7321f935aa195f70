package dev.setlist.scenario;

import static dev.setlist.scenario.Inspections.first;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.setlist.cli.Cli;
import dev.setlist.model.Demand;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two plays, of "Nova - Rain" at 09:00 and then of "Ash - Salt", as each program exports them. */
class KnownExportsTest {
  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          spotify-extended.json | Spotify's extended | playlist | 2026-05-04T09:00:00Z
          spotify.json          | Spotify's streaming | playlist | 2026-05-04T09:00:00Z
          lastfm.csv            | Last.fm            | playlist | 2026-05-04T09:00:00Z
          lastfm-bare.csv       | Last.fm            | playlist | 2026-05-04T09:00:00Z
          listenbrainz.jsonl    | ListenBrainz       | playlist | 2026-05-04T09:00:00Z
          youtube.json          | YouTube            | playlist | 2026-05-04T09:00:00Z
          netflix.csv           | Netflix            | playlist | 2026-05-04T00:00:00
          apple-activity.csv    | Apple Music's play | playlist | 2026-05-04T09:00:00Z
          spinitron.csv         | Spinitron          | playlist | 2026-05-04T09:00:00-07:00
          spinitron-shows.csv   | Spinitron          | playlist |
          azuracast.csv         | AzuraCast          | playlist | 2026-05-04T09:00:00
          playlist.log          | Icecast's playlist | playlist | 2026-05-04T09:00:00+02:00
          exportify.csv         | Exportify          | catalog  |
          library.xml           | Apple Music        | catalog  |
          library.txt           | Apple Music        | catalog  |
          list.pls              |                    | playlist |
          list.xspf             |                    | playlist |
          annotate.txt          |                    | playlist |
          """)
  void eachIsNamedAndPlaysInOrder(String name, String source, String kind, String from)
      throws IOException {
    String text = ExportSamples.TRACKS.get(name);
    Inspection found = Inspections.of(text);

    assertThat(found.problem()).isNull();
    assertThat(String.valueOf(found.source())).contains(String.valueOf(source));
    assertThat(found.kind()).isEqualTo(kind);
    assertThat(found.from()).isEqualTo(from);
    assertThat(first(found, "label")).containsExactly("Nova - Rain", "Ash - Salt");

    write(name, text);
    write("tracks.csv", "id,title,artist\ns,Salt,Ash\nr,Rain,Nova\n");
    Scenario scenario =
        ScenarioFile.open(write("s.yaml", "{catalog: tracks.csv, playlist: " + name + "}"))
            .resolve();
    assertThat(scenario.playlist()).containsExactly("r", "s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exportify.csv",
        "library.xml",
        "library.txt",
        "list.pls",
        "list.xspf",
        "annotate.txt"
      })
  void lengthsHaveTheirProgramsUnit(String name) {
    assertThat(first(Inspections.of(ExportSamples.TRACKS.get(name)), "seconds"))
        .containsExactly("180", "20");
  }

  @Test
  void aNetflixAccountIsALogOfProfilesWithoutItsTrailers() {
    Inspection found =
        Inspections.of(
            """
            Profile Name,Start Time,Duration,Attributes,Title,Supplemental Video Type,Device Type
            Ann,2026-05-04 09:30:00,00:00:20,,Salt (Trailer),TRAILER,TV
            Bo,2026-05-04 09:10:00,00:45:00,,Salt,,Phone
            Ann,2026-05-04 09:00:00,00:20:00,,Rain,,TV
            """);

    assertThat(found.counts()).containsEntry("users", 2L).containsEntry("items", 2L);
    assertThat(found.leftOut()).isEqualTo(Map.of("trailers and previews", 1L));
    assertThat(found.until()).isEqualTo("2026-05-04T09:55:00Z");
  }

  @Test
  void icecastsOwnPagesAreNoListening() {
    String line =
        "192.0.2.%d - - [04/May/2026:09:10:00 +0000] \"GET %s HTTP/1.1\" 200 9 \"-\" \"P\" %d%n";
    Inspection found =
        Inspections.of(
            line.formatted(1, "/", 0)
                + line.formatted(1, "/logo.PNG", 0)
                + line.formatted(2, "/jazz.xspf", 1)
                + line.formatted(3, "/", 600));

    assertThat(found.source()).isEqualTo("Icecast's access.log");
    assertThat(first(found, "user")).containsExactly("192.0.2.3");
  }

  @Test
  void usersThatWereAddedToAHistoryCountAndItsTimesKeepTheirMeaning() {
    String text =
"""
listener,endTime,artistName,trackName,msPlayed
ann,2026-05-04 09:03,Nova,Rain,180000
bo,2026-05-04 09:09,Ash,Salt,60000
""";

    assertThat(first(Inspections.of(text), "user")).containsExactly("ann", "bo");
    assertThat(Inspections.of(text).from()).isEqualTo("2026-05-04T09:00:00Z");
    assertThat(Inspections.of(text, "audience.knownExport=false").source()).isNull();
  }

  @Test
  void aTableOfUsersIsNotTakenForScrobbles() {
    String text =
"""
ann,Nova,Rain,04 May 2026 09:00
bo,Nova,Salt,04 May 2026 09:05
cy,Nova,Rain,04 May 2026 09:09
""";
    assertThat(Inspections.of(text).source()).isNull();
  }

  @Test
  void exportifysBareQuotesStayInTheName() {
    String text =
        ExportSamples.TRACKS.get("exportify.csv")
            + "x,\"12\" Mix, Part 1\",\"B\",\"Kai \"Moon\"\",9000,,2026-01-01T00:00:00Z\n";
    assertThat(first(Inspections.of(text), "label")).endsWith("Kai \"Moon\" - 12\" Mix, Part 1");
  }

  @Test
  void peoplesOwnHistoriesMakeAnAudience() throws IOException {
    write("people/ann/1.json", ExportSamples.TRACKS.get("spotify.json"));
    write("people/ann/2.csv", "artist,track,played_at\nKai,Moon,2026-05-04T12:00:00Z\n");
    write("people/bo.csv", ExportSamples.TRACKS.get("lastfm.csv"));
    write("people/README.txt", "Two friends");
    String people = folder.resolve("people").toString();
    ScenarioFile listed =
        ScenarioFile.open(
            write(
                "s.yaml",
                "audience: {type: log, file: [people/ann/1.json, people/ann/2.csv,"
                    + " people/bo.csv]}"));

    for (ScenarioFile file :
        List.of(listed, ScenarioFile.open(people).with("audience.type", "log"))) {
      assertThat(file.resolve().demands())
          .extracting(
              Demand::id, Demand::arrival, demand -> demand.leaves().orElseThrow(), Demand::utility)
          .containsExactly(
              tuple("ann#1", 0L, 6L, Likes.of("Moon", "Rain", "Salt")),
              tuple("bo#1", 0L, 5L, Likes.of("Rain", "Salt")),
              tuple("ann#2", 180L, 181L, Likes.of("Moon", "Rain", "Salt")));
    }
    assertThat(Cli.run("run", people).succeeded().err()).contains("2 users, 3 items", "3 files");
    String proposed = Cli.run("inspect", people, "--scenario").succeeded().out();
    assertThat(Cli.run("export", write("mine.yaml", proposed)).json().get("demands")).hasSize(3);

    write("people/cy.json", "[{\"country\": \"SE\", \"age\": 30}]");
    assertThatThrownBy(() -> ScenarioFile.open(people).resolve()).hasMessageContaining("cy.json");
    assertThat(Cli.run("run", "radio", "--catalog", people).err()).contains("folder");
  }
}
