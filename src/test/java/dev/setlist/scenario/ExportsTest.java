package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Inspects each shape in {@code exports.txt}, with rows in the order of time and of users. */
class ExportsTest {
  private static final int ROWS = 400;
  private static final int ITEMS = 90;

  /** One play, from which the cells of its row are made. */
  private record Play(int row, int user, int item, LocalDateTime time, Random random) {
    String cell(String holds) {
      long epoch = time.toEpochSecond(ZoneOffset.UTC);
      return Objects.requireNonNull(
              Map.<String, Supplier<Object>>ofEntries(
                      entry("row", () -> row),
                      entry("rowHash", () -> hash("r" + row)),
                      entry("user", () -> 1 + user),
                      entry(
                          "userName",
                          () -> "name" + (char) ('a' + user % 26) + (char) ('a' + user / 26)),
                      entry("userHash", () -> hash("u" + user)),
                      entry("email", () -> "u" + user + "@example.org"),
                      entry("address", () -> "192.0.2." + user),
                      entry("session", () -> 536_000 + 10 * user + time.getDayOfMonth() % 3),
                      entry("sessionHash", () -> hash(user + " " + time.getDayOfMonth())),
                      entry("item", () -> 100 + 7 * item),
                      entry("itemHash", () -> hash("i" + item)),
                      entry("itemName", () -> "streamer" + item),
                      entry("gappyHash", () -> item % 9 == 0 ? "" : hash("i" + item)),
                      entry("title", () -> "Song number " + item),
                      entry("path", () -> "https://example.org/p/" + item),
                      entry("artist", () -> "The Band " + item % 13),
                      entry("artistHash", () -> hash("a" + item % 13)),
                      entry("album", () -> "Album " + item % 26),
                      entry("genre", () -> List.of("Rock", "Jazz", "Folk").get(item % 3)),
                      entry("category", () -> 4000 + item % 13),
                      entry("price", () -> item % 40 + ".99"),
                      entry("itemMillis", () -> 150_000 + 997 * item),
                      entry("latitude", () -> "30." + (1000 + item)),
                      entry("longitude", () -> "-97." + (1000 + item)),
                      entry("country", () -> List.of("DE", "FR", "US").get(user % 3)),
                      entry("event", () -> List.of("view", "cart", "buy").get(random.nextInt(3))),
                      entry("stars", () -> 1 + random.nextInt(5)),
                      entry("half", () -> (1 + random.nextInt(10)) / 2.0),
                      entry("plays", () -> 1 + random.nextInt(60)),
                      entry("hours", () -> (1 + random.nextInt(900)) / 10.0),
                      entry("small", () -> random.nextInt(6)),
                      entry("flag", () -> random.nextInt(2)),
                      entry("truth", random::nextBoolean),
                      entry("zero", () -> 0),
                      entry("empty", () -> ""),
                      entry(
                          "prose",
                          () -> "Some words about it ".repeat(1 + random.nextInt(9)) + row),
                      entry("seconds", () -> 20 + random.nextInt(280)),
                      entry("milliseconds", () -> random.nextInt(300_000)),
                      entry("length", () -> "00:1" + random.nextInt(10) + ":30"),
                      entry("slot", () -> epoch / 600 % 10_000),
                      entry("slotEnd", () -> epoch / 600 % 10_000 + 1 + random.nextInt(9)),
                      entry("epoch", () -> epoch),
                      entry("millis", () -> epoch * 1000),
                      entry("micros", () -> epoch * 1_000_000),
                      entry("iso", () -> time + "Z"),
                      entry("isoEnd", () -> time.plusMinutes(9) + "Z"),
                      entry("utc", () -> shown("yyyy-MM-dd HH:mm:ss 'UTC'")),
                      entry("local", () -> shown("yyyy-MM-dd HH:mm:ss")),
                      entry("localEnd", () -> time.plusMinutes(9)),
                      entry("date", time::toLocalDate),
                      entry("compact", () -> shown("yyyyMMdd")),
                      entry("american", () -> shown("M/d/yyyy H:mm")),
                      entry("european", () -> shown("dd-MM-yyyy")),
                      entry("german", () -> shown("dd.MM.yyyy")),
                      entry("named", () -> shown("dd MMM yyyy")),
                      entry("clock", () -> shown("HH:mm")))
                  .get(holds),
              holds)
          .get()
          .toString();
    }

    private String shown(String pattern) {
      return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
    }

    private static String hash(String text) {
      return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
    }
  }

  @TempDir Path folder;

  static Stream<Arguments> exports() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/exports.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" +\\| ", -1))
        .flatMap(
            parts ->
                Stream.of(false, true)
                    .map(byUser -> arguments(Named.of(parts[0], List.of(parts)), byUser)));
  }

  private static String text(List<String> shape, boolean byUser) {
    String separator = Map.of("tab", "\t", "space", " ").getOrDefault(shape.get(1), shape.get(1));
    boolean catalog = shape.get(3).startsWith("catalog ");
    List<String> holds = List.of(shape.get(3).replaceFirst("^catalog ", "").split(" ", -1));
    List<String> header = List.of(shape.get(2).split(",", -1));
    Random random = new Random(1);
    StringBuilder text =
        new StringBuilder(
            shape.get(2).equals("-") || separator.equals("json")
                ? ""
                : String.join(separator, header) + "\n");
    for (int row = 0; row < (catalog ? ITEMS : ROWS); row++) {
      Play play =
          new Play(
              row,
              byUser ? row / 8 : random.nextInt(ROWS / 8),
              catalog ? row : random.nextInt(1 + random.nextInt(ITEMS)),
              LocalDateTime.of(2026, 3, 1, 0, 0)
                  .plusSeconds(4001L * (byUser ? random.nextInt(ROWS) : row)),
              random);
      List<String> cells = holds.stream().map(play::cell).toList();
      text.append(
              separator.equals("json")
                  ? IntStream.range(0, cells.size())
                      .mapToObj(c -> '"' + header.get(c) + "\": \"" + cells.get(c) + '"')
                      .collect(Collectors.joining(", ", "{", "}"))
                  : String.join(separator, cells))
          .append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @MethodSource("exports")
  void eachIsTakenForWhatItIsAndItsScenarioResolves(List<String> shape, boolean byUser)
      throws IOException {
    Path file = Files.writeString(folder.resolve("export.txt"), text(shape, byUser));
    String[] expected = shape.get(4).split(": ?", -1);

    Inspection found =
        Inspector.inspect(
            Input.of(file),
            file.toString(),
            List.of(),
            (document, listener) -> document.resolve(null, LoadListener.SILENT),
            LoadListener.SILENT);

    if (expected[0].equals("refused")) {
      assertThat(found.problem())
          .as("%s", found.scenario())
          .contains(expected[1], "--set audience.");
      return;
    }
    String roles =
        found.columns().stream()
            .filter(column -> column.role() != null)
            .map(column -> column.role() + " " + column.number())
            .collect(Collectors.joining(" "));
    assertThat(found.kind() + ": " + (expected[1].isEmpty() ? "" : roles))
        .as("%s %s %s", roles, found.problem(), found.notes())
        .isEqualTo(expected[0] + ": " + expected[1]);
    Path scenario = Files.writeString(folder.resolve("mine.yaml"), found.scenario());
    assertThat(ScenarioFile.open(scenario.toString()).resolve().demandCount()).isPositive();
  }
}
