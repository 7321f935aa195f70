package dev.setlist.scenario.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Phrases;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TProtocolUtil;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** The bytes of an open Parquet file, and the count of how much of it is held in memory. */
final class ParquetFile {
  private static final int MAGIC_BYTES = 4;
  private static final int TAIL_BYTES = 8;
  private static final int MAX_FOOTER_BYTES = 8 << 20;

  /** Three bytes of a footer can become an object of about 60. */
  private static final int HEAP_PER_FOOTER_BYTE = 24;

  private static final int USUAL_HEADER_BYTES = 1 << 10;
  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final long MAX_HELD_BYTES = 256L << 20;

  static {
    // By default, unknown fields are skipped to any depth, until the stack overflows.
    TProtocolUtil.setMaxSkipDepth(64);
  }

  /** A page's header, and the offset of the page's data. */
  record Page(PageHeader header, long offset) {}

  private final Input input;
  private final SeekableByteChannel channel;
  private final long size;
  private long bytesRead;
  private long unpacked;
  private long held;

  ParquetFile(Input input, SeekableByteChannel channel) throws IOException {
    this.input = input;
    this.channel = channel;
    size = channel.size();
  }

  FileMetaData footer() {
    if (size < MAGIC_BYTES || !magicAt(0).matches("PAR[1E]")) {
      throw input.error("this is not a Parquet file: it does not start with PAR1");
    }
    String end = size < MAGIC_BYTES + TAIL_BYTES ? "" : magicAt(size - MAGIC_BYTES);
    if (end.equals("PARE") || magicAt(0).equals("PARE")) {
      throw encrypted();
    }
    if (!end.equals("PAR1")) {
      throw input.error("the Parquet file has no footer: it is truncated, or still being written");
    }
    int length =
        ByteBuffer.wrap(read(size - TAIL_BYTES, 4)).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length <= 0 || length > size - TAIL_BYTES - MAGIC_BYTES) {
      throw damaged("its footer's length does not fit the file");
    }
    if (length > MAX_FOOTER_BYTES) {
      throw tooLarge("a Parquet footer may have 8 MiB; write fewer row groups or columns");
    }
    input.requireHeldAtMost(
        (long) HEAP_PER_FOOTER_BYTE * length,
        "its decoded footer",
        "write fewer row groups or columns");
    FileMetaData footer = new FileMetaData();
    if (!parse(footer, new ByteArrayInputStream(read(size - TAIL_BYTES - length, length)))) {
      throw damaged("its footer cannot be decoded");
    }
    if (footer.isSetEncryption_algorithm()) {
      throw encrypted();
    }
    return footer;
  }

  /** A header does not state its own length, so a short read is tried before a long one. */
  Page page(long offset) {
    for (int most : new int[] {USUAL_HEADER_BYTES, MAX_HEADER_BYTES}) {
      int length = (int) Math.min(most, size - offset);
      ByteArrayInputStream bytes = new ByteArrayInputStream(read(offset, length));
      PageHeader header = new PageHeader();
      if (parse(header, bytes)) {
        countUnpacked(length - bytes.available());
        return new Page(header, offset + length - bytes.available());
      }
    }
    throw new Damage("a page's header cannot be decoded");
  }

  /** No text or list in it can be longer than its bytes. */
  private static boolean parse(TBase<?, ?> struct, ByteArrayInputStream bytes) {
    try {
      int most = bytes.available();
      struct.read(new TCompactProtocol(new TIOStreamTransport(bytes), most, most));
      return true;
    } catch (TException | RuntimeException broken) {
      return false;
    }
  }

  private String magicAt(long offset) {
    return new String(read(offset, MAGIC_BYTES), ISO_8859_1);
  }

  void requireInside(long offset, int length) {
    Damage.unless(offset >= 0 && length >= 0 && offset <= size - length, "a page is out of place");
  }

  byte[] read(long offset, int length) {
    requireInside(offset, length);
    byte[] bytes = new byte[length];
    try {
      int read = Channels.newInputStream(channel.position(offset)).readNBytes(bytes, 0, length);
      Damage.unless(read == length, "it became shorter while it was read");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    bytesRead += length;
    return bytes;
  }

  /** Call it before allocating, and with the negative number once the memory is free. */
  void hold(long bytes) {
    held += bytes;
    input.requireHeldAtMost(
        held,
        "a page and the dictionary of every column together",
        "write smaller row groups or fewer columns");
    long most = Math.min(MAX_HELD_BYTES, input.maxUnpackedBytes());
    if (held > most) {
      throw tooLarge(
          Phrases.format(
              "a page and the dictionary of every column may take %d MiB together; write smaller"
                  + " row groups or fewer columns",
              most >> 20));
    }
  }

  void countUnpacked(long bytes) {
    unpacked += bytes;
    input.requireUnpacksTo(unpacked);
  }

  long size() {
    return size;
  }

  long bytesRead() {
    return Math.min(bytesRead, size);
  }

  BadInputException damaged(String cause) {
    return input.error("the Parquet file is damaged: " + cause);
  }

  BadInputException tooLarge(String cause) {
    return error(cause).asTooLarge();
  }

  BadInputException error(String cause) {
    return input.error(cause);
  }

  private BadInputException encrypted() {
    return input.error("the Parquet file is encrypted; save a copy without encryption");
  }
}
