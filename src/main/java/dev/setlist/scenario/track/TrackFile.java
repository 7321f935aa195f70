package dev.setlist.scenario.track;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.scenario.table.TrackTable.Part;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Field;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file of tracks: an M3U, a list with one track on each line, or a table. */
public final class TrackFile {
  private static final Pattern SEPARATOR = Pattern.compile("[,;\\t|]");
  private static final Pattern ONE_CELL = Pattern.compile("(?s)(?:\"(.*)\"|(.*?))[,;\\t]{0,99}+");
  private static final int LINES_TO_TRY = 200;

  private final Input input;
  private final Node options;
  private final List<Part> parts;
  private final LoadListener listener;

  /**
   * @param options the part of the scenario that names the file
   * @param parts the columns wanted from a table
   */
  public TrackFile(Input input, Node options, List<Part> parts, LoadListener listener) {
    this.input = input;
    this.options = options;
    this.parts = parts;
    this.listener = listener;
  }

  /** A scenario may give a file's name alone, in place of an object with {@code file}. */
  public static Node asObject(Node section) {
    if (section.isNull() || section.isObject() || section.isList()) {
      return section;
    }
    Node object = section.asEmptyObject();
    object.put("file", section.text());
    return object;
  }

  /** The fields that say how to read the file. */
  public static List<Field> fields(List<Part> parts) {
    return Stream.concat(parts.stream().map(Part::field), Table.fields().stream()).toList();
  }

  /**
   * Reads an M3U or a list of lines. Returns empty if the file is a table.
   *
   * @param isItem whether a text names a known item
   */
  public Optional<List<Track>> readList(Predicate<String> isItem) {
    if (input.ending().matches("pls|xspf|wpl|asx")) {
      throw new BadInputException(
          input.name() + ": this kind of playlist is not read; save it as M3U");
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
        || input.headText().matches("(?s)\\s*(\\[\\s*[\\[{\"\\d]|\\{\\s*\").*")) {
      return Optional.empty();
    }
    List<Track> first = lines(LINES_TO_TRY);
    boolean isList =
        first.stream().noneMatch(line -> SEPARATOR.matcher(line.id()).find())
            || 2 * first.stream().map(Track::id).filter(isItem).count() >= first.size();
    if (!isList) {
      return Optional.empty();
    }
    text().doubt("save it as UTF-8, or set encoding").ifPresent(listener::note);
    List<Track> all = lines(Track.MAX_ENTRIES + 1);
    options.locate(() -> Limits.check("the number of entries", all.size(), 0, Track.MAX_ENTRIES));
    boolean hasHeader =
        !all.isEmpty()
            && options
                .get("header")
                .or(
                    TrackTable.isHeading(all.get(0).id()) && !isItem.test(all.get(0).id()),
                    Node::flag);
    return Optional.of(all.subList(hasHeader ? 1 : 0, all.size()));
  }

  private TextFile text() {
    return Table.decode(input, options.get("encoding"));
  }

  private List<Track> lines(int max) {
    List<Track> tracks = new ArrayList<>();
    try (BufferedReader reader = text().open(LoadListener.SILENT)) {
      Lines lines = new Lines(input.name(), reader);
      for (String line = lines.next(); line != null && tracks.size() < max; line = lines.next()) {
        String cell = onlyCell(M3uReader.trim(line));
        if (!cell.isEmpty() && !cell.startsWith("# ")) {
          tracks.add(Track.of(lines.number(), cell));
        }
      }
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
    return tracks;
  }

  /** Takes off the quotes and the empty cells that a spreadsheet adds. */
  private static String onlyCell(String line) {
    Matcher cell = ONE_CELL.matcher(line);
    return !cell.matches()
        ? line
        : M3uReader.trim(
            cell.group(1) == null ? cell.group(2) : cell.group(1).replace("\"\"", "\""));
  }

  public TrackTable openTable(Predicate<String> isItem) {
    return new TrackTable(input, options, parts, isItem);
  }

  /** Gives the reader each row that names a track. A table's tracks have no length yet. */
  public void readTable(TrackTable table, BiConsumer<Track, Row> reader) {
    table
        .table()
        .forEach(
            listener,
            row -> {
              Track track =
                  new Track(
                      row.line(),
                      table.cell(row, Part.ID),
                      table.cell(row, Part.PATH),
                      table.cell(row, Part.TITLE),
                      table.cell(row, Part.ARTIST),
                      table.cell(row, Part.ALBUM),
                      table.cell(row, Part.GENRE),
                      0);
              if (track.key().isEmpty()) {
                table.table().leaveOut("with no track", 1);
              } else {
                reader.accept(track, row);
              }
            });
    table.report(listener);
  }
}
