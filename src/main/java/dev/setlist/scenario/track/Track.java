package dev.setlist.scenario.track;

import dev.setlist.model.Item;
import java.util.HashMap;
import java.util.Map;

/**
 * One entry of a playlist or a catalog. A text that the file does not give is empty.
 *
 * @param file a path or an address that a player can open
 * @param seconds its length, or 0 if that is not known
 */
public record Track(
    long line,
    String id,
    String file,
    String title,
    String artist,
    String album,
    String genre,
    double seconds) {
  /** The heading of groups under which an item keeps its file. */
  public static final String FILE = "file";

  /** The heading under which an item keeps its artists as they were written, if they were split. */
  public static final String CREDIT = "credit";

  /** The most entries that a playlist may have. */
  public static final int MAX_ENTRIES = 5_000_000;

  static final String BETWEEN_ARTIST_AND_TITLE = " - ";

  /** An entry that is one text, which may be an id, a file or a name. */
  public static Track of(long line, String text) {
    return new Track(line, text, "", "", "", "", "", 0);
  }

  /** The reverse of {@link #toItem}. An item that names no file is played by its id. */
  public static Track of(Item item) {
    Map<String, String> groups = item.groups();
    String artist = groups.getOrDefault(CREDIT, groups.getOrDefault("artist", ""));
    String before = artist + BETWEEN_ARTIST_AND_TITLE;
    String label = item.label();
    return new Track(
        0,
        item.id(),
        groups.getOrDefault(FILE, item.id()),
        !artist.isEmpty() && label.startsWith(before) ? label.substring(before.length()) : label,
        artist,
        groups.getOrDefault("album", ""),
        groups.getOrDefault("genre", ""),
        0);
  }

  /** Whether it has neither an id nor a file. */
  public boolean isOnlyNamed() {
    return id.isEmpty() && file.isEmpty();
  }

  Track withId(String other) {
    return new Track(line, other, file, title, artist, album, genre, seconds);
  }

  /** Such as {@code Nova - Rain}. */
  public String label() {
    return artist.isEmpty() || title.isEmpty() ? title : artist + BETWEEN_ARTIST_AND_TITLE + title;
  }

  /** The id, or else the file, or else the label. */
  public String key() {
    return !id.isEmpty() ? id : !file.isEmpty() ? file : label();
  }

  /** The item, without its length. */
  public Item toItem() {
    Map<String, String> groups =
        new HashMap<>(
            Map.of(
                "artist",
                artist,
                "album",
                album,
                "genre",
                genre,
                FILE,
                file.equals(key()) ? "" : file));
    groups.values().removeIf(String::isEmpty);
    return Item.of(key()).withLabel(label().isEmpty() ? key() : label()).withGroups(groups);
  }
}
