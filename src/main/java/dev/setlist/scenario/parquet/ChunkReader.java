package dev.setlist.scenario.parquet;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Spelling;
import dev.setlist.scenario.parquet.Decoders.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** The cells of one column in one row group. It holds the dictionary and one page. */
final class ChunkReader {
  static final int MAX_ROW_CHARS = 1 << 20;

  private static final int MAX_PAGE_BYTES = 128 << 20;

  /** The library makes an object for each text in a dictionary. */
  private static final int BYTES_PER_TEXT = 40;

  private record OpenPage(
      Values<Integer> repetitions, Values<Integer> definitions, Values<Object> values) {}

  private final ParquetFile file;
  private final Codecs codecs;
  private final ParquetColumn column;
  private final ColumnDescriptor descriptor;
  private final CompressionCodec codec;
  private long offset;
  private long leftInChunk;
  private int leftInPage;
  private long dictionaryBytes;
  private long pageBytes;
  private @Nullable Dictionary dictionary;
  private @Nullable OpenPage page;

  /** The next value's repetition level, or -1 if it has not been read. */
  private int repetition = -1;

  ChunkReader(ParquetFile file, Codecs codecs, ParquetColumn column, ColumnMetaData chunk) {
    this.file = file;
    this.codecs = codecs;
    this.column = column;
    descriptor = column.descriptor();
    codec = chunk.codec;
    if (!Codecs.READ.contains(codec)) {
      throw file.error(codec + " compression is not read; write it with Snappy, Zstandard or gzip");
    }
    long first = chunk.dictionary_page_offset;
    offset = first > 0 && first < chunk.data_page_offset ? first : chunk.data_page_offset;
    leftInChunk = chunk.num_values;
  }

  /** A list is written in brackets, as in a row of JSON. */
  String nextCell() throws IOException {
    Damage.unless(peekRepetition() == 0, "it has fewer values than rows");
    int definition = nextDefinition();
    String first = text(definition);
    if (descriptor.getMaxRepetitionLevel() == 0 || definition < column.listLevel()) {
      return first;
    }
    StringJoiner list = new StringJoiner(",", "[", "]");
    int elements = 0;
    for (String element = first; ; element = text(nextDefinition())) {
      if (!element.isEmpty()) {
        list.add('"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
      }
      requireCellSize(Math.max(++elements, list.length()));
      if (peekRepetition() <= 0) {
        file.countUnpacked(elements);
        return list.toString();
      }
    }
  }

  /** Call it after the row group's last row. */
  void finish() {
    Damage.unless(leftInChunk == 0, "it has more values than rows");
    file.hold(-dictionaryBytes - pageBytes);
  }

  /** Returns -1 after the last value. */
  private int peekRepetition() throws IOException {
    if (repetition < 0 && leftInChunk > 0) {
      while (leftInPage == 0) {
        readPage();
      }
      repetition = requireNonNull(page).repetitions.next();
    }
    return repetition;
  }

  private int nextDefinition() throws IOException {
    repetition = -1;
    leftInPage--;
    leftInChunk--;
    return requireNonNull(page).definitions.next();
  }

  private String text(int definition) throws IOException {
    if (definition < descriptor.getMaxDefinitionLevel()) {
      return "";
    }
    Object value = requireNonNull(page).values.next();
    if (value instanceof Binary bytes) {
      requireCellSize(bytes.length());
    }
    return column.text().apply(value);
  }

  private void requireCellSize(int size) {
    if (size > MAX_ROW_CHARS) {
      throw file.tooLarge(
          "a cell may have 1 MiB; leave out the column " + Spelling.quote(column.name()));
    }
  }

  private void readPage() throws IOException {
    page = null;
    file.hold(-pageBytes);
    pageBytes = 0;
    ParquetFile.Page next = file.page(offset);
    PageHeader header = next.header();
    file.requireInside(next.offset(), header.compressed_page_size);
    offset = next.offset() + header.compressed_page_size;
    switch (header.type) {
      case DICTIONARY_PAGE -> readDictionary(next);
      case DATA_PAGE -> {
        DataPageHeader data = header.data_page_header;
        ByteBuffer bytes = unpack(next, codec, 0);
        ByteBuffer repetitions =
            levels(bytes, descriptor.getMaxRepetitionLevel(), data.repetition_level_encoding);
        ByteBuffer definitions =
            levels(bytes, descriptor.getMaxDefinitionLevel(), data.definition_level_encoding);
        open(data.num_values, repetitions, definitions, data.encoding, bytes);
      }
      case DATA_PAGE_V2 -> {
        DataPageHeaderV2 data = header.data_page_header_v2;
        int plain = data.repetition_levels_byte_length + data.definition_levels_byte_length;
        ByteBuffer bytes =
            unpack(next, data.is_compressed ? codec : CompressionCodec.UNCOMPRESSED, plain);
        ByteBuffer repetitions = take(bytes, data.repetition_levels_byte_length);
        ByteBuffer definitions = take(bytes, data.definition_levels_byte_length);
        open(data.num_values, repetitions, definitions, data.encoding, bytes);
      }
      default -> {}
    }
  }

  private void readDictionary(ParquetFile.Page next) throws IOException {
    Damage.unless(dictionary == null, "it has two dictionaries");
    ByteBuffer bytes = unpack(next, codec, 0);
    int count = next.header().dictionary_page_header.num_values;
    Damage.unless(count >= 0 && count <= bytes.remaining(), "its dictionary is too short");
    boolean texts = descriptor.getPrimitiveType().getPrimitiveTypeName().javaType == Binary.class;
    hold((long) count * (texts ? BYTES_PER_TEXT : Long.BYTES));
    dictionary =
        Encoding.PLAIN.initDictionary(
            descriptor, new DictionaryPage(BytesInput.from(bytes), count, Encoding.PLAIN));
    // Numbers are copied out of the page, and texts point into it.
    hold(texts ? 0 : -bytes.capacity());
    dictionaryBytes = pageBytes;
    pageBytes = 0;
  }

  private ByteBuffer unpack(ParquetFile.Page next, CompressionCodec packing, int plain) {
    PageHeader header = next.header();
    int packedSize = header.compressed_page_size;
    int size = header.uncompressed_page_size;
    Damage.unless(
        plain >= 0
            && plain <= Math.min(size, packedSize)
            && (packing != CompressionCodec.UNCOMPRESSED || size == packedSize),
        "a page's sizes disagree");
    if (Math.max(size, packedSize) > MAX_PAGE_BYTES) {
      throw file.tooLarge("a Parquet page may have 128 MiB; write smaller row groups");
    }
    file.countUnpacked(Math.max(size, packedSize));
    int copy = packing == CompressionCodec.UNCOMPRESSED ? 0 : packedSize;
    hold((long) size + copy);
    byte[] packed = file.read(next.offset(), packedSize);
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(packed);
      Damage.unless((int) sum.getValue() == header.crc, "a page's checksum is wrong");
    }
    byte[] bytes = codecs.unpack(packing, packed, plain, size);
    hold(-copy);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private ByteBuffer levels(ByteBuffer bytes, int max, org.apache.parquet.format.Encoding how) {
    if (max > 0 && how != org.apache.parquet.format.Encoding.RLE) {
      throw file.error("levels in the encoding " + how + " are not read; write the file again");
    }
    return take(bytes, max == 0 ? 0 : bytes.getInt());
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return part;
  }

  private void open(
      int count,
      ByteBuffer repetitions,
      ByteBuffer definitions,
      org.apache.parquet.format.Encoding encoding,
      ByteBuffer values)
      throws IOException {
    Damage.unless(count >= 0 && count <= leftInChunk, "a page has more values than its column");
    Decoders decoders = new Decoders(count, this::hold);
    page =
        new OpenPage(
            decoders.levels(descriptor.getMaxRepetitionLevel(), repetitions),
            decoders.levels(descriptor.getMaxDefinitionLevel(), definitions),
            decoders.values(descriptor, Encoding.valueOf(encoding.name()), dictionary, values));
    leftInPage = count;
  }

  private void hold(long bytes) {
    pageBytes += bytes;
    file.hold(bytes);
  }
}
