package dev.setlist.scenario.track;

import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.scenario.text.Xml;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads an XSPF playlist. It opens none of the files that the playlist names. */
final class XspfReader {
  private static final Set<String> FIELDS =
      Set.of("location", "title", "creator", "album", "duration");
  private static final int BYTES_PER_TEXT = 64;

  private XspfReader() {}

  static List<Track> read(TextFile file, LoadListener listener) {
    List<Track> tracks = new ArrayList<>();
    long held = 0;
    try (Xml xml = new Xml(file.name(), file.open(listener))) {
      boolean hasList = xml.nextChildOf(0) && xml.nextChildOf(1, "trackList");
      while (hasList && xml.nextChildOf(2, "track")) {
        long line = xml.line();
        Map<String, String> fields = new HashMap<>();
        while (xml.nextChildOf(3)) {
          String name = xml.name();
          // Further locations are other copies of the same track.
          if (FIELDS.contains(name) && !fields.containsKey(name)) {
            String text = Lines.trim(xml.text());
            held += BYTES_PER_TEXT + 2L * text.length();
            file.input().requireHeldAtMost(held, "a playlist's entries", "save it as M3U");
            fields.put(name, text);
          }
        }
        Limits.check(
            file.name() + ": the number of entries", tracks.size() + 1L, 0, Track.MAX_ENTRIES);
        tracks.add(track(file.name(), line, fields));
      }
    } catch (IOException failure) {
      throw Input.unreadable(file.name(), failure);
    }
    file.doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    return tracks;
  }

  private static Track track(String file, long line, Map<String, String> fields) {
    String millis = fields.getOrDefault("duration", "");
    if (!millis.matches("\\d{0,12}")) {
      throw Lines.error(file, line, "duration must be milliseconds, not " + Spelling.quote(millis));
    }
    Track track =
        new Track(
            line,
            "",
            fields.getOrDefault("location", ""),
            M3uReader.composed(fields.getOrDefault("title", "")),
            M3uReader.composed(fields.getOrDefault("creator", "")),
            M3uReader.composed(fields.getOrDefault("album", "")),
            "",
            millis.isEmpty() ? 0 : Long.parseLong(millis) / 1000.0);
    if (track.key().isEmpty()) {
      throw Lines.error(file, line, "the track has neither a location nor a title");
    }
    return track;
  }
}
