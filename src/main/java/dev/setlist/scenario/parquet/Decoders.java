package dev.setlist.scenario.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Opens the library's decoders on one page. They allocate as much as the data tells them to, so
 * those numbers are checked first.
 *
 * @param count the values in the page, nulls included
 * @param hold is told of the memory that a decoder will take
 */
record Decoders(int count, LongConsumer hold) {
  /** Writers fill up their last run or block. */
  private static final int MAX_PADDING = 1 << 16;

  private static final String TOO_MANY = "a page holds more values than it states";

  /** Gives a page's values in turn. */
  interface Values<T> {
    T next() throws IOException;
  }

  /** Repetition or definition levels from 0 to {@code max}. */
  Values<Integer> levels(int max, ByteBuffer bytes) throws IOException {
    return max == 0 ? () -> 0 : runs(BytesUtils.getWidthFromMaxInt(max), bytes);
  }

  /** Each is a Boolean, an Integer, a Long, a Float, a Double or a Binary. */
  Values<Object> values(
      ColumnDescriptor column, Encoding encoding, @Nullable Dictionary dictionary, ByteBuffer bytes)
      throws IOException {
    if (!bytes.hasRemaining()) {
      return () -> {
        throw new Damage("a page holds fewer values than it states");
      };
    }
    if (encoding.usesDictionary()) {
      if (dictionary == null) {
        throw new Damage("its dictionary is missing");
      }
      Values<Integer> ids = runs(bytes.get(), bytes);
      return () -> lookUp(column, dictionary, ids.next());
    }
    switch (encoding) {
      case RLE -> checkRuns(1, stream(bytes.duplicate().position(bytes.position() + 4)));
      case DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY -> checkDeltas(stream(bytes));
      case DELTA_BYTE_ARRAY -> checkPrefixes(bytes);
      case BYTE_STREAM_SPLIT -> hold.accept(bytes.remaining());
      default -> Damage.unless(encoding == Encoding.PLAIN, "a page has the wrong encoding");
    }
    ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
    reader.initFromPage(count, stream(bytes));
    return switch (column.getPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> reader::readBoolean;
      case INT32 -> reader::readInteger;
      case INT64 -> reader::readLong;
      case FLOAT -> reader::readFloat;
      case DOUBLE -> reader::readDouble;
      default -> reader::readBytes;
    };
  }

  private static Object lookUp(ColumnDescriptor column, Dictionary dictionary, int id) {
    return switch (column.getPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> dictionary.decodeToBoolean(id);
      case INT32 -> dictionary.decodeToInt(id);
      case INT64 -> dictionary.decodeToLong(id);
      case FLOAT -> dictionary.decodeToFloat(id);
      case DOUBLE -> dictionary.decodeToDouble(id);
      default -> dictionary.decodeToBinary(id);
    };
  }

  private Values<Integer> runs(int bits, ByteBuffer bytes) throws IOException {
    checkRuns(bits, stream(bytes));
    return new RunLengthBitPackingHybridDecoder(bits, stream(bytes))::readInt;
  }

  /** A run repeats one value, or packs groups of eight, which are decoded all at once. */
  private void checkRuns(int bits, ByteBufferInputStream runs) throws IOException {
    Damage.unless(bits >= 0 && bits <= Integer.SIZE, "a page's values have no valid width");
    long longest = 0;
    for (long seen = 0; seen < count && runs.available() > 0; ) {
      int header = BytesUtils.readUnsignedVarInt(runs);
      boolean packed = (header & 1) == 1;
      long length = (header >>> 1) * (packed ? 8L : 1L);
      longest = Math.max(longest, packed ? length : 0);
      seen += length;
      long bytes = packed ? length / 8 * bits : (bits + 7) / 8;
      runs.skipFully(Math.min(bytes, runs.available()));
    }
    Damage.unless(longest <= (long) count + MAX_PADDING, TOO_MANY);
    hold.accept(longest * Long.BYTES);
  }

  /** All deltas of a page are decoded at once. Returns their number. */
  private int checkDeltas(InputStream deltas) throws IOException {
    int block = BytesUtils.readUnsignedVarInt(deltas);
    int parts = BytesUtils.readUnsignedVarInt(deltas);
    int values = BytesUtils.readUnsignedVarInt(deltas);
    Damage.unless(
        parts > 0 && parts <= block && block <= MAX_PADDING && values >= 0 && values <= count,
        TOO_MANY);
    hold.accept(((long) values + 2L * block) * Long.BYTES);
    return values;
  }

  /** The lengths of the prefixes that texts share come first, and then those of the suffixes. */
  private void checkPrefixes(ByteBuffer bytes) throws IOException {
    int values = checkDeltas(stream(bytes));
    ByteBufferInputStream rest = stream(bytes);
    ValuesReader prefixes = new DeltaBinaryPackingValuesReader();
    prefixes.initFromPage(count, rest);
    for (int i = 0; i < values; i++) {
      Damage.unless(prefixes.readInteger() <= bytes.remaining(), "a text is longer than its page");
    }
    checkDeltas(rest);
  }

  private static ByteBufferInputStream stream(ByteBuffer bytes) {
    return ByteBufferInputStream.wrap(bytes.slice());
  }
}
