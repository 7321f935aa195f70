package dev.setlist.testing;

import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Real data and an independent checker, which may not be redistributed and so are kept outside the
 * project.
 */
public final class SharedData {
  private static final Path FOLDER =
      Path.of(System.getProperty("setlist.shared", "../shared")).toAbsolutePath();

  private SharedData() {}

  /** Skips the test if the file is absent, or fails it when CI=true. */
  public static Path require(String name) {
    Path path = FOLDER.resolve(name).normalize();
    Needs.require(Files.exists(path), path + " is absent; name its folder with -Dsetlist.shared");
    return path;
  }
}
