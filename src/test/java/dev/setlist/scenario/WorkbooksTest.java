package dev.setlist.scenario;

import static dev.setlist.scenario.Inspections.first;
import static dev.setlist.testing.Workbooks.data;
import static dev.setlist.testing.Workbooks.row;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.workbook.Workbook;
import dev.setlist.testing.Workbooks;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WorkbooksTest {
  @Test
  void cellsAreWhatALibraryReads() throws IOException {
    Random random = new Random(7);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Data");
      for (int cell = 0; cell < 600; cell++) {
        int row = random.nextInt(60);
        int column = random.nextInt(40);
        switch (random.nextInt(4)) {
          case 0 -> sheet.value(row, column, random.nextInt());
          case 1 -> sheet.value(row, column, "<Zoë & \"" + random.nextInt(9) + "\">");
          case 2 -> sheet.inlineString(row, column, "曲 " + cell);
          default -> sheet.value(row, column, random.nextBoolean());
        }
      }
    }
    List<Row> expected = new ArrayList<>();
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes.toByteArray()))) {
      for (var row : book.getFirstSheet().read()) {
        expected.add(
            new Row(
                row.getRowNum(),
                row.stream().map(cell -> cell == null ? "" : cell.getText()).toList()));
      }
    }
    List<Row> found = new ArrayList<>();

    Workbook.of(Input.of("t.xlsx", bytes.toByteArray())).read("Data", found::add);

    assertThat(found).hasSize(60).isEqualTo(expected);
  }

  @Test
  void aMergedCellGivesItsValueToEachOfItsRows() {
    String rows =
        data(
            row("Library"),
            row("Artist", "Title"),
            row("Nova", "Rain"),
            row("", "Salt"),
            row("", "Moon"));
    String merges = "<mergeCells><mergeCell ref='A1:B1'/><mergeCell ref='A3:A4'/></mergeCells>";

    Inspection found = Inspections.of(Workbooks.of("", rows + merges));

    assertThat(first(found, "label")).containsExactly("Nova - Rain", "Nova - Salt", "Moon");
    assertThat(found.notes()).anyMatch(note -> note.contains("merged cell"));
  }

  @Test
  void isoDatesEscapesAndPhoneticGuidesAreRead() {
    String texts =
        "<si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si><si><t>a_x005F_x000D_b_x000D_</t></si>";
    String time = "<c t='d'><v>2026-03-02T10:05:00</v></c>";
    String rows =
        data(
            row("user", "item", "time"),
            row("ann", "<c t='s'><v>0</v></c>", time),
            row("bo", "<c t='s'><v>1</v></c>", time));

    Inspection found = Inspections.of(Workbooks.of(texts, rows));

    assertThat(first(found, "item")).containsExactly("東京", "a_x000D_b");
    assertThat(found.from()).isEqualTo("2026-03-02T10:05:00");
  }

  @Test
  void aVisibleSheetOfOneColumnIsAPlaylist() {
    String hidden = "hidden" + data(row("user", "item"), row("ann", "a"), row("bo", "b"));
    String list = data(row("", "Title"), row("", "Rain"), row("", "Stop, Go"), row("", "Rain"));

    Inspection found = Inspections.of(Workbooks.of("", hidden, data(), list));

    assertThat(found.kind()).isEqualTo("playlist");
    assertThat(found.counts()).containsEntry("entries", 3L);
    assertThat(first(found, "id")).containsExactly("Rain", "Stop, Go");
  }

  static Stream<Arguments> faults() {
    String big = "a".repeat(1_100_000);
    return Stream.of(
        arguments("a cell or a text may have", data(row(big))),
        arguments("a row may have", data(row(big.substring(500_000), big.substring(500_000)))),
        arguments("a tag, a comment or a text may have", "<!--" + big + "-->"),
        arguments("a tag, a comment or a text may have", "<a b='" + big + "'/>"),
        arguments("nested 32 deep", "<a>".repeat(40) + "</a>".repeat(40)),
        arguments(
            "2,000 names",
            IntStream.range(0, 3000)
                .mapToObj(n -> "<a b" + n + "=''/>")
                .collect(Collectors.joining())),
        arguments("XFD1 makes the sheet", data(row("<c r='XFD1'><v>1</v></c>").repeat(2000))),
        arguments("beyond the last column", data(row("<c r='ZZZZZZZZZ1'><v>1</v></c>"))),
        arguments("a text that is not there", data(row("<c t='s'><v>3</v></c>"))),
        arguments("B1 has no saved value", data(row("a", "<c r='B1'><f>1+1</f><v/></c>"))),
        arguments("not valid XML", "<sheetData><row></sheetData>"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void aSheetBeyondALimitOrDamagedIsRefusedWithTheCause(String cause, String sheet) {
    assertThat(Inspections.of(Workbooks.of("", sheet)).problem()).contains(cause);
  }

  @Test
  void xmlOpensNothingThatItNames(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY name 'Rain'>");
    String list =
        "<playlist"
            + " version='1'><trackList><track><title>&name;</title></track></trackList></playlist>";

    assertThat(
            Inspections.of("<!DOCTYPE playlist SYSTEM '" + other.toUri() + "'>" + list).problem())
        .contains("name")
        .doesNotContain("Rain");
    assertThat(
            Inspections.of(("<!DOCTYPE playlist [<!ENTITY name 'Rain'>]>" + list).getBytes(UTF_8))
                .problem())
        .contains("its own entities");
  }
}
