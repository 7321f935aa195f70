package dev.setlist.scenario.text;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Tells an observer how many bytes have been read, after each read. */
public final class CountedStream extends FilterInputStream {
  private final LongConsumer observer;
  private long position;

  public CountedStream(InputStream in, LongConsumer observer) {
    super(in);
    this.observer = observer;
  }

  @Override
  public int read() throws IOException {
    int next = in.read();
    position += next < 0 ? 0 : 1;
    observer.accept(position);
    return next;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    position += Math.max(count, 0);
    observer.accept(position);
    return count;
  }
}
