package dev.setlist.scenario.track;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a PLS playlist, whose entries are numbered keys such as File1, Title1 and Length1. */
final class PlsReader {
  private static final Pattern KEY = Pattern.compile("(?is)(file|title|length)(\\d{1,9})\\s*=(.*)");

  private static final class Entry {
    final Map<String, String> values = new HashMap<>(4);
    long line;
  }

  private PlsReader() {}

  static boolean recognises(Input input) {
    return input.headText().stripLeading().regionMatches(true, 0, "[playlist]", 0, 10);
  }

  /** The entries in the order of their numbers. */
  static List<Track> read(TextFile file, LoadListener listener) {
    Map<Integer, Entry> entries = new TreeMap<>();
    file.readLines(
        listener,
        (line, number) -> {
          Matcher key = KEY.matcher(Lines.trim(line));
          if (key.matches()) {
            Entry entry = entries.computeIfAbsent(Integer.valueOf(key.group(2)), n -> new Entry());
            Limits.check("the number of entries", entries.size(), 0, Track.MAX_ENTRIES);
            entry.line = entry.line == 0 ? number : entry.line;
            if (entry.values.put(key.group(1).toLowerCase(Locale.ROOT), Lines.trim(key.group(3)))
                != null) {
              throw new BadInputException(key.group(1) + key.group(2) + " is given twice");
            }
          }
          return true;
        });
    file.doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    List<Track> tracks = new ArrayList<>();
    entries.forEach(
        (number, entry) -> {
          String path = entry.values.getOrDefault("file", "");
          String length = entry.values.getOrDefault("length", "");
          if (path.isEmpty()) {
            throw Lines.error(file.name(), entry.line, "the entry has no File" + number);
          }
          if (!length.matches("(-?\\d{1,9}(\\.\\d{1,9})?)?")) {
            throw Lines.error(
                file.name(),
                entry.line,
                "Length" + number + " must be seconds, not " + Spelling.quote(length));
          }
          double seconds = length.isEmpty() ? 0 : Math.max(0, Double.parseDouble(length));
          tracks.add(
              M3uReader.track(entry.line, path, seconds, entry.values.getOrDefault("title", "")));
        });
    return tracks;
  }
}
