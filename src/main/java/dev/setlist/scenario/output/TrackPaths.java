package dev.setlist.scenario.output;

import dev.setlist.model.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Rewrites the relative paths of tracks for a playlist that is written to another folder. */
public final class TrackPaths {
  /** An address, a drive, or a path from the root. */
  private static final Pattern NOT_RELATIVE = Pattern.compile("[A-Za-z][\\w+.-]*:[/\\\\]|[/\\\\~]");

  private static final Pattern ENDING = Pattern.compile("\\.[A-Za-z][A-Za-z0-9]{1,3}$");

  private TrackPaths() {}

  /** A path starts from the scenario's first track folder that has the file, or else its first. */
  public static UnaryOperator<String> from(Path playlist, Scenario scenario) {
    List<Path> folders =
        scenario.trackFolders().stream().map(Path::of).map(TrackPaths::real).toList();
    // What is written to a pipe or a device most likely ends up in the working folder.
    boolean isDevice =
        playlist.startsWith("/dev") || (Files.exists(playlist) && !Files.isRegularFile(playlist));
    Path target = real(isDevice ? Path.of("") : playlist.toAbsolutePath().resolveSibling(""));
    return path -> {
      if (folders.isEmpty()
          || NOT_RELATIVE.matcher(path).lookingAt()
          || !ENDING.matcher(path).find()) {
        return path;
      }
      try {
        Path folder =
            folders.stream()
                .filter(each -> Files.exists(each.resolve(path)))
                .findFirst()
                .orElse(folders.get(0));
        return folder.equals(target)
            ? path
            : target.relativize(folder.resolve(path).normalize()).toString();
      } catch (IllegalArgumentException noPathHere) {
        return path;
      }
    };
  }

  /** A player follows links before it goes up a folder. */
  private static Path real(Path folder) {
    try {
      return folder.toRealPath();
    } catch (IOException absent) {
      return folder.toAbsolutePath().normalize();
    }
  }
}
