package dev.setlist.scenario.track;

import dev.setlist.model.Limits;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Contents;
import dev.setlist.scenario.table.NameList;
import dev.setlist.scenario.table.PlayOrder;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.table.WorkbookFormat;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.scenario.text.Xml;
import dev.setlist.scenario.workbook.Workbook;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of tracks: an M3U, a list with one track on each line, or a table.
 *
 * @param options the part of the scenario that names the file
 * @param parts the columns wanted from a table
 */
public record TrackFile(Input input, Node options, List<Part> parts, LoadListener listener) {
  private static final Pattern SEPARATOR = Pattern.compile("[,;\\t|]|::");
  private static final Pattern NO_ENTRY = Pattern.compile("# .*|sep=.?|```\\w*");
  private static final Pattern JSON =
      Pattern.compile("\\s*(\\[\\s*([\\[{\"]|\\d+\\s*,)|\\{\\s*\")");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt):?");
  private static final Pattern ONE_CELL = Pattern.compile("(?s)(?:\"(.*)\"|(.*?))[,;\\t]{0,99}+");
  private static final Pattern LIST_HEADING =
      Pattern.compile(
          "(?i)(track|song|title|item|file|path)s|(track|song|video) (url|link)|playlist|now"
              + " playing|artist - (title|song)");
  private static final int LINES_TO_TRY = 200;
  private static final int MAX_HEADINGS = 50;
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
    if (input.ending().matches("wpl|asx")) {
      throw input.error("this kind of playlist is not read; save it as M3U");
    }
    String kind = input.decide("tracks", () -> kind(isItem));
    return switch (kind) {
      case "m3u" -> Optional.of(M3uReader.read(text(), listener));
      case "pls" -> Optional.of(PlsReader.read(text(), listener));
      case "xspf" -> Optional.of(XspfReader.read(text(), listener));
      case "lines" -> Optional.of(readLines(isItem));
      default -> Optional.empty();
    };
  }

  private String kind(Predicate<String> isItem) {
    boolean current = !input.predatesLayouts();
    if (current && PlsReader.recognises(input)) {
      return "pls";
    }
    if (current && Xml.rootOf(input).equals("playlist")) {
      return "xspf";
    }
    if (M3uReader.recognises(input)) {
      return "m3u";
    }
    if (isSurelyTable()) {
      return "table";
    }
    if (input.isZipDocument()) {
      return current && sheetRows(LINES_TO_TRY).stream().noneMatch(Row::hasSeveralValues)
          ? "lines"
          : "table";
    }

    Formats.refuseOtherText(input, "a list of tracks");
    if (input.ending().matches("pls|xspf")) {
      throw input.error("it starts neither with [playlist], as PLS does, nor as XSPF does");
    }
    return hasLines(isItem) ? "lines" : "table";
  }

  private boolean isSurelyTable() {
    return options.has("format")
        || options.has("separator")
        || parts.stream().anyMatch(part -> options.has(part.field().name()))
        || input.isParquet()
        || JSON.matcher(input.headText()).lookingAt()
        || Formats.ofTable(input).name().matches("apple-library|icecast-playlist");
  }

  private boolean hasLines(Predicate<String> isItem) {
    List<Track> first = lines(LINES_TO_TRY);
    // A whole row may pass for a path, so a header of several columns settles it.
    if (!input.predatesLayouts()
        && !first.isEmpty()
        && SEPARATOR
                .splitAsStream(first.get(0).id())
                .limit(MAX_HEADINGS)
                .filter(TrackTable::isHeading)
                .count()
            > 1) {
      return false;
    }
    return first.stream().noneMatch(line -> SEPARATOR.matcher(line.id()).find())
        || NameList.matches(first.stream().map(Track::id))
        || 2 * first.stream().map(Track::id).filter(isItem).count() >= first.size();
  }

  /** The first rows of a workbook's sheet that hold anything. */
  private List<Row> sheetRows(int max) {
    List<Row> rows = new ArrayList<>();
    Workbook book = Workbook.of(input);
    try {
      book.read(
          WorkbookFormat.sheetOf(input, options),
          row -> row.isBlank() || (rows.add(row) && rows.size() < max));
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
    return rows;
  }

  private List<Track> readLines(Predicate<String> isItem) {
    if (!input.isZipDocument()) {
      text().doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    }
    List<Track> all = lines(Track.MAX_ENTRIES + 1);
    options.locate(() -> Limits.check("the number of entries", all.size(), 0, Track.MAX_ENTRIES));
    List<Track> entries =
        all.subList(
            Integer.parseInt(
                input.decide("header lines", () -> Integer.toString(headerLines(all, isItem)))),
            all.size());
    // A data frame writes whole ids as 501.0.
    boolean hasPoints =
        entries.stream()
            .allMatch(entry -> entry.id().matches("\\d+\\.0") && !isItem.test(entry.id()));
    return hasPoints
        ? entries.stream()
            .map(entry -> Track.of(entry.line(), Table.withoutPoint(entry.id())))
            .toList()
        : entries;
  }

  /** Counts the header and any titles above it. No line down to a header names an item. */
  private int headerLines(List<Track> lines, Predicate<String> isItem) {
    if (options.has("header")) {
      return Math.min(lines.size(), options.get("header").flag() ? 1 : 0);
    }
    for (int i = 0;
        i < Math.min(lines.size(), MAX_HEADER_LINES) && !isItem.test(lines.get(i).id());
        i++) {
      String line = lines.get(i).id();
      boolean isOtherHeading =
          i == 0 && !input.predatesLayouts() && LIST_HEADING.matcher(line).matches();
      if (isOtherHeading || TrackTable.isHeading(line)) {
        return i + 1;
      }
    }
    return 0;
  }

  private TextFile text() {
    return Table.decode(input, options.get("encoding"));
  }

  private List<Track> lines(int max) {
    if (input.isZipDocument()) {
      return sheetRows(max).stream().map(this::onlyCell).toList();
    }
    List<Track> tracks = new ArrayList<>();
    TextFile file = text();
    file.readLines(
        LoadListener.SILENT,
        (line, number) -> {
          boolean wanted = tracks.size() < max;
          String cell = line.isEmpty() ? "" : onlyCell(Lines.trim(line));
          if (wanted && !cell.isEmpty() && !NO_ENTRY.matcher(cell).matches()) {
            tracks.add(Track.of(number, cell));
          }
          return wanted;
        });
    return tracks;
  }

  private Track onlyCell(Row row) {
    if (row.hasSeveralValues()) {
      throw Lines.error(
          input.name(), row.line(), "the rows above have one cell, and this has more");
    }
    return Track.of(row.line(), row.cell(row.width() - 1));
  }

  /** Takes off the quotes and the empty cells that a spreadsheet adds. */
  private static String onlyCell(String line) {
    Matcher cell = ONE_CELL.matcher(line);
    return !cell.matches()
        ? line
        : Lines.trim(cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\""));
  }

  /**
   * A playlist's entries, in the order in which they play.
   *
   * @param table how the file was read, if it is a table
   * @param span when the first and the last were played, if it says so
   */
  public record Entries(List<Track> tracks, @Nullable TableReport table, @Nullable Contents span) {}

  public Entries readEntries(Predicate<String> isItem) {
    Optional<List<Track>> list = readList(isItem);
    if (list.isPresent()) {
      return new Entries(list.get(), null, null);
    }
    TrackTable table = openTable(isItem);
    PlayOrder order = new PlayOrder(table.table(), options);
    List<Track> rows = new ArrayList<>();
    readTable(
        table,
        (track, row) -> {
          Limits.check("the number of entries", rows.size() + 1L, 0, Track.MAX_ENTRIES);
          rows.add(track);
          order.add(row);
        });
    return new Entries(order.sort(rows, listener), table.table().summary(), order.span());
  }

  public TrackTable openTable(Predicate<String> isItem) {
    return new TrackTable(input, options, parts, isItem);
  }

  /**
   * Gives the reader each row that names a track. Its length is only good for telling versions
   * apart.
   */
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
                  input.predatesLayouts()
                      ? 0
                      : Versions.roughSeconds(tracks.cell(row, Part.DURATION)));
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
