package dev.setlist.store;

import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import org.sqlite.SQLiteConfig;

/** Copies a folder's store as of one commit, while a server may go on writing to it. */
public final class Backup {
  private Backup() {}

  /**
   * Makes {@code target} a store of its own. Its database appears only once it is whole.
   *
   * @return the number of runs in the copy
   * @throws BadInputException if there is no such store, or the target is in use or has no room
   */
  public static long copy(String location, Path target) {
    if (!Store.isFolder(location)) {
      throw new BadInputException(
          "--store: must be a folder; back up PostgreSQL with pg_dump --schema=setlist");
    }
    Path source = Path.of(location, SqliteBackend.FILE);
    if (!Files.isRegularFile(source)) {
      throw new BadInputException(
          "there is no store in " + location + "; name its folder with --store");
    }
    SqliteBackend.loadLibrary();
    try {
      createEmpty(target);
      return copy(source, target);
    } catch (IOException failure) {
      throw new BadInputException(
          target + ": cannot be written: no permission, or no room", failure);
    } catch (SQLException failure) {
      throw new BadInputException(
          "the store " + location + " cannot be copied to " + target + ": " + failure.getMessage(),
          failure);
    }
  }

  private static void createEmpty(Path target) throws IOException {
    String[] names = target.toFile().list();
    if (Files.exists(target) && (names == null || names.length > 0)) {
      throw new BadInputException(target + ": must be a new or empty folder");
    }
    Files.createDirectories(target);
  }

  private static long copy(Path source, Path target) throws IOException, SQLException {
    Path draft = target.resolve(SqliteBackend.FILE + ".part");
    draft.toFile().deleteOnExit();
    try {
      // SQLite's backup API starts again after every write. VACUUM INTO reads one snapshot.
      try (Connection store = openReadOnly(source)) {
        Sql.update(store, "VACUUM INTO ?", draft.toAbsolutePath().toString());
      }
      long runs;
      try (Connection copy = openReadOnly(draft)) {
        runs = Sql.number(copy, "SELECT COUNT(*) FROM runs WHERE epoch >= 0");
      }
      try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        file.force(true);
      }
      Files.move(draft, target.resolve(SqliteBackend.FILE), StandardCopyOption.ATOMIC_MOVE);
      return runs;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Connection openReadOnly(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    return config.createConnection(SqliteBackend.url(file));
  }
}
