package dev.setlist.scenario.text;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Unpacks gzip without losing bytes. The JDK's reader stops after a member if the next one has not
 * arrived yet, and ignores anything after a member that is not another one.
 */
final class Gzip extends GZIPInputStream {
  static final int BUFFER_BYTES = 1 << 16;
  private static final int TRAILER_BYTES = 8;

  private final Source source;
  private long readAtLastFill;
  private boolean checked;

  private Gzip(Source source) throws IOException {
    super(source, BUFFER_BYTES);
    this.source = source;
  }

  static boolean startsWithMagic(byte[] bytes) {
    return bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  /** Whether a stream that supports mark starts as gzip does. */
  static boolean isNext(InputStream stream) throws IOException {
    stream.mark(2);
    boolean packed = stream.read() == 0x1f && stream.read() == 0x8b;
    stream.reset();
    return packed;
  }

  /** The stream itself, or what it unpacks to if it is gzip. The result supports mark. */
  static InputStream unpack(InputStream raw, int bufferBytes) throws IOException {
    InputStream stream = new BufferedInputStream(raw, bufferBytes);
    try {
      return isNext(stream)
          ? new BufferedInputStream(new Gzip(new Source(stream)), BUFFER_BYTES)
          : stream;
    } catch (IOException failure) {
      stream.close();
      throw failure;
    }
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    readAtLastFill = source.count;
  }

  /** Buffers read on while this is positive, and would wait for a slow producer. */
  @Override
  public int available() {
    return 0;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    if (count < 0 && !checked) {
      checked = true;
      requireOnlyPadding();
    }
    return count;
  }

  /** Some tools pad a file with zeros, which gzip itself accepts. */
  private void requireOnlyPadding() throws IOException {
    do {
      long extra = inf.getRemaining() + source.count - readAtLastFill - TRAILER_BYTES;
      if (extra > source.trailingZeros) {
        throw new ZipException("bytes that are not gzip follow the packed data");
      }
    } while (source.read() >= 0);
  }

  /** Counts bytes, and always claims to have more, so that the JDK waits for another member. */
  private static final class Source extends FilterInputStream {
    private long count;
    private long trailingZeros;

    Source(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = in.read(buffer, offset, length);
      if (read > 0) {
        count += read;
        int zeros = 0;
        while (zeros < read && buffer[offset + read - 1 - zeros] == 0) {
          zeros++;
        }
        trailingZeros = zeros == read ? trailingZeros + zeros : zeros;
      }
      return read;
    }
  }
}
