package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.testing.Packing;
import dev.setlist.utility.Likes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One audience in every shape, format and packing gives the same likes. */
class TableShapesTest {
  private static final List<String> ITEMS = List.of("Zoë", "blue sky", "gold", "red", "teal", "x9");

  /** Each user likes 1 to 5 items, chosen by a seed. */
  private static Map<String, List<String>> audience(int seed) {
    Random random = new Random(seed);
    Map<String, List<String>> likes = new LinkedHashMap<>();
    for (int user = 0; user < 25; user++) {
      likes.put(
          "fan" + user,
          random
              .ints(0, ITEMS.size())
              .distinct()
              .limit(1 + user % 5)
              .sorted()
              .mapToObj(ITEMS::get)
              .toList());
    }
    return likes;
  }

  private static String rows(Map<String, List<String>> likes, String row, String between) {
    return likes.entrySet().stream()
        .flatMap(
            user ->
                user.getValue().stream()
                    .map(item -> row.replace("USER", user.getKey()).replace("ITEM", item)))
        .collect(Collectors.joining(between));
  }

  private static String lines(
      Map<String, List<String>> likes, BiFunction<String, List<String>, String> line) {
    return likes.entrySet().stream()
        .map(user -> line.apply(user.getKey(), user.getValue()) + "\n")
        .collect(Collectors.joining());
  }

  private static String matrix(
      Map<String, List<String>> likes, String corner, String separator, String yes, String no) {
    return corner
        + separator
        + String.join(separator, ITEMS)
        + "\n"
        + lines(
            likes,
            (user, items) ->
                user
                    + ITEMS.stream()
                        .map(item -> separator + (items.contains(item) ? yes : no))
                        .collect(Collectors.joining()));
  }

  private static Map<String, String> shapes(Map<String, List<String>> likes) {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put(
        "JSON lines", rows(likes, "{\"item\": \"ITEM\", \"user\": \"USER\", \"n\": 2}", "\r\n"));
    texts.put(
        "a JSON array",
        "[" + rows(likes, "{\"listener\": {\"id\": \"USER\"}, \"song\": \"ITEM\"}", ",\n") + "]");
    texts.put(
        "a wrapped array",
        "{\"page\": 1, \"data\": ["
            + rows(likes, "{\"user\": \"USER\", \"item\": \"ITEM\"}", ",")
            + "]}");
    texts.put("arrays as rows", "[" + rows(likes, "[\"USER\", \"ITEM\", 1.5]", ",") + "]");
    texts.put(
        "lists in JSON",
        lines(
            likes,
            (user, items) ->
                "{\"user\": \""
                    + user
                    + "\", \"items\": [\""
                    + String.join("\", \"", items)
                    + "\"]}"));
    texts.put("lists", lines(likes, (user, items) -> user + "\t" + String.join("\t", items)));
    texts.put(
        "lists in a cell",
        "customer;products\n"
            + lines(likes, (user, items) -> user + ";" + String.join("|", items)));
    texts.put("a matrix of ratings", matrix(likes, "", ";", "4,5", ""));
    texts.put("a matrix of marks", matrix(likes, "member", "\t", "x", ""));
    texts.put("a matrix of yes and no", matrix(likes, "name", ",", "Yes", "No"));
    texts.put(
        "a matrix with the users last",
        matrix(likes, "user", ",", "1", "0").replaceAll("(?m)^([^,]*),(.*)$", "$2,$1"));
    texts.put(
        "a matrix with totals",
        matrix(likes, "user", ",", "1", "")
                .replace("\n", ",9\n")
                .replaceFirst(",9\n", ",Grand Total\n")
            + "Grand Total"
            + ",12".repeat(7));
    texts.put("a time between the ids", rows(likes, "USER|13.03.2026 10:00|ITEM", "\n"));
    texts.put("the item first", "Produkt;Kunde;Menge\n" + rows(likes, "ITEM;USER;3", "\n"));
    texts.put(
        "refusals too",
        "user\titem\tliked\n" + rows(likes, "USER\tITEM\tyes\nUSER\tnoise\tno", "\n"));
    return texts;
  }

  private static byte[] workbook(Map<String, List<String>> likes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "Exported on Monday");
      Worksheet sheet = book.newWorksheet("Plays");
      sheet.value(0, 0, "March");
      List<String> rows = ("Listener,Song\n" + rows(likes, "USER,ITEM", "\n")).lines().toList();
      for (int row = 0; row < rows.size(); row++) {
        sheet.value(row + 2, 1, rows.get(row).split(",", -1)[0]);
        sheet.value(row + 2, 2, rows.get(row).split(",", -1)[1]);
      }
    }
    return bytes.toByteArray();
  }

  private static Scenario read(byte[] bytes, String... settings) {
    ScenarioFile file =
        ScenarioFile.read("pipe", new ByteArrayInputStream(bytes), LoadListener.SILENT);
    for (int i = 0; i < settings.length; i += 2) {
      file = file.with("audience." + settings[i], settings[i + 1]);
    }
    return file.resolve();
  }

  private static Map<String, List<String>> likes(byte[] bytes, String... settings) {
    Map<String, List<String>> likes = new HashMap<>();
    read(bytes, settings)
        .demands()
        .forEach(demand -> likes.put(demand.id(), ((Likes) demand.utility()).items()));
    return likes;
  }

  static Set<String> names() {
    return shapes(audience(0)).keySet();
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyShapeInEveryPackingAndEncoding(String name) throws IOException {
    List<String> charsets = List.of("UTF-8", "UTF-16", "windows-1252");
    for (int seed = 0; seed < charsets.size(); seed++) {
      Map<String, List<String>> likes = audience(seed);
      byte[] bytes = shapes(likes).get(name).getBytes(Charset.forName(charsets.get(seed)));

      assertThat(likes(bytes)).as(charsets.get(seed)).isEqualTo(likes);
      assertThat(likes(Packing.gzip(bytes))).isEqualTo(likes);
      assertThat(likes(Packing.zip(Map.of("data/export", bytes, "README.txt", new byte[1]))))
          .isEqualTo(likes);
    }
  }

  @Test
  void aWorkbookIsReadFromItsOneTable() throws IOException {
    Map<String, List<String>> likes = audience(4);
    byte[] bytes = workbook(likes);

    assertThat(likes(bytes)).isEqualTo(likes);
    assertThat(likes(Packing.gzip(bytes))).isEqualTo(likes);
    assertThat(likes(Packing.zip(Map.of("a.xlsx", bytes)))).isEqualTo(likes);
    assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length / 2)))
        .hasMessageContaining("truncated");
  }

  @Test
  void aMatrixWithAColumnOfTextAsksForItsShape() {
    Map<String, List<String>> likes = audience(5);
    byte[] bytes = matrix(likes, "user", ",", "1", "0").replace("\n", ",fine\n").getBytes(UTF_8);

    assertThatThrownBy(() -> read(bytes))
        .hasMessageContainingAll("audience.shape=wide", "audience.shape=rows");
    assertThat(likes(bytes, "shape", "wide")).isEqualTo(likes);
  }

  @Test
  void aWorkbooksDatesAreTimes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Log");
      for (int row = 0; row < 2; row++) {
        sheet.value(row, 0, 7 + row);
        sheet.value(row, 1, "a");
        sheet.value(row, 2, LocalDateTime.of(2026, 2, 1 + row, 9, row));
        sheet.style(row, 2).format("dd/mm/yy hh:mm").set();
      }
    }

    assertThat(read(bytes.toByteArray(), "type", "log").demands())
        .extracting(demand -> demand.id() + " " + demand.arrival())
        .containsExactly("7#1 0", "8#1 1441");
  }

  @Test
  void matrixMarketIsSparseDenseOrSymmetric() {
    Map<String, List<String>> expected = Map.of("1", List.of("2"), "2", List.of("1", "2"));
    for (String text :
        List.of(
            "coordinate real general\n% note\n2 2 3\n1 2 .5\n2 1 1\n2 2 3e0\n",
            "coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n",
            "array integer general\n2 2\n0\n1\n1\n1\n")) {
      assertThat(likes(("%%MatrixMarket matrix " + text).getBytes(UTF_8))).isEqualTo(expected);
    }
    assertThatThrownBy(
            () ->
                read(
                    "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n"
                        .getBytes(UTF_8)))
        .hasMessageContaining("truncated");
  }

  @Test
  void anArchiveOfSeveralFilesAsksForOne() throws IOException {
    byte[] zip =
        Packing.zip(
            Map.of(
                "a.csv",
                "user,item\nann,a\n".getBytes(UTF_8),
                "b.csv",
                "user,item\nbo,b\n".getBytes(UTF_8)));

    assertThatThrownBy(() -> read(zip))
        .hasMessageContainingAll("--set audience.entry=a.csv", "--set audience.entry=b.csv");
    assertThat(likes(zip, "entry", "b.csv")).containsOnlyKeys("bo");
  }

  @Test
  void whatUnpacksPastTheLimitIsRefused() throws IOException {
    byte[] member = Packing.gzip("ann,a\n".repeat(1 << 20).getBytes(UTF_8));
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    IntStream.range(0, 22).forEach(i -> members.writeBytes(member));

    try (InputStream stream = Input.posted("t", members.toByteArray()).open(LoadListener.SILENT)) {
      assertThatThrownBy(() -> stream.transferTo(OutputStream.nullOutputStream()))
          .hasMessageContaining("may unpack to 128 MiB");
    }
  }

  /** A SequenceInputStream has nothing available between its parts, like a pipe that is idle. */
  @Test
  void gzipMembersThatComeLateAreReadAndOtherBytesRefused() throws IOException {
    byte[] first = Packing.gzip("a\n".getBytes(UTF_8));

    assertThat(streamed(first, Packing.gzip("b\n".getBytes(UTF_8)))).isEqualTo("a\nb\n");
    assertThat(streamed(first, new byte[100])).isEqualTo("a\n");
    assertThat(streamed(Packing.zip(Map.of("items.jsonl", first)), new byte[0])).isEqualTo("a\n");
    assertThatThrownBy(() -> streamed(first, "b\n".getBytes(UTF_8)))
        .hasMessageContaining("not gzip");
    assertThatThrownBy(() -> streamed(first, Arrays.copyOf(first, 5)))
        .isInstanceOf(IOException.class);
  }

  private static String streamed(byte[] first, byte[] second) throws IOException {
    StringWriter text = new StringWriter();
    try (Reader reader =
        StreamedText.open(
            "pipe",
            new SequenceInputStream(
                new ByteArrayInputStream(first), new ByteArrayInputStream(second)),
            UTF_8)) {
      reader.transferTo(text);
    }
    return text.toString();
  }
}
