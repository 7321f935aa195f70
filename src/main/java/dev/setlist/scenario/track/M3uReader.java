package dev.setlist.scenario.track;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a plain or extended M3U playlist. It opens none of the files that the playlist names. */
public final class M3uReader {
  /** Gives the next entry's item id, percent-encoded. Players ignore the line. */
  public static final String ID_DIRECTIVE = "#SETLIST-ID";

  /** Gives the time at which the list was scheduled to start. Players ignore the line. */
  public static final String START_DIRECTIVE = "#SETLIST-START";

  private static final Pattern START = Pattern.compile("(?im)^\\s*" + START_DIRECTIVE + ":(.*)$");

  /** The length, any attributes such as {@code logo="a,b"}, a comma and the name. */
  private static final Pattern INFO =
      Pattern.compile(
          "(-?\\d{1,9}(?:\\.\\d{1,20})?)?(?:\\s(?:[^,\"]++|\"[^\"]*+\"){0,200}+)?(?:,(.*))?",
          Pattern.DOTALL);

  private static final Pattern DASH = Pattern.compile(" [-\\u2013\\u2014] ");

  /** Liquidsoap's entries are {@code annotate:title="Rain",duration=180.:PATH}. */
  private static final String ANNOTATE = "annotate:";

  private static final int MAX_NESTED = 8;
  private static final Pattern ANNOTATION =
      Pattern.compile(
          "\\s*+([\\w.-]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:[^'\\\\]++|\\\\.)*+)'|([^,:\"']*+))\\s*+([,:])");

  /** A path and the directives above it. */
  private record Entry(
      long line, String file, double seconds, String name, Map<String, String> directives) {}

  private final List<Entry> entries = new ArrayList<>();
  private Map<String, String> directives = new HashMap<>();
  private double seconds;
  private String name = "";

  /** The line of an #EXTINF that has no path yet, or 0. */
  private long infoLine;

  private final boolean readsAnnotations;

  private M3uReader(boolean readsAnnotations) {
    this.readsAnnotations = readsAnnotations;
  }

  /** Whether the file's name or first line says that it is an M3U. */
  public static boolean recognises(Input input) {
    return input.name().matches("(?is).*\\.m3u8?(\\.gz)?")
        || firstLine(input).matches("(?is)#EXT(M3U|INF).*")
        || (!input.predatesLayouts() && firstLine(input).startsWith(ANNOTATE));
  }

  /** The start that the head of an M3U states, if any. */
  public static Optional<String> startOf(Input input) {
    return recognises(input)
        ? START
            .matcher(input.headText())
            .results()
            .findFirst()
            .map(line -> Lines.trim(line.group(1)))
        : Optional.empty();
  }

  private static String firstLine(Input input) {
    try (InputStream in = input.open(LoadListener.SILENT)) {
      // Dropping all but printable ASCII also reads past a byte-order mark, and reads UTF-16.
      return new String(in.readNBytes(256), StandardCharsets.ISO_8859_1).replaceAll("[^!-~]", "");
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
  }

  /** The entries in order, with any repeats. */
  public static List<Track> read(TextFile file, LoadListener listener) {
    M3uReader reader = new M3uReader(!file.input().predatesLayouts());
    file.readLines(
        listener,
        (line, number) -> {
          reader.take(Lines.trim(line), number);
          return true;
        });
    if (reader.infoLine > 0) {
      throw Lines.error(
          file.name(), reader.infoLine, "#EXTINF has no path after it; is the file truncated?");
    }
    file.doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    boolean titleFirst = reader.hasTitlesFirst();
    if (titleFirst) {
      listener.note(
          file.name()
              + ": names were read as \"Title - Artist\", because the folders are named after the"
              + " second part");
    }
    return reader.entries.stream().map(entry -> track(entry, titleFirst)).toList();
  }

  private void take(String line, long number) {
    if (line.startsWith("#")) {
      String[] parts = line.split(":", 2);
      takeDirective(
          parts[0].strip().toUpperCase(Locale.ROOT),
          parts.length > 1 ? Lines.trim(parts[1]) : "",
          number);
    } else if (!line.isEmpty()) {
      Limits.check("the number of entries", entries.size() + 1L, 0, Track.MAX_ENTRIES);
      String file = line;
      for (int i = 0; i < MAX_NESTED && readsAnnotations && file.startsWith(ANNOTATE); i++) {
        file = takeAnnotations(file);
      }
      entries.add(new Entry(number, file, seconds, name, Map.copyOf(directives)));
      directives = new HashMap<>();
      seconds = 0;
      name = "";
      infoLine = 0;
    }
  }

  /** Takes what the annotations say of the track, and returns what follows them. */
  private String takeAnnotations(String line) {
    Matcher pair = ANNOTATION.matcher(line);
    for (int at = ANNOTATE.length(); pair.region(at, line.length()).lookingAt(); at = pair.end()) {
      String quoted = pair.group(2) != null ? pair.group(2) : pair.group(3);
      String value =
          composed(
              Lines.trim(
                  quoted == null ? pair.group(4) : quoted.replaceAll("\\\\([\"'\\\\])", "$1")));
      switch (pair.group(1)) {
        case "title" -> name = value;
        case "artist" -> directives.put("#EXTART", value);
        case "album" -> directives.put("#EXTALB", value);
        case "genre" -> directives.put("#EXTGENRE", value);
        case "duration" ->
            seconds =
                value.matches("\\d{1,9}(\\.\\d{0,20})?") ? Double.parseDouble(value) : seconds;
        default -> {}
      }
      if (pair.group(5).equals(":") && pair.end() < line.length()) {
        return Lines.trim(line.substring(pair.end()));
      }
    }
    throw new BadInputException(
        "must be annotate:key=\"value\",...:path, not " + Spelling.quote(line));
  }

  private void takeDirective(String directive, String value, long number) {
    switch (directive) {
      case "#EXTINF" -> takeInfo(value, number);
      case "#EXTART", "#EXTALB", "#EXTGENRE" -> directives.put(directive, composed(value));
      case ID_DIRECTIVE -> directives.put(directive, decodeId(value));
      case "#EXT-X-TARGETDURATION", "#EXT-X-STREAM-INF" ->
          throw new BadInputException(
              "this is an HLS stream's list of segments, and not a list of tracks");
      default -> {}
    }
  }

  private void takeInfo(String value, long number) {
    if (infoLine > 0) {
      throw new BadInputException("the #EXTINF of line " + infoLine + " has no path after it");
    }
    Matcher info = INFO.matcher(value);
    if (!info.matches()) {
      throw new BadInputException(
          "must be #EXTINF:seconds,Artist - Title, not " + Spelling.quote("#EXTINF:" + value));
    }
    seconds = info.group(1) == null ? 0 : Math.max(0, Double.parseDouble(info.group(1)));
    name = info.group(2) == null ? "" : composed(Lines.trim(info.group(2)));
    infoLine = number;
  }

  private static String decodeId(String value) {
    try {
      return URLDecoder.decode(value, UTF_8);
    } catch (IllegalArgumentException invalid) {
      throw new BadInputException(
          ID_DIRECTIVE + " must be percent-encoded, not " + Spelling.quote(value), invalid);
    }
  }

  /** Composes accents, and turns no-break spaces into spaces. */
  static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).replace('\u00a0', ' ');
  }

  /** iTunes writes "Title - Artist", and keeps each file in a folder named after its artist. */
  private boolean hasTitlesFirst() {
    long votes = 0;
    for (Entry entry : entries) {
      String[] parts = DASH.split(entry.name(), -1);
      if (parts.length > 1 && !entry.directives().containsKey("#EXTART")) {
        // The last folder is the album, which may be named after the track.
        List<String> path = List.of(TrackNames.fold(entry.file()).split("/", -1));
        String artistFolder = path.size() > 2 ? path.get(path.size() - 3) : "/";
        votes += artistFolder.equals(TrackNames.fold(parts[parts.length - 1])) ? 1 : 0;
        votes -= artistFolder.equals(TrackNames.fold(parts[0])) ? 1 : 0;
      }
    }
    return votes > 0;
  }

  /** A track whose name may be "Artist - Title". */
  static Track track(long line, String file, double seconds, String name) {
    return track(new Entry(line, file, seconds, composed(name), Map.of()), /* titleFirst= */ false);
  }

  private static Track track(Entry entry, boolean titleFirst) {
    String title = entry.name();
    String artist = entry.directives().getOrDefault("#EXTART", "");
    List<MatchResult> dashes = DASH.matcher(title).results().toList();
    if (!artist.isEmpty()) {
      String prefix = artist + Track.BETWEEN_ARTIST_AND_TITLE;
      title = title.startsWith(prefix) ? title.substring(prefix.length()) : title;
    } else if (!dashes.isEmpty()) {
      MatchResult dash = dashes.get(titleFirst ? dashes.size() - 1 : 0);
      String before = Lines.trim(title.substring(0, dash.start()));
      String after = Lines.trim(title.substring(dash.end()));
      artist = titleFirst ? after : before;
      title = titleFirst ? before : after;
    }
    return new Track(
        entry.line(),
        entry.directives().getOrDefault(ID_DIRECTIVE, ""),
        entry.file(),
        title,
        artist,
        entry.directives().getOrDefault("#EXTALB", ""),
        entry.directives().getOrDefault("#EXTGENRE", ""),
        entry.seconds());
  }
}
