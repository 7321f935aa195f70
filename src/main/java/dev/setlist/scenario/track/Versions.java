package dev.setlist.scenario.track;

import dev.setlist.model.Item;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells versions of a song apart by their lengths, in a table that gives no ids. The first keeps
 * its label as its id, and a later one is {@code Nova - Rain (5:41)}. Not thread-safe.
 */
public final class Versions {
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,3}):)?(\\d{1,5}):(\\d\\d)(?:[.,]\\d*)?");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,12}([.,]\\d{1,20})?");

  /** Copies of one recording differ by less than this share. */
  private static final double TOLERANCE = 0.02;

  private static final int MAX_VERSIONS = 50;

  private final Map<String, List<Track>> byLabel = new HashMap<>();

  /** A cell's length, or 0. Only ratios matter, so a doubtful unit does no harm. */
  static double roughSeconds(String cell) {
    Matcher clock = CLOCK.matcher(cell);
    if (clock.matches()) {
      int hours = clock.group(1) == null ? 0 : Integer.parseInt(clock.group(1));
      return (hours * 60.0 + Integer.parseInt(clock.group(2))) * 60
          + Integer.parseInt(clock.group(3));
    }
    double number = NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : 0;
    return number >= 10_000 ? number / 1000 : number;
  }

  /** The id of a later version of this track's length. Small numbers may be minutes. */
  static String idOf(Track track) {
    long seconds = Math.round(track.seconds());
    return track.label()
        + (seconds < 30
            ? " (" + track.seconds() + ")"
            : Phrases.format(" (%d:%02d)", seconds / 60, seconds % 60));
  }

  /** Whether the item is a later version of another. */
  public static boolean isLater(Item item) {
    return item.id().startsWith(item.label() + " (");
  }

  /** The track, with the id of its version if that is not the song's first. */
  public Track place(Track track) {
    if (!track.isOnlyNamed() || track.seconds() == 0) {
      return track;
    }
    List<Track> known = byLabel.computeIfAbsent(track.label(), label -> new ArrayList<>(1));
    for (Track version : known) {
      if (Math.abs(version.seconds() - track.seconds()) <= TOLERANCE * version.seconds()) {
        return track.withId(version.id());
      }
    }
    Track version =
        known.isEmpty() || known.size() == MAX_VERSIONS ? track : track.withId(idOf(track));
    if (known.size() < MAX_VERSIONS) {
      known.add(version);
    }
    return version;
  }
}
