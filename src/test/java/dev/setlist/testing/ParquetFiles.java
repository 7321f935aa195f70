package dev.setlist.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files that pandas and pyarrow wrote with make.py, which is in their folder. */
public final class ParquetFiles {
  public static final Path FOLDER = Path.of("src/test/resources/parquet");

  private ParquetFiles() {}

  public static byte[] bytes(String stem) {
    try {
      return Files.readAllBytes(FOLDER.resolve(stem + ".parquet"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
