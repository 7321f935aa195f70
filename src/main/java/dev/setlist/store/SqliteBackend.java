package dev.setlist.store;

import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteJDBCLoader;

/** SQLite, in a folder that one server holds a lock on. */
final class SqliteBackend implements Backend {
  private static final Logger LOG = LoggerFactory.getLogger(SqliteBackend.class);

  private static final String LIBRARY_FOLDER = "org.sqlite.tmpdir";
  static final String FILE = "setlist.db";
  static final String FULL = "its disk is full, or failing; free some space, or delete a run";

  private final Path folder;
  private final FileChannel lock;
  private final DiskSpace space;
  private final SQLiteDataSource source = new SQLiteDataSource();
  private int pageBytes;

  /**
   * An idle connection. SQLite deletes its log with the last connection, and on a full disk another
   * program could take that space before the store reconnects.
   */
  private @Nullable Connection logKeeper;

  SqliteBackend(Path folder) {
    this.folder = folder;
    this.lock = lock(folder);
    try {
      this.space = new DiskSpace(folder.resolve(FILE));
    } catch (IOException failure) {
      unlock();
      throw unwritable(folder, failure);
    }
    source.setUrl(url(folder.resolve(FILE)));
  }

  /** Loads the native library before the driver does, since the driver's error gives no cause. */
  static void loadLibrary() {
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception failure) {
      throw new BadInputException(
          "SQLite's library cannot be loaded from the temporary folder "
              + System.getProperty(LIBRARY_FOLDER, System.getProperty("java.io.tmpdir"))
              + ", which may be missing, full or mounted noexec; name another with JAVA_OPTS=-D"
              + LIBRARY_FOLDER
              + "=DIR",
          failure);
    }
  }

  static String url(Path file) {
    return "jdbc:sqlite:" + file.toAbsolutePath().toUri();
  }

  /** The operating system releases the lock when the process ends, even after a crash. */
  private static FileChannel lock(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw new Store.InUse(folder.toString());
      }
      return channel;
    } catch (OverlappingFileLockException heldHere) {
      throw new Store.InUse(folder.toString());
    } catch (IOException failure) {
      throw unwritable(folder, failure);
    }
  }

  private static BadInputException unwritable(Path folder, IOException failure) {
    return new BadInputException(
        "the store "
            + folder
            + (Files.isRegularFile(folder) ? " is a file, not a folder" : " cannot be written")
            + "; name another with --store",
        failure);
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public DataSource source() {
    loadLibrary();
    return source;
  }

  @Override
  public String schema() {
    return "main";
  }

  @Override
  public void prepare(Connection connection) throws SQLException {
    // Setting auto_vacuum is a write, which an existing store on a full disk must be spared.
    if (Sql.number(connection, "PRAGMA page_count") == 0) {
      Sql.run(connection, "PRAGMA page_size = 16384", "PRAGMA auto_vacuum = FULL");
    }
    Sql.run(
        connection,
        "PRAGMA journal_mode = WAL",
        "PRAGMA wal_autocheckpoint = 256",
        "PRAGMA journal_size_limit = 8388608",
        "PRAGMA synchronous = FULL",
        // Overwriting a deleted row would need as much room in the log as the row took.
        "PRAGMA secure_delete = FAST",
        // Otherwise most inserts would make a temporary file, to be able to undo themselves.
        "PRAGMA temp_store = MEMORY",
        "PRAGMA foreign_keys = ON");
    pageBytes = (int) Sql.number(connection, "PRAGMA page_size");
    if (logKeeper == null) {
      logKeeper = source.getConnection();
    }
    // A connection opens the log with its first read.
    Sql.number(logKeeper, "SELECT COUNT(*) FROM sqlite_schema");
    try {
      Sql.run(connection, "PRAGMA wal_checkpoint");
    } catch (SQLException failure) {
      LOG.debug("The log cannot be reused yet, but reads still work", failure);
    }
  }

  @Override
  public void recover(Connection connection) throws SQLException {
    StepwiseDeletion.finish(connection);
  }

  @Override
  public void beforeCommit(Connection connection) throws SQLException {
    try {
      space.allocate(Sql.number(connection, "PRAGMA page_count"), pageBytes);
    } catch (IOException failure) {
      throw new SQLException(FULL, failure);
    }
  }

  /** Deletes a run with the least disk space. No transaction may be open. */
  boolean deleteInSteps(String id) throws SQLException {
    try {
      space.releaseReserve();
    } catch (IOException failure) {
      throw new SQLException(FULL, failure);
    }
    try (Connection connection = source.getConnection()) {
      prepare(connection);
      return StepwiseDeletion.delete(connection, id);
    }
  }

  @Override
  public void close() {
    try (space) {
      if (logKeeper != null) {
        logKeeper.close();
      }
    } catch (SQLException failure) {
      LOG.debug("A connection did not close", failure);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      unlock();
    }
  }

  private void unlock() {
    try {
      lock.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
