package dev.setlist.scenario.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A channel that fails once more than so many bytes have been read from it. */
final class CountedChannel implements SeekableByteChannel {
  private final SeekableByteChannel inner;
  private long left;

  CountedChannel(SeekableByteChannel inner, long most) {
    this.inner = inner;
    left = most;
  }

  /** Ends the limit. */
  void lift() {
    left = Long.MAX_VALUE;
  }

  boolean isSpent() {
    return left < 0;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int count = inner.read(into);
    left -= Math.max(0, count);
    if (isSpent()) {
      throw new IOException("too much has been read");
    }
    return count;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public long position() throws IOException {
    return inner.position();
  }

  @Override
  public SeekableByteChannel position(long next) throws IOException {
    inner.position(next);
    return this;
  }

  @Override
  public long size() throws IOException {
    return inner.size();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return inner.isOpen();
  }

  @Override
  public void close() throws IOException {
    inner.close();
  }
}
