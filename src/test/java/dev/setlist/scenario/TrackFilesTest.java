package dev.setlist.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Catalogs and playlists, in the shapes that players and spreadsheets save them. */
class TrackFilesTest {
  private static final String TRACKS =
      """
      TrackId,Name,Artist,Album,Genre,Milliseconds,Path
      1,Rain,Nova,Skies,Pop,181000,/music/Nova/Skies/01 Intro.mp3
      2,"Stop, Go",Zoë,Roads,Rock,240000,/music/Zoë/Roads/01 Intro.mp3
      3,Rain,Ash,Embers,Rock,61000,/music/Ash/Embers/rain.mp3
      """;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text.replace("~", "\n"));
  }

  private Scenario resolve(String yaml) throws IOException {
    write("s.yaml", yaml);
    return ScenarioFile.open(folder.resolve("s.yaml").toString())
        .resolve(
            null,
            new LoadListener() {
              @Override
              public void note(String text) {
                notes.add(text);
              }
            });
  }

  private List<String> playlist(String name, String text) throws IOException {
    write("tracks.csv", TRACKS);
    write(name, text);
    return resolve("{catalog: tracks.csv, playlist: " + name + ", demands: []}").playlist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TrackId,Name,Artist,Album,Genre,Milliseconds~7,Rain,Nova,Skies,Pop,181000~8,Sun,Ash,Embers,Rock,60000~Total,,,,,241000",
        "Genre;Length;Album;Artist;Title;Track;ID~Pop;3:01;Skies;Nova;Rain;1;7~Rock;1:00;Embers;Ash;Sun;1;8",
        ",song_id,title,artist_name,release,genre,duration~0,7.0,Rain,Nova,Skies,Pop,180.5~1,8.0,Sun,Ash,Embers,Rock,60",
        "Library~~id\tTrack Name\tArtist Name(s)\tAlbum Name\tGenres\tTime~7\tRain\tNova\tSkies"
            + "\tPop\t0:03:01~8\tSun\tAsh\tEmbers\tRock\t0:01:00"
      })
  void readsATrackTable(String table) throws IOException {
    write("t.csv", table);

    assertThat(resolve("{stepSeconds: 60, catalog: t.csv}").catalog().items())
        .extracting(Item::id, Item::label, Item::duration, Item::groups)
        .containsExactly(
            tuple(
                "7", "Nova - Rain", 4, Map.of("artist", "Nova", "album", "Skies", "genre", "Pop")),
            tuple(
                "8", "Ash - Sun", 1, Map.of("artist", "Ash", "album", "Embers", "genre", "Rock")));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,\\n", "UTF-16,\\r\\n", "windows-1252,\\r"})
  void readsAnExtendedM3u(String charset, String ending) throws IOException {
    String text =
        """
        #EXTM3U
        #EXTINF:181 logo="a,b",Zoë -\u00a0Stop, Go - Live
        #EXTALB:Roads
        #EXTGENRE:Rock
        C:\\Music\\go.mp3

        #EXTINF:-1,Jingle
        jingle.mp3
        C:\\Music\\go.mp3
        """;
    Files.writeString(
        folder.resolve("list"),
        text.replace("\n", ending.translateEscapes()),
        Charset.forName(charset));

    assertThat(resolve("{stepSeconds: 60, catalog: list}").catalog().items())
        .extracting(Item::id, Item::label, Item::duration, Item::groups)
        .containsExactly(
            tuple(
                "C:\\Music\\go.mp3",
                "Zoë - Stop, Go - Live",
                4,
                Map.of("artist", "Zoë", "album", "Roads", "genre", "Rock")),
            tuple("jingle.mp3", "Jingle", 4, Map.of()));
    assertThat(notes)
        .anyMatch(note -> note.contains("get the median") && note.contains("jingle.mp3"));
  }

  @Test
  void theFoldersShowWhenTitlesComeFirst() throws IOException {
    write("i.m3u", "#EXTM3U~#EXTINF:9,Rain - Nova~/Music/Nova/Rain/01 Rain.m4a");

    assertThat(resolve("catalog: i.m3u").catalog().get(0).groups())
        .isEqualTo(Map.of("artist", "Nova"));
    assertThat(notes).anyMatch(note -> note.contains("lengths are not used"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              p.txt   | 3~2~3~1
              p.csv   | track_id~3~2~3~1
          p.csv   | sep=,~Monday's log~~track_id~3.0~2.0~3.0~1.0
              p.txt   | ash – RAIN~Stop, Go~rain.mp3~Nova - Rain
              p.csv   | Title,~Ash - Rain,~"Zoë - Stop, Go",~Ash - Rain,~Nova - Rain,
              p.csv   | position,track_id~1,3~2,2~3,3~4,1
              p.csv   | Time;Title;Artist~06:00;Rain;Ash~06:01;Stop, Go;Zoë~06:05;Rain;Ash~06:06;Rain;Nova
              p.csv   | 06:00,3~06:01,2~06:05,3~06:06,1
              p.jsonl | {"id":3}~{"id":2}~{"id":3}~{"id":1}
              p.m3u   | D:\\Ash\\Embers\\RAIN.mp3~file:///music/Zoe%CC%88/Roads/01%20Intro.mp3~Ash - Rain.flac~Skies/01 Intro.mp3
              p.m3u8  | #EXTINF:1,Ash - Rain~a~#EXTINF:1,Stop, Go~b~#EXTINF:1,Ash - Rain~a~#EXTINF:1,Nova - Rain~c
          """)
  void matchesAPlaylistsEntries(String name, String text) throws IOException {
    assertThat(playlist(name, text)).containsExactly("3", "2", "3", "1");
  }

  @Test
  void countsAndNamesEntriesThatMatchNoItemOrSeveral() throws IOException {
    assertThat(playlist("p.m3u", "2~Rain~Other/01 Intro.mp3~#EXTINF:5,Kai - Stop, Go~k.mp3"))
        .containsExactly("2", "Rain", "Other/01 Intro.mp3", "k.mp3");
    assertThat(String.join("\n", notes))
        .contains(
            "1 of 4 entries match an item",
            "2 match none: \"Other/01 Intro.mp3\" (line 3), \"Kai - Stop, Go\" (line 5)",
            "1 matches several: \"Rain\" (line 2)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              p.m3u | #EXTM3U                                   | p.m3u: the playlist has no entries
              p.m3u | x.mp3                                     | 0 of 1 entries match
              p.m3u | 1~#EXTINF:5,Cut                           | p.m3u:2: #EXTINF has no path
              p.m3u | #EXTINF:5,A~#EXTINF:5,B~1                 | p.m3u:2: the #EXTINF of line 1 has no path
              p.m3u | #EXTINF:long,A~1                          | p.m3u:1: must be #EXTINF:seconds
              p.m3u | #EXT-X-TARGETDURATION:9~1                 | HLS
              p.csv | id,title | the table has no rows
          p.wpl | <smil>                                    | save it as M3U
          p.pls | [playlist]~Title1=Rain                    | p.pls:2: the entry has no File1
          p.pls | [playlist]~File1=a~File1=b                | p.pls:3: File1 is given twice
          p.m3u | annotate:title="Rain:a.mp3                | p.m3u:1: must be annotate:key
          p.txt | <?xml version="1.0"?>~<rss>~</rss>        | this is XML, not a list of tracks
          p.xspf | <playlist version="1"><trackList><track> | is it truncated?
              p.csv | 1,3~2,2~3,1                               | the id may be column 1 or 2
              p.csv | id,title,artist~1,Rain,Ash~2,Rain,Nova    | playlist.id=none
          """)
  void refusesAPlaylistThatCannotBeReadTruly(String name, String text, String cause) {
    assertThatThrownBy(() -> playlist(name, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anEntrysLengthTellsVersionsOfATrackApart() throws IOException {
    write("t.csv", "id,title,artist,length~studio,Rain,Nova,3:00~live,Rain,Nova,5:41");
    write("p.m3u", "#EXTINF:340,Nova - Rain~a~#EXTINF:180,Nova - Rain~b~#EXTINF:250,Nova - Rain~c");

    assertThat(resolve("{stepSeconds: 10, catalog: t.csv, playlist: p.m3u}").playlist())
        .containsExactly("live", "studio", "c");
  }

  @Test
  void refusesACatalogWithOneIdForTwoTracks() throws IOException {
    write("t.csv", "id,title~1,Rain~1,Sun");

    assertThatThrownBy(() -> resolve("catalog: t.csv"))
        .hasMessageContainingAll("t.csv:3", "line 2");
  }

  @Test
  void anAudienceLikesOnlyWhatTheCatalogHas() throws IOException {
    write("tracks.csv", TRACKS);
    write("plays.csv", "user,artist,title~ann,NOVA,rain~ann,Nova,Rain~ann,Kai,Moon~bo,Ash,Rain");

    Scenario scenario = resolve("{catalog: tracks.csv, audience: {type: table, file: plays.csv}}");

    assertThat(scenario.catalog().items()).extracting(Item::id).containsExactly("1", "2", "3");
    assertThat(scenario.demands())
        .extracting(Demand::id, demand -> demand.utility().namedItems().orElseThrow())
        .containsExactlyInAnyOrder(tuple("ann", List.of("1")), tuple("bo", List.of("3")));
    assertThat(notes).anyMatch(note -> note.contains("1 matches none") && note.contains("Moon"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,title,artist~1,Rain,Nova~2,Rain,Ash~3,Moon,Ash | 2
          id,title~1,Sun~2,Rain                             | 2
          id,title~Sun,x~Rain,y                             | Rain
          """)
  void aLikedTitleKeepsItsArtistForMatching(String catalog, String id) throws IOException {
    write("t.csv", catalog);
    write("plays.csv", "user,artist,title~ann,Ash,Rain~ann,Kai,Moon");

    assertThat(resolve("{catalog: t.csv, audience: {type: table, file: plays.csv}}").demands())
        .singleElement()
        .extracting(demand -> demand.utility().namedItems().orElseThrow())
        .isEqualTo(List.of(id));
  }

  @Test
  void generatedTastesFollowTheCatalogsGenres() throws IOException {
    write("tracks.csv", TRACKS);

    Scenario scenario =
        resolve(
            "{catalog: tracks.csv, audience: {type: tastes, size: 40, likes: 2, loyalty: 1, skew:"
                + " 0}}");

    assertThat(scenario.demands())
        .<Set<String>>extracting(demand -> Set.copyOf(demand.utility().namedItems().orElseThrow()))
        .containsOnly(Set.of("1"), Set.of("2", "3"));
  }
}
