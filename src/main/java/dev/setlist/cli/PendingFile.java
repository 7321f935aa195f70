package dev.setlist.cli;

import dev.setlist.model.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes to a temporary file beside the target, and replaces the target only when complete. */
final class PendingFile implements Closeable {
  private final Path target;
  private final @Nullable Path draft;
  private final OutputStream stream;

  PendingFile(Path file) {
    try {
      // A pipe or a device cannot be replaced, and a link should not be.
      boolean special = Files.exists(file) && !Files.isRegularFile(file);
      target = Files.isRegularFile(file) ? file.toRealPath() : file;
      draft =
          special
              ? null
              : target.resolveSibling(
                  "." + target.getFileName() + "." + UUID.randomUUID() + ".part");
      stream = Files.newOutputStream(draft == null ? target : draft);
    } catch (IOException failure) {
      String cause =
          failure instanceof NoSuchFileException
              ? "its folder does not exist"
              : Files.isDirectory(file) ? "it is a folder" : "no permission, or no room";
      throw new BadInputException(file + ": cannot be written: " + cause, failure);
    }
    if (draft != null) {
      draft.toFile().deleteOnExit();
    }
  }

  /** Opens the file, or returns null if no file is named. */
  static @Nullable PendingFile ifNamed(@Nullable Path file, List<Path> inputs) throws IOException {
    if (file == null) {
      return null;
    }
    PendingFile pending = new PendingFile(file);
    pending.requireNotInput(inputs);
    return pending;
  }

  OutputStream stream() {
    return stream;
  }

  /** Throws if the target is one of the files that the command reads. */
  void requireNotInput(List<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(target) && Files.exists(input) && Files.isSameFile(target, input)) {
        close();
        throw new BadInputException(
            input + ": the run reads this file, so a report may not replace it");
      }
    }
  }

  void commit(byte[] content) throws IOException {
    stream.write(content);
    commit();
  }

  void commit() throws IOException {
    stream.close();
    if (draft != null) {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
    if (draft != null) {
      Files.deleteIfExists(draft);
    }
  }
}
