package dev.setlist.scenario.text;

import dev.setlist.model.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Bytes that can be read more than once, unpacked if they are gzip. */
public final class Input {
  /** A pipe can be read only once, so it is held in memory. */
  private static final int LARGEST_PIPE_BYTES = 1 << 30;

  private static final int BUFFER_BYTES = 1 << 16;

  private interface Opener {
    InputStream open() throws IOException;
  }

  private final String name;
  private final long size;
  private final Opener opener;

  private Input(String name, long size, Opener opener) {
    this.name = name;
    this.size = size;
    this.opener = opener;
  }

  public static Input of(String name, byte[] bytes) {
    return new Input(name, bytes.length, () -> new ByteArrayInputStream(bytes));
  }

  /** Bytes that have passed a limit on size, and so must not unpack to more. */
  public static Input plain(String name, byte[] bytes) {
    if (bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b) {
      throw new BadInputException(name + ": it is gzipped; send it unpacked");
    }
    return of(name, bytes);
  }

  public static Input of(Path file) {
    return of(file.toString(), file);
  }

  /** A file that messages call by another name. */
  public static Input of(String name, Path file) {
    try {
      if (Files.isRegularFile(file)) {
        return new Input(name, Files.size(file), () -> Files.newInputStream(file));
      }
      if (Files.isDirectory(file)) {
        throw new BadInputException(name + ": this is a folder, not a file");
      }
      try (InputStream pipe = Files.newInputStream(file)) {
        byte[] bytes = pipe.readNBytes(LARGEST_PIPE_BYTES);
        if (pipe.read() >= 0) {
          throw new BadInputException(name + ": a pipe may hold 1 GiB; save it as a file");
        }
        return of(name, bytes);
      }
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  /** What messages call it. */
  public String name() {
    return name;
  }

  /** Opens the bytes from the start, and reports progress to the listener. */
  public InputStream open(LoadListener listener) throws IOException {
    InputStream counted =
        new FilterInputStream(opener.open()) {
          private long position;

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            position += Math.max(count, 0);
            listener.progress(name, position, size);
            return count;
          }
        };
    return unpack(counted, (int) Math.min(BUFFER_BYTES, size + 2));
  }

  /** The stream itself, or what it unpacks to if it starts as gzip does. Supports mark. */
  static InputStream unpack(InputStream raw) throws IOException {
    return unpack(raw, BUFFER_BYTES);
  }

  private static InputStream unpack(InputStream raw, int bufferBytes) throws IOException {
    InputStream stream = new BufferedInputStream(raw, bufferBytes);
    try {
      stream.mark(2);
      boolean packed = stream.read() == 0x1f && stream.read() == 0x8b;
      stream.reset();
      return packed
          ? new BufferedInputStream(new GZIPInputStream(stream, BUFFER_BYTES), BUFFER_BYTES)
          : stream;
    } catch (IOException failure) {
      stream.close();
      throw failure;
    }
  }

  /** A failure to read, in a user's words. */
  public static BadInputException unreadable(String place, IOException failure) {
    String cause;
    if (failure instanceof EOFException) {
      cause = "the file is truncated";
    } else if (failure instanceof ZipException) {
      cause = "the gzip data is damaged";
    } else if (failure instanceof NoSuchFileException) {
      cause = "no such file";
    } else if (failure instanceof AccessDeniedException) {
      cause = "no permission to read it";
    } else if (failure instanceof CharacterCodingException) {
      cause = "some bytes are not text in the file's encoding; save it as UTF-8, or set encoding";
    } else {
      cause = "cannot be read: " + failure.getMessage();
    }
    return new BadInputException(place + ": " + cause, failure);
  }
}
