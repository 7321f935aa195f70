package dev.setlist.cli;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The files that a command was asked to write. Each is written to a temporary file beside its
 * target, and replaces the target only when it is complete.
 */
final class OutputFiles implements Closeable {
  private record Pending(Path target, @Nullable Path draft, OutputStream stream) {
    void commit() throws IOException {
      stream.close();
      if (draft != null) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  /** By the absolute form of the path that the user gave. */
  private final Map<Path, Pending> files = new LinkedHashMap<>();

  /** Opens the paths that are not null, so that a command fails before its work and not after. */
  OutputFiles(@Nullable Path... paths) throws IOException {
    try {
      for (Path file : paths) {
        if (file != null) {
          add(file);
        }
      }
    } catch (BadInputException refusal) {
      close();
      throw refusal;
    }
  }

  private void add(Path file) {
    if (stream(file).isPresent()) {
      throw new BadInputException(file + ": the two reports need two files");
    }
    try {
      // A pipe or a device cannot be replaced, and a link should not be.
      boolean special = Files.exists(file) && !Files.isRegularFile(file);
      Path target = Files.isRegularFile(file) ? file.toRealPath() : file;
      String draftName = "." + target.getFileName() + "." + UUID.randomUUID() + ".part";
      Path draft = special ? null : target.resolveSibling(draftName);
      OutputStream stream = Files.newOutputStream(draft == null ? target : draft);
      files.put(file.toAbsolutePath().normalize(), new Pending(target, draft, stream));
      if (draft != null) {
        draft.toFile().deleteOnExit();
      }
    } catch (IOException failure) {
      String cause =
          failure instanceof NoSuchFileException
              ? "its folder does not exist"
              : Files.isDirectory(file) ? "it is a folder" : "no permission, or no room";
      throw new BadInputException(file + ": cannot be written: " + cause, failure);
    }
  }

  /** Makes a folder for files whose names are not known until the work is done. */
  static void makeFolder(@Nullable Path folder) {
    try {
      if (folder != null && !Files.isWritable(Files.createDirectories(folder))) {
        throw new AccessDeniedException(folder.toString());
      }
    } catch (IOException failure) {
      String cause =
          failure instanceof AccessDeniedException ? "no permission" : "it is not a folder";
      throw new BadInputException(folder + ": cannot be written: " + cause, failure);
    }
  }

  /** Writes whole files into a folder, by name. */
  void commitAll(Path folder, Map<String, byte[]> contents) throws IOException {
    for (Map.Entry<String, byte[]> file : contents.entrySet()) {
      add(folder.resolve(file.getKey()));
      commit(folder.resolve(file.getKey()), file.getValue());
    }
  }

  /** Empty for null, which stands for a file that was not asked for. */
  Optional<OutputStream> stream(@Nullable Path file) {
    return Optional.ofNullable(file)
        .map(path -> files.get(path.toAbsolutePath().normalize()))
        .map(Pending::stream);
  }

  /** Refuses to go on if a file would replace one that the command reads. */
  void requireNotInput(List<Path> inputs) throws IOException {
    for (Pending file : files.values()) {
      for (Path input : inputs) {
        if (Files.isRegularFile(file.target)
            && Files.exists(input)
            && Files.isSameFile(file.target, input)) {
          throw new BadInputException(
              input + ": the run reads this file, so a report may not replace it");
        }
      }
    }
  }

  /** Puts the finished files in place. Without this, closing leaves what was there before. */
  void commit() throws IOException {
    for (Pending file : files.values()) {
      file.commit();
    }
  }

  /** Writes one whole file, and puts it in place. */
  void commit(Path path, byte[] content) throws IOException {
    Pending file = requireNonNull(files.get(path.toAbsolutePath().normalize()));
    file.stream.write(content);
    file.commit();
  }

  @Override
  public void close() throws IOException {
    for (Pending file : files.values()) {
      file.stream.close();
      if (file.draft != null) {
        Files.deleteIfExists(file.draft);
      }
    }
  }
}
