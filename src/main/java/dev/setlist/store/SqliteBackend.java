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
import org.sqlite.SQLiteDataSource;

/** SQLite, in a folder that one server holds a lock on. */
final class SqliteBackend implements Backend {
  private final Path folder;
  private final FileChannel lock;
  private final SQLiteDataSource source = new SQLiteDataSource();

  SqliteBackend(Path folder) {
    this.folder = folder;
    this.lock = lock(folder);
    source.setUrl("jdbc:sqlite:" + folder.resolve("setlist.db").toAbsolutePath().toUri());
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
      throw new BadInputException(
          "the store "
              + folder
              + (Files.isRegularFile(folder) ? " is a file, not a folder" : " cannot be written")
              + "; name another with --store",
          failure);
    }
  }

  @Override
  public String name() {
    return folder.toString();
  }

  @Override
  public DataSource source() {
    SqliteLibrary.load();
    return source;
  }

  @Override
  public String schema() {
    return "main";
  }

  @Override
  public void prepare(Connection connection) throws SQLException {
    Sql.run(
        connection,
        "PRAGMA page_size = 16384",
        "PRAGMA auto_vacuum = FULL",
        "PRAGMA journal_mode = WAL",
        "PRAGMA wal_autocheckpoint = 256",
        "PRAGMA journal_size_limit = 8388608",
        "PRAGMA synchronous = FULL",
        "PRAGMA foreign_keys = ON");
  }

  @Override
  public String rowLockClause() {
    return "";
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
