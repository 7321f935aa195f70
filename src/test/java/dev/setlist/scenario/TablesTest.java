package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.Packing;
import dev.setlist.utility.Likes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables as people save them, read through a bare-table scenario. */
class TablesTest {
  private static final String CLEAN =
      "user,item,rating\nann,Björk,4.5\nann,007,3\nbob,007,5\nbob,7,4\ncy,Björk,1.5\n";
  private static final Map<String, List<String>> LIKES =
      Map.of("ann", List.of("Björk"), "bob", List.of("007", "7"), "cy", List.of());

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private Map<String, List<String>> likes(byte[] bytes, String... settings) throws IOException {
    ScenarioFile file = ScenarioFile.open(Files.write(folder.resolve("t.csv"), bytes).toString());
    for (int i = 0; i < settings.length; i += 2) {
      file = file.with("audience." + settings[i], settings[i + 1]);
    }
    LoadListener listener =
        new LoadListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    Map<String, List<String>> likes = new HashMap<>();
    file.resolve(null, listener)
        .demands()
        .forEach(demand -> likes.put(demand.id(), ((Likes) demand.utility()).items()));
    return likes;
  }

  private Map<String, List<String>> likes(String text, String... settings) throws IOException {
    return likes(text.getBytes(UTF_8), settings);
  }

  private static byte[] gzip(String text) throws IOException {
    return Packing.gzip(text.getBytes(UTF_8));
  }

  static Stream<Named<byte[]>> sameTable() throws IOException {
    String body = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("clean", CLEAN);
    texts.put("BOM", "\uFEFF" + CLEAN);
    texts.put("CRLF", CLEAN.replace("\n", "\r\n"));
    texts.put("CR and tabs", CLEAN.replace('\n', '\r').replace(',', '\t'));
    texts.put("no last newline", CLEAN.strip());
    for (String separator : List.of("\t", ";", "|", "::", " ", "   ", ", ")) {
      texts.put("separator [" + separator + "]", CLEAN.replace(",", separator));
      texts.put("no header [" + separator + "]", body.replace(",", separator));
    }
    for (String separator : List.of("\t", ";", " ")) {
      texts.put(
          "decimal commas [" + separator + "]", CLEAN.replace(",", separator).replace('.', ','));
    }
    texts.put("quoted decimal commas", CLEAN.replaceAll("(\\d)\\.5", "\"$1,5\""));
    texts.put("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\""));
    texts.put("all quoted, tabs", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace(',', '\t'));
    texts.put("title", "Ratings of last week\n\n" + CLEAN);
    texts.put("padded title", "Exported,2026-01-05,\n,,\n" + CLEAN);
    texts.put("title and no header", "My ratings\n" + body);
    texts.put("Excel's hint", "sep=;\n" + CLEAN.replace(',', ';'));
    texts.put("empty rows", CLEAN.replace("\n", "\n\n,,\n"));
    texts.put("comments", "# a, b, c\n" + CLEAN + "# the end\n");
    texts.put("header case", "USER ID,Item_Id,Rating\n" + body);
    texts.put("unknown header", "wer,was,wie\n" + body);
    texts.put("other order", CLEAN.replaceAll("(?m)^(.*),(.*),(.*)$", "$3,$2,$1"));
    texts.put(
        "more columns", CLEAN.replaceAll("(?m)^(.+)$", "9,$1,").replaceFirst("9", "timestamp"));
    texts.put("accents apart from their letters", CLEAN.replace("ö", "o\u0308"));
    texts.put("a Markdown fence", "```csv\n" + CLEAN + "```\n");
    texts.put("ruler", CLEAN.replaceFirst("\n", "\n---,--,--\n"));
    texts.put("joined with itself", CLEAN + "\uFEFF" + CLEAN);
    return Stream.concat(
        texts.entrySet().stream()
            .map(text -> Named.of(text.getKey(), text.getValue().getBytes(UTF_8))),
        Stream.concat(
            Stream.of(
                    "UTF-16",
                    "x-UTF-16LE-BOM",
                    "UTF-16LE",
                    "UTF-16BE",
                    "X-UTF-32LE-BOM",
                    "windows-1252")
                .map(name -> Named.of(name, CLEAN.getBytes(Charset.forName(name)))),
            Stream.of(Named.of("gzip", gzip(CLEAN)))));
  }

  @ParameterizedTest
  @MethodSource("sameTable")
  void everyFormGivesTheSameAudience(byte[] bytes) throws IOException {
    assertThat(likes(bytes, "likeAbove", "3.5")).isEqualTo(LIKES);
  }

  @Test
  void reportsTheColumnsAndEveryRowLeftOut() throws IOException {
    likes("Title\n" + CLEAN + "bob,7,4\n,7,4\ncy,7,\n", "likeAbove", "3.5");

    assertThat(notes.get(0))
        .contains("user = column 1 \"user\", item = column 2 \"item\", count = column 3 \"rating\"")
        .contains(
            "9 rows, 6 left out",
            "1 titles",
            "1 with an empty id",
            "1 with no count",
            "2 with a count of 3.5 or less",
            "1 repeated");
  }

  @Test
  void bareQuotesAndHashesStayInIds() throws IOException {
    assertThat(likes("user\titem\n#fan\t\"Weird Al\" Yankovic\n#fan\tRoyce da 5'9\"\n"))
        .isEqualTo(Map.of("#fan", List.of("\"Weird Al\" Yankovic", "Royce da 5'9\"")));
  }

  @Test
  void guessesAreSaidWithTheOptionThatSettlesThem() throws IOException {
    assertThat(likes("wer,was\nann,x\n")).containsKey("wer");
    assertThat(notes).anyMatch(note -> note.contains("set audience.header to true"));
    assertThat(likes("wer,was\nann,x\n", "header", "true")).containsOnlyKeys("ann");

    byte[] cyrillic = "user,item\nann,Кино\n".getBytes(Charset.forName("windows-1251"));
    likes(cyrillic);
    assertThat(notes).anyMatch(note -> note.contains("set audience.encoding"));
    assertThat(likes(cyrillic, "encoding", "windows-1251")).containsValue(List.of("Кино"));
  }

  @Test
  void aNumberThatReadsTwoWaysIsRefusedOnlyWhereItMatters() throws IOException {
    String table = "user;item;plays\nann;x;1.234\n";

    assertThat(likes(table, "likeAbove", "1")).containsValue(List.of("x"));
    assertThatThrownBy(() -> likes(table, "likeAbove", "2"))
        .hasMessageContainingAll("t.csv:2", "1.234 or 1234", "set decimal");
    assertThat(likes(table, "likeAbove", "2", "decimal", "comma")).containsValue(List.of("x"));
    assertThat(likes(table + "ann;y;1.5\n", "likeAbove", "2")).containsValue(List.of());
  }

  @Test
  void columnsCanBeNamedOrNumbered() throws IOException {
    String table = "listener,song,track\nann,x,y\n";

    assertThatThrownBy(() -> likes(table))
        .hasMessageContainingAll("\"song\" or \"track\"", "--set audience.item=track");
    assertThat(likes(table, "item", "Track")).containsValue(List.of("y"));
    assertThat(likes(table, "item", "2")).containsValue(List.of("x"));
    assertThatThrownBy(() -> likes(table, "item", "trak"))
        .hasMessageContaining("did you mean \"track\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bob,x,1e999     | t.csv:7: count: must be a finite number
          bob,x           | t.csv:7: the row has 2 of 3 columns; is the file truncated?
          bob,x,3,5       | t.csv:7: the row has 4 columns
          bob,"Crosby, St | t.csv:7: a quote is not closed
          """)
  void aBadRowIsNamedByItsLine(String row, String message) {
    assertThatThrownBy(() -> likes(CLEAN + row))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aStrayByteInUtf8IsNamedByItsLine() {
    byte[] bytes = (CLEAN + "zoë,x?,1").getBytes(UTF_8);
    bytes[bytes.length - 3] = (byte) 0x92;

    assertThatThrownBy(() -> likes(bytes)).hasMessageContaining("t.csv:7: the file is UTF-8, but");
  }

  @Test
  void filesThatAreNoTableAreRefused() throws IOException {
    byte[] packed = gzip(CLEAN);

    assertThatThrownBy(() -> likes(Arrays.copyOf(packed, packed.length - 12)))
        .hasMessageContaining("truncated");
    assertThatThrownBy(() -> likes("")).hasMessageContaining("nothing in it");
    assertThatThrownBy(() -> likes("one\ncolumn\n")).hasMessageContaining("two or more columns");
    assertThatThrownBy(() -> likes("PK\3\4\0\0\0\0zip")).hasMessageContaining("truncated");
    assertThatThrownBy(() -> likes("PAR1\0\0\0\0data")).hasMessageContaining("Parquet");
    assertThatThrownBy(() -> likes("a,".repeat(600_000)))
        .hasMessageContaining("t.csv:1: a line may have");
  }

  @Test
  void aSampleHoldsWholeUsersAndIgnoresTheOrderOfRows() throws IOException {
    List<String> rows =
        IntStream.range(0, 900)
            .mapToObj(n -> "u" + n % 300 + "\ts" + n + "\t2")
            .collect(Collectors.toList());
    Map<String, List<String>> sample = likes(String.join("\n", rows), "size", "20");
    Collections.shuffle(rows, new Random(1));

    assertThat(sample).hasSize(20).allSatisfy((user, items) -> assertThat(items).hasSize(3));
    assertThat(likes(String.join("\n", rows), "size", "20")).isEqualTo(sample);
    assertThat(notes.get(0)).contains("840 outside the sample");
  }

  @Test
  void aCountThatIsNotANumberLeavesItsRowOut() throws IOException {
    assertThat(likes(CLEAN + "dee,x,NaN\ndee,y,NA\nbob,x,-1\n", "likeAbove", "3.5"))
        .isEqualTo(LIKES);
    assertThat(notes.get(0)).contains("2 with no count");
  }

  @Test
  void withoutCountsEachRowIsOnePlay() throws IOException {
    assertThat(
            likes("user,item\n" + "ann,a\nann,b\nbo,a\n".repeat(2) + "ann,a\n", "likeAbove", "2"))
        .isEqualTo(Map.of("ann", List.of("a"), "bo", List.of()));
  }

  @Test
  void aRowMayEndBeforeColumnsThatPlaysDoNotNeed() throws IOException {
    assertThat(likes("user,item,plays,time\nann,a,1,1700000000\nbo,b,2\n"))
        .containsOnlyKeys("ann", "bo");
  }

  @Test
  void aTitleWithTwoArtistsIsTwoItems() throws IOException {
    assertThat(likes("listener;Song;Artist\nann;Home;Larks\nann;Rain;Vale\nbo;Home;Vale\n"))
        .isEqualTo(Map.of("ann", List.of("Larks - Home", "Rain"), "bo", List.of("Vale - Home")));
  }

  @Test
  void idsThatDifferInCaseStayApartWithANote() throws IOException {
    assertThat(likes("user,item\nann,a\nAnn,b\n")).containsOnlyKeys("ann", "Ann");
    assertThat(notes)
        .anyMatch(
            note -> note.contains("users that differ only in case, such as \"ann\" and \"Ann\""));
  }

  @Test
  void aFirstRowIsNeverDroppedUnseen() throws IOException {
    assertThatThrownBy(() -> likes("ann,a\nbo,b,2\ncy,c,2\n"))
        .hasMessageContaining("t.csv:1: the row has 2 of 3");

    likes("ann,Yesterday\nbo,1999\ncy,1979\n");
    assertThat(notes)
        .anyMatch(
            note ->
                note.contains("taken as the header; if it is not, set audience.header to false"));
  }

  @Test
  void timesAreNotTakenForCountsNorCountsForTimes() throws IOException {
    assertThat(likes("user,item,ts,times_heard\nann,x,5,0\nann,y,6,2\n"))
        .containsValue(List.of("y"));
  }
}
