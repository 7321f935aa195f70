package dev.setlist.store;

import dev.setlist.model.BadInputException;
import org.sqlite.SQLiteJDBCLoader;

/** SQLite's native library, which its driver unpacks into a temporary folder. */
final class SqliteLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

  private SqliteLibrary() {}

  /** Loads the library before the driver does, since the driver's error gives no cause. */
  static void load() {
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception failure) {
      throw new BadInputException(
          "SQLite's library cannot be loaded from the temporary folder "
              + System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"))
              + ", which may be missing, full or mounted noexec; name another with JAVA_OPTS=-D"
              + FOLDER_PROPERTY
              + "=DIR",
          failure);
    }
  }
}
