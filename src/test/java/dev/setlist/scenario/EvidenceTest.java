package dev.setlist.scenario;

import static dev.setlist.scenario.Inspections.first;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.setlist.cli.Cli;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.table.Timestamps;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A column is taken only on evidence, and a result that makes no sense is called so. */
class EvidenceTest {
  @TempDir Path folder;

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n')).toString();
  }

  private static String rows(String header, IntFunction<String> row) {
    return IntStream.range(0, 40)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Tag 1", "genre2", "Record Label", "Label", "Mood", "device_model", "DJ Name"})
  void aHeadingThatMeansSomethingElseIsNoUser(String heading) {
    Inspection found =
        Inspections.of(
            rows(heading + ",song,plays", n -> "v" + n % 13 + ",s" + n % 7 + "," + (n + 1)));

    assertThat(found.counts()).doesNotContainKey("users");
    assertThat(found.columns()).noneMatch(column -> "user".equals(column.role()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wer,song,plays", "name,song,plays", "tag_owner_id,song,plays", "a,b,c"})
  void aPositionWithNoRivalIsEvidence(String header) {
    assertThat(
            Inspections.of(rows(header, n -> "v" + n % 13 + ",s" + n % 7 + "," + (n % 4 + 1)))
                .counts())
        .containsEntry("users", 13L)
        .containsEntry("items", 7L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Song,Artist,IP Address,Album,Platform,City", "Song,Artist,Woher,Album"})
  void thinEvidenceGivesAQuestionWithTheBestGuessFirst(String header) {
    String more = header.endsWith("City") ? ",web,Oslo" : "";
    String text =
        rows(header, n -> "s" + n % 7 + ",a" + n % 7 + ",x" + n % 13 + ",b" + n % 7 + more);
    List<List<String>> choices = Inspections.of(text).choices();

    assertThat(choices).hasSize(2).first().isEqualTo(List.of("audience.user=none"));
    assertThat(Inspections.of(text, choices.get(0).get(0)).counts()).containsEntry("users", 1L);
    assertThat(Inspections.of(text, choices.get(1).get(0)).counts()).containsEntry("users", 13L);
  }

  @Test
  void aTableInWhichNothingIsSharedHasNoUsers() {
    String diary =
        rows("Date,Name,Site URI,Rating", n -> "2026-05-04,Film " + n % 37 + ",e/" + n + ",4");
    String library =
        rows(
            "Track name,Artist name,Album,Playlist name,ISRC",
            n -> "s" + n + ",a,b,p" + n % 3 + ",I" + n);

    assertThat(Inspections.of(diary).kind()).isEqualTo("catalog");
    assertThat(Inspections.of(library).kind()).isEqualTo("catalog");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Label,Artist,Track~North,Nova,Rain~South,Ash,Salt | Nova - Rain
          id,label,artist~1,Rain,Nova~2,Salt,Ash            | Nova - Rain
          item,label~1,Rain~2,Salt                          | Rain
          Song URL,~a/1,~a/2,                               | a/1
          """)
  void labelIsATitleOnlyWhereNothingElseIs(String text, String label) {
    assertThat(first(Inspections.of(text.replace('~', '\n')), "label"))
        .hasSize(2)
        .startsWith(label);
  }

  @Test
  void theTimeOfImportIsNotTheTimeOfListening() {
    String text = "user,item,imported_at,date\nann,a,2026-06-01T00:00Z,2026-05-04T09:00Z\n";
    assertThat(Inspections.of(text).from()).isEqualTo("2026-05-04T09:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "0,1777885200",
    "17,1777885200000",
    "1970-01-01T00:00:00Z,2026-05-04T09:00Z",
    "0001-01-01 00:00,2026-05-04 09:00",
    "1899-12-30 00:00,2026-05-04 09:00"
  })
  void aPlaceholderIsAnUnknownTime(String unknown, String known) {
    Inspection found =
        Inspections.of("user,item,time\nann,a," + unknown + "\nann,b," + known + "\nbo,a," + known);

    assertThat(found.from()).startsWith("2026-05-04T09:00");
    assertThat(found.leftOut()).isEqualTo(Map.of("with no time", 1L));
  }

  @Test
  void aLogThatLiesWhollyIn1970IsRead() {
    assertThat(
            Inspections.of("user,item,time\nann,a,1970-01-01T00:00Z\nbo,b,1970-01-01T00:09Z")
                .counts())
        .containsEntry("visits", 2L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          user,item~ann,a~bo,a~cy,a                              | only one item is left
          user,item,plays~ann,a,1~ann,a,2~ann,a,3~ann,a,4~bo,b,1 | 3 of 5 rows were left out as repeats
          user,item,time~a,x,2026-05-04~b,y,1985-01-01~c,x,2026-05-05 | because of 1 row; line 3
          user,item,time,duration~a,x,1777885200,180000~b,y,1777885200,200000 | audience.timeUnit=1ms
          id,title,length~1,Rain,3:00~2,Salt,48:00:01            | "Salt" lasts 48 hours
          Artist,Song~Nova,Rain~Nova,Rain~Nova,Rain              | name only one track
          """)
  void aResultThatMakesNoSenseIsSaidFirst(String text, String warning) throws IOException {
    String file = write("t.csv", text);
    assertThat(Cli.run("inspect", file).succeeded().out().lines().skip(1))
        .first()
        .asString()
        .contains("warning: ", warning);

    String scenario = write("s.yaml", Cli.run("inspect", file, "--scenario").out());
    assertThat(Cli.run("export", scenario).succeeded().err().lines())
        .first()
        .asString()
        .contains("warning: ", warning);
  }

  @Test
  void versionsThatDifferInLengthAreTwoTracks() throws IOException {
    write(
        "t.csv", "Artist,Title,Length~Nova,Rain,3:00~Nova,Rain,5:41~Nova,Rain,3:01~Ash,Salt,2:00");
    write("p.csv", "Artist,Title,Length~Nova,Rain,5:42~Nova,Rain,3:00~nova,rain,");
    write("u.csv", "user,artist,title~ann,Nova,Rain");
    Scenario scenario =
        ScenarioFile.open(
                write(
                    "s.yaml",
                    "{stepSeconds: 10, catalog: t.csv, playlist: p.csv, audience: {type: table,"
                        + " file: u.csv}}"))
            .resolve();

    assertThat(scenario.catalog().items())
        .extracting(Item::id, Item::duration)
        .containsExactly(
            tuple("Nova - Rain", 18), tuple("Nova - Rain (5:41)", 35), tuple("Ash - Salt", 12));
    assertThat(scenario.playlist())
        .containsExactly("Nova - Rain (5:41)", "Nova - Rain", "Nova - Rain");
    assertThat(scenario.demands())
        .extracting(Demand::utility)
        .containsExactly(Likes.of("Nova - Rain"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          played_at,title~2026-05-04 09:07,c~2026-05-04 09:03,b~2026-05-04 09:00,a  |      | abc
          played_at,title~2026-05-04 09:07,c~2026-05-04 09:03,b~2026-05-04 09:00,a  | none | cba
          played_at,title~,c~2026-05-04 09:03,b~2026-05-04 09:00,a                  |      | abc
          Date Added,title~2026-05-04 09:07,c~2026-05-04 09:03,b~2026-05-04 09:00,a |      | cba
          Time,Title~4:10,c~3:30,b~2:00,a                                           |      | cba
          title,artist,path~c,Kai,/m/x/c.mp3~a,Kai,/m/x/a.mp3                       |      | ca
          """)
  void aHistoryPlaysInOrderOfTimeAndAHeaderIsNoEntry(String text, String time, String order)
      throws IOException {
    write("t.csv", "id,path~a,/m/x/a.mp3~b,/m/x/b.mp3~c,/m/x/c.mp3");
    write("p.csv", text);
    ScenarioFile file = ScenarioFile.open(write("s.yaml", "{catalog: t.csv, playlist: p.csv}"));

    assertThat(
            String.join(
                "", (time == null ? file : file.with("playlist.time", time)).resolve().playlist()))
        .isEqualTo(order);
  }

  @Test
  void aPlaylistLeavesOutNoRepeat() {
    Inspection found = Inspections.of("Artist,Title\nNova,Rain\nAsh,Salt\nNova,Rain\nAsh,Salt\n");

    assertThat(found.counts()).containsEntry("entries", 4L).containsEntry("items", 2L);
    assertThat(found.leftOut()).isEmpty();
    assertThat(found.notes()).noneMatch(note -> note.contains("repeat"));
  }

  @Test
  void runAndInspectAgreeThatALengthOfPlayIsNoCount() throws IOException {
    String file =
        write(
            "t.csv",
            "user,track,ts,ms_played~ann,a,1777885200,180000~bo,b,1777885260,900~bo,a,1777885300,0");

    assertThat(Cli.run("inspect", file).out())
        .containsPattern("ms_played +whole numbers +duration");
    assertThat(
            Cli.run("run", file).succeeded().err().lines().limit(2).collect(Collectors.joining()))
        .contains(
            "no count", "duration = column 4", "1 played for no time", "--set audience.type=log");
    assertThat(Cli.run("inspect", file, "--set=audience.likeAbove=30000").out())
        .containsPattern("ms_played +whole numbers +count");
    assertThat(Cli.run("run", file, "--set=audience.likeAbove=30000").err())
        .contains("count = column 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: log                     | user,item,time                   | it has a header and no rows
          type: table                   | <?xml version="1.0"?>~<a b="c"/> | this is XML, not a table
          type: table                   | <!DOCTYPE html><html><body>a b   | this is a web page
          type: progressive, keyword: a | <?xml version="1.0"?>~<a b="c"/> | this is XML, not a file of word
          type: progressive, keyword: a | some words here                  | expected a word and its numbers
          type: table | version https://git-lfs.github.com/spec/v1~size 9  | git lfs pull
          """)
  void aRefusalNamesItsCause(String audience, String text, String cause) throws IOException {
    write("t.txt", text);
    assertThat(
            Cli.run("export", write("s.yaml", "audience: {file: t.txt, " + audience + "}")).err())
        .contains(cause);
  }

  @Test
  void theFirstVectorsWordMayHoldASpace() {
    Inspection found =
        Inspections.of("new york 0.1 -0.2 0.3 0.4 0.5\nparis 0.2 -0.2 0.3 0.4 0.5\n");

    assertThat(found.counts()).containsEntry("items", 2L);
    assertThat(found.settings()).contains("audience.keyword=new york");
  }

  @ParameterizedTest
  @CsvSource({"time,time~5~7", "1,5~7", "at,at~2026-05-04 09:00:05~2026-05-04 09:00:07"})
  void aTraceMayNameItsOnlyColumn(String column, String text) throws IOException {
    Node options = Node.objectAt("plan", 0);
    options.put("column", column);

    assertThat(
            Timestamps.read(Input.of(Path.of(write("t.txt", text))), options, LoadListener.SILENT))
        .containsExactly(0, 2_000_000_000L);
  }
}
