package dev.setlist.cli;

import dev.setlist.model.BadInputException;
import dev.setlist.store.Store;
import java.io.File;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Opens the store that {@code --store} names. */
final class Stores {
  private static final String NONE = "none";
  private static final String DEFAULT_FOLDER = "setlist-store";

  private Stores() {}

  /** Opens the store, or returns null if runs are kept in memory only. */
  static @Nullable Store named(String location, boolean shared) {
    try {
      return location.equalsIgnoreCase(NONE) && !shared
          ? null
          : Store.open(location, System.getenv(), shared);
    } catch (Store.InUse inUse) {
      throw new BadInputException(String.valueOf(inUse.getMessage()), inUse);
    }
  }

  /** Each port has a folder of its own, so that servers can run side by side. */
  static Store openDefault(int port) {
    for (int number = 1; ; number++) {
      String folder = DEFAULT_FOLDER + File.separator + port + (number == 1 ? "" : "-" + number);
      try {
        return Store.open(folder, Map.of(), false);
      } catch (Store.InUse inUse) {
        if (port != 0) {
          throw new BadInputException(
              "port " + port + " is in use; choose another with --port", inUse);
        }
      }
    }
  }
}
