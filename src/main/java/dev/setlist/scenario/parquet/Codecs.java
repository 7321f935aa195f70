package dev.setlist.scenario.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;

/** Unpacks the pages of one file. */
final class Codecs {
  static final Set<CompressionCodec> READ =
      Set.of(
          CompressionCodec.UNCOMPRESSED,
          CompressionCodec.SNAPPY,
          CompressionCodec.ZSTD,
          CompressionCodec.GZIP,
          CompressionCodec.LZ4_RAW);

  private final Map<CompressionCodec, Decompressor> made = new EnumMap<>(CompressionCodec.class);

  /** The page, whose first {@code plain} bytes were not packed. */
  byte[] unpack(CompressionCodec codec, byte[] packed, int plain, int size) {
    if (codec == CompressionCodec.UNCOMPRESSED || plain == size) {
      return packed;
    }
    byte[] page = new byte[size];
    System.arraycopy(packed, 0, page, 0, plain);
    int length;
    try {
      length =
          codec == CompressionCodec.GZIP
              ? gunzip(packed, plain, page)
              : made.computeIfAbsent(codec, Codecs::decompressor)
                  .decompress(packed, plain, packed.length - plain, page, plain, size - plain);
    } catch (IOException | RuntimeException broken) {
      length = -1;
    }
    Damage.unless(length == size - plain, "a page's " + codec + " data cannot be unpacked");
    return page;
  }

  private static int gunzip(byte[] packed, int from, byte[] page) throws IOException {
    try (InputStream stream =
        new GZIPInputStream(new ByteArrayInputStream(packed, from, packed.length - from))) {
      int length = stream.readNBytes(page, from, page.length - from);
      // Reading the end checks the checksum.
      return stream.read() < 0 ? length : -1;
    }
  }

  private static Decompressor decompressor(CompressionCodec codec) {
    return switch (codec) {
      case SNAPPY -> new SnappyDecompressor();
      case ZSTD -> new ZstdDecompressor();
      default -> new Lz4Decompressor();
    };
  }
}
