package dev.setlist.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;

/** The process's standard output, which tells a reader that has left from other failures. */
final class StandardOutput extends FilterOutputStream {
  /** The reader of a pipe, such as {@code head}, has all that it wants. */
  static final class ReaderLeft extends IOException {
    private static final long serialVersionUID = 1L;
  }

  StandardOutput() {
    super(new FileOutputStream(FileDescriptor.out));
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException failure) {
      throw isPipe() ? new ReaderLeft() : failure;
    }
  }

  /** The failure's message is in the user's language, but only a pipe or socket cannot seek. */
  private boolean isPipe() {
    try {
      return ((FileOutputStream) out).getChannel().position() < 0;
    } catch (IOException cannotSeek) {
      return true;
    }
  }
}
