package dev.setlist.scenario.track;

import dev.setlist.model.Limits;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.NameList;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A file of tracks: an M3U, a list with one track on each line, or a table.
 *
 * @param options the part of the scenario that names the file
 * @param parts the columns wanted from a table
 */
public record TrackFile(Input input, Node options, List<Part> parts, LoadListener listener) {
  private static final Pattern SEPARATOR = Pattern.compile("[,;\\t|]|::");
  private static final Pattern NO_ENTRY = Pattern.compile("|# .*|sep=.?|```\\w*");
  private static final Pattern JSON =
      Pattern.compile("\\s*(\\[\\s*([\\[{\"]|\\d+\\s*,)|\\{\\s*\")");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt):?");
  private static final Pattern ONE_CELL = Pattern.compile("(?s)(?:\"(.*)\"|(.*?))[,;\\t]{0,99}+");
  private static final int LINES_TO_TRY = 200;
  private static final int MAX_HEADER_LINES = 5;

  /** A scenario may give a file's name alone, in place of an object with {@code file}. */
  public static Node asObject(Node section) {
    if (section.isNull() || section.isObject() || section.isList()) {
      return section;
    }
    Node object = section.asEmptyObject();
    object.put("file", section.text());
    return object;
  }

  /**
   * Reads an M3U or a list of lines. Returns empty if the file is a table.
   *
   * @param isItem whether a text names a known item
   */
  public Optional<List<Track>> readList(Predicate<String> isItem) {
    if (input.ending().matches("pls|xspf|wpl|asx")) {
      throw input.error("this kind of playlist is not read; save it as M3U");
    }
    if (M3uReader.recognises(input)) {
      return Optional.of(M3uReader.read(text(), listener));
    }
    boolean statesTable =
        options.has("format")
            || options.has("separator")
            || parts.stream().anyMatch(part -> options.has(part.field().name()));
    if (statesTable
        || input.isZipDocument()
        || input.isParquet()
        || JSON.matcher(input.headText()).lookingAt()) {
      return Optional.empty();
    }
    List<Track> first = lines(LINES_TO_TRY);
    boolean isList =
        first.stream().noneMatch(line -> SEPARATOR.matcher(line.id()).find())
            || NameList.matches(first.stream().map(Track::id))
            || 2 * first.stream().map(Track::id).filter(isItem).count() >= first.size();
    if (!isList) {
      return Optional.empty();
    }
    text().doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    List<Track> all = lines(Track.MAX_ENTRIES + 1);
    options.locate(() -> Limits.check("the number of entries", all.size(), 0, Track.MAX_ENTRIES));
    List<Track> entries = all.subList(headerLines(all, isItem), all.size());
    // A data frame writes whole ids as 501.0.
    boolean hasPoints =
        entries.stream()
            .allMatch(entry -> entry.id().matches("\\d+\\.0") && !isItem.test(entry.id()));
    return Optional.of(
        hasPoints
            ? entries.stream()
                .map(entry -> Track.of(entry.line(), Table.withoutPoint(entry.id())))
                .toList()
            : entries);
  }

  /** Counts the header and any titles above it. No line down to a header names an item. */
  private int headerLines(List<Track> lines, Predicate<String> isItem) {
    if (options.has("header")) {
      return Math.min(lines.size(), options.get("header").flag() ? 1 : 0);
    }
    for (int i = 0;
        i < Math.min(lines.size(), MAX_HEADER_LINES) && !isItem.test(lines.get(i).id());
        i++) {
      if (TrackTable.isHeading(lines.get(i).id())) {
        return i + 1;
      }
    }
    return 0;
  }

  private TextFile text() {
    return Table.decode(input, options.get("encoding"));
  }

  private List<Track> lines(int max) {
    List<Track> tracks = new ArrayList<>();
    TextFile file = text();
    file.readLines(
        LoadListener.SILENT,
        (line, number) -> {
          boolean wanted = tracks.size() < max;
          String cell = onlyCell(Lines.trim(line));
          if (wanted && !NO_ENTRY.matcher(cell).matches()) {
            tracks.add(Track.of(number, cell));
          }
          return wanted;
        });
    return tracks;
  }

  /** Takes off the quotes and the empty cells that a spreadsheet adds. */
  private static String onlyCell(String line) {
    Matcher cell = ONE_CELL.matcher(line);
    return !cell.matches()
        ? line
        : Lines.trim(cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\""));
  }

  public TrackTable openTable(Predicate<String> isItem) {
    return new TrackTable(input, options, parts, isItem);
  }

  /** Gives the reader each row that names a track. A table's tracks have no length yet. */
  public void readTable(TrackTable tracks, BiConsumer<Track, Row> reader) {
    Table table = tracks.table();
    table.forEach(
        listener,
        row -> {
          Track track =
              new Track(
                  row.line(),
                  tracks.cell(row, Part.ID),
                  tracks.cell(row, Part.PATH),
                  tracks.cell(row, Part.TITLE),
                  tracks.cell(row, Part.ARTIST),
                  tracks.cell(row, Part.ALBUM),
                  tracks.cell(row, Part.GENRE),
                  0);
          if (track.key().isEmpty()) {
            table.leaveOut("with no track", 1);
          } else if (isTotal(track, tracks)) {
            table.leaveOut("with totals", 1);
          } else {
            reader.accept(track, row);
          }
        });
    tracks.report(listener);
  }

  /** A spreadsheet's last row may say "Total" and name no track. */
  private static boolean isTotal(Track track, TrackTable table) {
    List<String> names =
        Stream.of(track.id(), track.file(), track.title(), track.artist())
            .filter(name -> !name.isEmpty())
            .toList();
    return names.size() == 1
        && TOTAL.matcher(names.get(0)).matches()
        && TrackTable.NAMING_PARTS.stream().filter(table::has).count() > 1;
  }
}
