package dev.setlist.scenario.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.testing.Packing;
import dev.setlist.testing.ParquetFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.AesGcmV1;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.EncryptionAlgorithm;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetRowsTest {
  private static final byte[] MAGIC = "PAR1".getBytes(UTF_8);
  private static final byte[] TEXT_A = hex("0100000061");

  private final List<String> notes = new ArrayList<>();

  /** The header, and then the rows. */
  private List<List<String>> read(byte[] file) throws IOException {
    Input input = Input.posted("f", file);
    try (ParquetRows rows = ParquetRows.open(input, LoadListener.SILENT.withNotesTo(notes::add))) {
      List<List<String>> all = new ArrayList<>(List.of(rows.header()));
      for (Row row = rows.next(); row != null; row = rows.next()) {
        all.add(row.cells());
      }
      return all;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4", "delta"})
  void everyCodecAndEncodingGivesTheRowsThatWereWritten(String name) throws IOException {
    List<List<String>> expected = new ArrayList<>();
    expected.add(List.of("user", "item", "rating", "liked", "tags"));
    for (int n = 0; n < 60; n++) {
      expected.add(
          List.of(
              "user-" + n % 9,
              n % 13 == 5 ? "" : Integer.toString(n * n % 17),
              n % 5 + ".5",
              Boolean.toString(n % 3 > 0),
              IntStream.range(0, n % 4)
                  .mapToObj(tag -> "\"" + tag + "\"")
                  .collect(Collectors.joining(",", "[", "]"))));
    }

    assertThat(read(ParquetFiles.bytes(name))).isEqualTo(expected);
  }

  @Test
  void everyTypeBecomesItsUsualText() throws IOException {
    List<List<String>> rows = read(ParquetFiles.bytes("types"));

    assertThat(
            IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> rows.get(0).get(column) + "=" + rows.get(1).get(column)))
        .containsExactly(
            "int8=-8",
            "int64=9007199254740993",
            "uint32=4294967295",
            "uint64=18446744073709551615",
            "half=-2.5",
            "float=0.1",
            "double=1772434800.25",
            "nan=",
            "decimal=-12.50",
            "flag=true",
            "text=né",
            "hash=ff01",
            "uuid=00000000-0000-0000-0000-0000000000ff",
            "date=2026-07-01",
            "clock=18:20:05.25",
            "duration=25:00:00.5",
            "s=2026-07-01T18:20:05",
            "ms=2026-07-01T18:20:05.25Z",
            "us=2026-07-01T14:20:05.25-04:00",
            "ns=2026-07-01T18:20:05.25",
            "list=[\"a\\\"b\",\"c\"]",
            "user.id=7");
    assertThat(rows.get(2)).containsOnly("");
    assertThat(notes).singleElement().asString().contains("not read", "map\"", "lists\"");
    assertThat(read(ParquetFiles.bytes("int96")).get(1))
        .containsExactly("2026-07-01T18:20:05.25", "2026-07-01T14:20:05.25-04:00");
  }

  @Test
  void itIsKnownByItsContentAlsoWhenPacked() throws IOException {
    byte[] file = ParquetFiles.bytes("zstd");
    for (byte[] form : List.of(file, Packing.gzip(file), Packing.zip(Map.of("a", file)))) {
      assertThat(Formats.of(Input.of("plays.csv", form)).name()).isEqualTo("parquet");
      assertThat(read(form)).isEqualTo(read(file));
    }
    for (String text : List.of("PARENT,CHILD\na,b\n", "PAR1\tb\r\na\tb\n")) {
      assertThat(Formats.of(Input.of("f", text.getBytes(UTF_8))).name()).isEqualTo("delimited");
    }
  }

  static Stream<Arguments> refusals() throws IOException {
    byte[] whole = ParquetFiles.bytes("gzip");
    byte[] flipped = whole.clone();
    flipped[60] ^= 1;
    return Stream.of(
        arguments("not a Parquet file", "user,item\n".getBytes(UTF_8)),
        arguments("truncated", Arrays.copyOf(whole, whole.length - 1)),
        arguments("truncated", MAGIC),
        arguments("encrypted", "PARE\0\0\0\0\0\0\0\0PARE".getBytes(UTF_8)),
        arguments(
            "encrypted",
            changed(
                footer ->
                    footer.setEncryption_algorithm(
                        EncryptionAlgorithm.AES_GCM_V1(new AesGcmV1())))),
        arguments("\"user\" at row 1, a page's checksum is wrong", flipped),
        arguments("BROTLI", changed(footer -> chunk(footer).setCodec(CompressionCodec.BROTLI))),
        arguments("ZSTD data", changed(footer -> chunk(footer).setCodec(CompressionCodec.ZSTD))),
        arguments("out of place", changed(footer -> chunk(footer).setData_page_offset(1L << 40))),
        arguments("do not add up", changed(footer -> footer.setNum_rows(59))),
        arguments("fewer values than rows", changed(footer -> setRows(footer, 61))),
        arguments("more values than rows", changed(footer -> setRows(footer, 59))),
        arguments(
            "lists other Parquet files",
            changed(footer -> footer.row_groups.get(0).columns.get(0).setFile_path("a"))),
        arguments("schema cannot", changed(footer -> footer.schema.get(0).setNum_children(9))));
  }

  /** Each states a size that must not be allocated, or a count that must not be counted up to. */
  static Stream<Arguments> limits() throws IOException {
    byte[] deep = new byte[100_000];
    Arrays.fill(deep, (byte) 0xfc);
    byte[] longText = ByteBuffer.allocate((1 << 20) + 5).put(hex("01001000")).array();
    byte[] largeText = ByteBuffer.allocate((1 << 19) + 4).put(hex("00000800")).array();
    byte[] dictionary = page(dictionaryHeader(1, TEXT_A), TEXT_A);
    PageHeader plain = dataHeader(Encoding.PLAIN, TEXT_A);
    return Stream.of(
        arguments("footer may have 8 MiB", file(MAGIC, new byte[(8 << 20) + 1])),
        arguments("footer cannot", file(MAGIC, hex("150219fcffffffff07"))),
        arguments("footer cannot", file(MAGIC, deep)),
        arguments("may unpack to 128 MiB", changed(footer -> setRows(footer, 1L << 40))),
        arguments("16,384 columns", oneRow(16_385, page(plain, TEXT_A))),
        arguments(
            "nested 32 deep",
            changed(
                footer ->
                    footer.schema.addAll(
                        1, Collections.nCopies(40, new SchemaElement("a").setNum_children(1))))),
        arguments("page may have 128 MiB", claiming(Integer.MAX_VALUE, 1)),
        arguments("128 MiB together", claiming((128 << 20) - 10_000, 1000)),
        arguments("cell may have 1 MiB", oneRow(1, dataPage(Encoding.PLAIN, longText))),
        arguments("f:1: a row may have", oneRow(2, dataPage(Encoding.PLAIN, largeText))),
        arguments(
            "dictionary is too short", oneRow(1, page(dictionaryHeader(1 << 30, TEXT_A), TEXT_A))),
        arguments(
            "more values than it states",
            oneRow(1, dictionary, dataPage(Encoding.RLE_DICTIONARY, hex("01ffffff7f00")))),
        arguments(
            "more values than it states",
            oneRow(1, dataPage(Encoding.DELTA_LENGTH_BYTE_ARRAY, hex("800104ffffffff0700")))),
        arguments(
            "longer than its page",
            oneRow(1, dataPage(Encoding.DELTA_BYTE_ARRAY, hex("80010401f0ffffff0f800104010261")))));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource({"refusals", "limits"})
  void aBadFileIsRefusedWithItsCause(String cause, byte[] file) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("f:")
        .hasMessageContaining(cause);
  }

  @Test
  void theFilesThatTheseTestsBuildAreOtherwiseSound() throws IOException {
    assertThat(read(oneRow(2, dataPage(Encoding.PLAIN, TEXT_A))).get(1)).containsExactly("a", "a");
    assertThat(read(changed(footer -> {}))).hasSize(61);
  }

  private static ColumnMetaData chunk(FileMetaData footer) {
    return footer.row_groups.get(0).columns.get(0).meta_data;
  }

  private static void setRows(FileMetaData footer, long rows) {
    footer.setNum_rows(rows).row_groups.get(0).setNum_rows(rows);
  }

  /** A real file with another footer. */
  private static byte[] changed(Consumer<FileMetaData> change) throws IOException {
    return changed(ParquetFiles.bytes("gzip"), change);
  }

  private static byte[] changed(byte[] file, Consumer<FileMetaData> change) throws IOException {
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    int start = file.length - 8 - length;
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, length));
    change.accept(footer);
    return file(Arrays.copyOf(file, start), footer);
  }

  /** A page that claims to unpack to this size, after a dictionary of this many empty texts. */
  private static byte[] claiming(int size, int texts) throws IOException {
    byte[] empty = new byte[4 * texts];
    byte[] packed = Packing.gzip(empty);
    PageHeader dictionary = dictionaryHeader(texts, empty).setCompressed_page_size(packed.length);
    PageHeader data = dataHeader(Encoding.PLAIN, TEXT_A).setUncompressed_page_size(size);
    return changed(
        oneRow(1, page(dictionary, packed), page(data, TEXT_A)),
        footer -> chunk(footer).setCodec(CompressionCodec.GZIP));
  }

  /** A file whose columns of text all have these pages. */
  private static byte[] oneRow(int columns, byte[]... pages) throws IOException {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    data.writeBytes(MAGIC);
    Arrays.stream(pages).forEach(data::writeBytes);
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("root").setNum_children(columns));
    schema.addAll(
        Collections.nCopies(
            columns,
            new SchemaElement("a")
                .setType(Type.BYTE_ARRAY)
                .setRepetition_type(FieldRepetitionType.REQUIRED)));
    ColumnChunk chunk =
        new ColumnChunk(0)
            .setMeta_data(
                new ColumnMetaData(
                    Type.BYTE_ARRAY,
                    List.of(),
                    List.of(),
                    CompressionCodec.UNCOMPRESSED,
                    1,
                    0,
                    0,
                    4));
    RowGroup group = new RowGroup(Collections.nCopies(columns, chunk), 0, 1);
    return file(data.toByteArray(), new FileMetaData(1, schema, 1, List.of(group)));
  }

  private static PageHeader dataHeader(Encoding encoding, byte[] data) {
    return new PageHeader(PageType.DATA_PAGE, data.length, data.length)
        .setData_page_header(new DataPageHeader(1, encoding, Encoding.RLE, Encoding.RLE));
  }

  private static PageHeader dictionaryHeader(int values, byte[] data) {
    return new PageHeader(PageType.DICTIONARY_PAGE, data.length, data.length)
        .setDictionary_page_header(new DictionaryPageHeader(values, Encoding.PLAIN));
  }

  private static byte[] dataPage(Encoding encoding, byte[] data) throws IOException {
    return page(dataHeader(encoding, data), data);
  }

  private static byte[] page(PageHeader header, byte[] data) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writePageHeader(header, out);
    out.writeBytes(data);
    return out.toByteArray();
  }

  private static byte[] file(byte[] data, FileMetaData footer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, out);
    return file(data, out.toByteArray());
  }

  private static byte[] file(byte[] data, byte[] footer) {
    return ByteBuffer.allocate(data.length + footer.length + 8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(data)
        .put(footer)
        .putInt(footer.length)
        .put(MAGIC)
        .array();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
