package dev.setlist.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * Keeps enough disk space for a SQLite store to be emptied once its disk is full. Even a deletion
 * needs room in the write-ahead log, so two things must hold:
 *
 * <ul>
 *   <li>The log can always be copied into the database and reused. The database file is therefore
 *       extended before a commit, and not during a checkpoint.
 *   <li>A reserve file can be given up for the log. The database grows only while that file exists.
 * </ul>
 */
final class DiskSpace implements Closeable {
  private static final int RESERVE_BYTES = 2 << 20;

  /** SQLite stores nothing in the page at this offset, and Windows refuses writes to it. */
  private static final long LOCK_PAGE_OFFSET = 1L << 30;

  private final Path reserve;

  /** It stays open, because closing any descriptor of a file releases SQLite's locks on it. */
  private final RandomAccessFile database;

  DiskSpace(Path databaseFile) throws IOException {
    reserve = databaseFile.resolveSibling("reserve");
    database = new RandomAccessFile(databaseFile.toFile(), "rw");
    // Starting needs room for the log, and perhaps for SQLite's library.
    if (databaseFile.toFile().getUsableSpace() < RESERVE_BYTES) {
      releaseReserve();
    }
  }

  /** Makes the database file hold at least this many pages. SQLite ignores pages past its end. */
  void allocate(long pages, int pageBytes) throws IOException {
    long length = database.length();
    if (pages * pageBytes <= length) {
      return;
    }
    requireReserve();
    byte[] zeros = new byte[pageBytes];
    try {
      for (long offset = length; offset < pages * pageBytes; offset += pageBytes) {
        if (offset != LOCK_PAGE_OFFSET) {
          database.seek(offset);
          database.write(zeros);
        }
      }
    } catch (IOException full) {
      database.setLength(length);
      throw full;
    }
  }

  private void requireReserve() throws IOException {
    if (reserve.toFile().length() == RESERVE_BYTES) {
      return;
    }
    // A file system that compresses would give zeros no space.
    byte[] noise = new byte[RESERVE_BYTES];
    new SplittableRandom().nextBytes(noise);
    try {
      Files.write(reserve, noise);
    } catch (IOException full) {
      releaseReserve();
      throw full;
    }
  }

  void releaseReserve() throws IOException {
    Files.deleteIfExists(reserve);
  }

  @Override
  public void close() throws IOException {
    database.close();
  }
}
