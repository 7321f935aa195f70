package dev.setlist.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a catalog and a playlist. */
final class TrackOptions {
  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description = "The items that may be played: a track table or an M3U.")
  private @Nullable Path catalog;

  @Option(
      names = "--playlist",
      paramLabel = "FILE",
      description = "What the policy `playlist` plays: an M3U, or a column of ids.")
  private @Nullable Path playlist;

  /** The fields that these options set, and then the others. */
  Map<String, String> before(Map<String, String> others) {
    Map<String, String> settings = new LinkedHashMap<>();
    // The paths are absolute, so that --data and the scenario's folder do not apply.
    if (catalog != null) {
      settings.put("catalog", catalog.toAbsolutePath().toString());
    }
    if (playlist != null) {
      settings.put("playlist", playlist.toAbsolutePath().toString());
    }
    settings.putAll(others);
    return settings;
  }

  Optional<Path> playlist() {
    return Optional.ofNullable(playlist);
  }

  boolean hasPlaylist() {
    return playlist != null;
  }
}
