package dev.setlist.scenario.text;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/** Bytes as they are stored: either in a file or held in memory. */
record Bytes(@Nullable Path file, byte @Nullable [] held, long size) {
  private static final int MAX_HELD_BYTES = 16 << 20;
  private static final long MAX_PIPE_BYTES = 1L << 30;

  Bytes(byte[] held) {
    this(null, held, held.length);
  }

  Bytes(Path file) throws IOException {
    this(file, null, Files.size(file));
  }

  /**
   * Copies a stream that can be read only once: to memory, or to a temporary file if it is long.
   */
  static Bytes copyOf(String name, InputStream pipe) throws IOException {
    byte[] start = pipe.readNBytes(MAX_HELD_BYTES);
    if (start.length < MAX_HELD_BYTES) {
      return new Bytes(start);
    }
    Path copy = Files.createTempFile("setlist-", ".input");
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      long total = 0;
      for (int count = start.length; count > 0; count = pipe.readNBytes(start, 0, start.length)) {
        total += count;
        if (total > MAX_PIPE_BYTES) {
          throw new BadInputException(name + ": a pipe may hold 1 GiB; save it as a file")
              .asTooLarge();
        }
        out.write(start, 0, count);
      }
    } catch (IOException | BadInputException failure) {
      Files.delete(copy);
      throw failure;
    }
    return new Bytes(copy);
  }

  InputStream stream() throws IOException {
    return held != null
        ? new ByteArrayInputStream(held)
        : Files.newInputStream(requireNonNull(file));
  }

  SeekableByteChannel channel() throws IOException {
    return held != null
        ? new SeekableInMemoryByteChannel(held)
        : Files.newByteChannel(requireNonNull(file));
  }
}
