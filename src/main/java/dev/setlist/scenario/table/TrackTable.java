package dev.setlist.scenario.table;

import static java.util.Objects.requireNonNull;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.text.Normalizer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table with a track on each row: a catalog, or a playlist. */
public final class TrackTable {
  /** The columns, each with its usual headings, best first. */
  public enum Part {
    ID(
        "The column of item ids.",
        "(track|song|item|media|content|recording|video|movie|episode|product)id",
        "item",
        "id",
        "(track|song)(uri|key)",
        "uniqueid|uri|cart(number)?",
        "isrc"),
    TITLE(
        "The column of titles.",
        "(track|song)?(title|titel|titre|titulo|título|titolo)|(track|song|item)name",
        "name",
        "label",
        "track|song"),
    ARTIST(
        "The column of artists.",
        "(track)?artists?(names?)?|interpret|künstler|artist[ae]",
        "performer|band",
        "albumartist",
        "artistid"),
    PATH("The column of files for a player.", "(file)?path|file(name)?|location", "url"),
    ALBUM("The column of albums.", "album(title|name)?|álbum", "release", "albumid"),
    GENRE("The column of genres.", "(track)?genres?(name)?|g[eé]nero", "category", "genreid"),
    DURATION(
        "The column of lengths.",
        "(track|song)?(duration|length|runtime|dauer|länge|durée|duración)(in)?(ms|s|secs?|(milli)?seconds|millis|mins?|minutes|steps|h?h?m?mss)?",
        "(milli)?seconds|ms|secs?|minutes",
        WEAK_LENGTH);

    private final String description;
    private final String headings;

    Part(String description, String... headings) {
      this.description = description;
      this.headings = String.join(" ", headings);
    }

    /** The scenario's field that names the column. */
    public Field field() {
      return Field.optional(
          name().toLowerCase(Locale.ROOT),
          Schema.defined(this == DURATION ? "durationColumn" : "column"),
          description);
    }
  }

  /** The columns that say which track a row means. */
  public static final List<Part> NAMING_PARTS =
      List.of(Part.ID, Part.TITLE, Part.ARTIST, Part.PATH);

  /** It may also head the times of day in a log. */
  private static final String WEAK_LENGTH = "(total|play)?time";

  private static final Pattern LIKELY_LENGTH =
      Pattern.compile("\\d{1,7}|\\d{1,2}:\\d\\d(:00)?|0?0:\\d\\d:\\d\\d");
  private static final Pattern NUMBER_IN_ALBUM = Pattern.compile("\\d+(/\\d+|\\.0)?");
  private static final Set<String> HEADER_WORDS =
      Set.of(
          "id item track song title name label artist album genre path file duration length"
              .split(" ", -1));
  private static final Set<String> NO_VALUE =
      Set.of("NA", "N/A", "#N/A", "n/a", "NULL", "null", "NaN", "nan", "\\N");
  private static final int VALUES_TO_TRY = 200;

  private final Map<Part, ColumnRole> roles = new EnumMap<>(Part.class);
  private final Table table;
  private final Layout layout;
  private final boolean idsHavePoint;

  /**
   * Chooses the columns by their headings.
   *
   * @param isItem whether a cell names a known item; it finds the ids when no heading does
   */
  public TrackTable(Input input, Node options, List<Part> parts, Predicate<String> isItem) {
    for (Part part : parts) {
      String name = part.field().name();
      Node option = options.get(name);
      Node column = part == Part.DURATION && option.isObject() ? option.get("column") : option;
      roles.put(part, new ColumnRole(name, column, ColumnRole.Kind.OPTIONAL_TEXT, HEADER_WORDS));
    }
    table = new Table(input, RowSource.open(input, options), options, List.copyOf(roles.values()));
    layout = table.layout();
    if (layout.header().body().isEmpty()) {
      throw layout.error("the table has no rows");
    }
    KnownExport export = table.recognise();
    layout.resolve(
        () -> {
          roles.forEach(
              (part, role) ->
                  export.settle(layout, role, part == Part.DURATION ? "length" : role.name()));
          roles.forEach(this::chooseByHeading);
          if (Stream.of(Part.ID, Part.TITLE, Part.PATH).noneMatch(this::has)) {
            chooseIdByValues(isItem);
          }
        });
    if (export.holds("collection")) {
      table.allowRowsWithout(roles.values().toArray(ColumnRole[]::new));
    }
    Column id = layout.get(role(Part.ID));
    idsHavePoint = id != null && id.hasIdsWithPoint();
  }

  /** Whether the text is a usual heading of a column that names tracks. */
  public static boolean isHeading(String text) {
    return NAMING_PARTS.stream()
        .anyMatch(part -> ColumnRole.normalise(text).matches(part.headings.replace(' ', '|')));
  }

  private void chooseByHeading(Part part, ColumnRole role) {
    for (String pattern : part.headings.split(" ", -1)) {
      Pattern compiled = Pattern.compile(pattern);
      List<Column> named =
          layout.free(column -> fits(column, compiled) && !isRecordCompany(column));
      if (layout.isOpen(role) && !named.isEmpty()) {
        if (named.size() > 1) {
          throw layout.ambiguous(role, named);
        }
        layout.take(role, named.get(0), "its heading");
      }
    }
  }

  /** Beside an album, or an artist and no id or another title, "Label" is the record company. */
  private boolean isRecordCompany(Column column) {
    if (!layout.needsEvidence() || !column.heading().text().equalsIgnoreCase("label")) {
      return false;
    }
    boolean hasSongs = layout.hasColumn(other -> fits(other, Pattern.compile("track|song")));
    return layout.hasColumn(other -> other.is(Meaning.ALBUM) && (hasSongs || !has(Part.ID)))
        || (layout.hasColumn(other -> other.is(Meaning.ARTIST))
            && (hasSongs || column.uniqueShare() < 0.5));
  }

  private static boolean fits(Column column, Pattern pattern) {
    String heading =
        ColumnRole.normalise(Normalizer.normalize(column.heading().text(), Normalizer.Form.NFC));
    return pattern.matcher(heading).matches()
        && column.kind() != Column.Kind.EMPTY
        && (!pattern.pattern().equals(WEAK_LENGTH) || column.mostlyMatches(LIKELY_LENGTH))
        && !(heading.matches("track|song") && column.mostlyMatches(NUMBER_IN_ALBUM));
  }

  private void chooseIdByValues(Predicate<String> isItem) {
    List<Column> fitting =
        layout.free(
            column -> {
              List<String> some = column.values().stream().limit(VALUES_TO_TRY).toList();
              return 2 * some.stream().filter(isItem).count() > some.size();
            });
    if (fitting.size() > 1) {
      throw layout.ambiguous(role(Part.ID), fitting);
    }
    List<Column> naming =
        layout.columns().stream().filter(column -> column.heading().namesItem()).toList();
    if (fitting.isEmpty() && naming.size() == 1 && naming.get(0).uniqueShare() == 1) {
      // A chart of artists or albums has no titles.
      layout.take(role(Part.ID), naming.get(0), "its heading, and each row has another value");
      return;
    }
    if (fitting.isEmpty()) {
      throw layout.error(
          "no heading says which column holds the tracks' ids or titles; choose one:"
              + layout.flags(role(Part.ID), layout.free()));
    }
    layout.take(role(Part.ID), fitting.get(0), "its values name items");
  }

  public Table table() {
    return table;
  }

  public ColumnRole role(Part part) {
    return requireNonNull(roles.get(part));
  }

  public boolean has(Part part) {
    return roles.containsKey(part) && table.column(role(part)) >= 0;
  }

  /** The unit of plain lengths in a known export, or empty. */
  public String lengthUnit() {
    return role(Part.DURATION).option().isNull() ? table.export().get("unit") : "";
  }

  /** Empty if the table has no such column, or no header. */
  public String heading(Part part) {
    Column column = layout.get(role(part));
    return column == null ? "" : column.heading().text();
  }

  /** Empty if the table has no such column, or the cell says that it has no value. */
  public String cell(Row row, Part part) {
    String cell = has(part) ? row.cell(table.column(role(part))) : "";
    if (part == Part.ID && idsHavePoint) {
      return Table.withoutPoint(cell);
    }
    String prefix = table.export().get("prefix") + " ";
    if (part == Part.TITLE && cell.startsWith(prefix)) {
      return cell.substring(prefix.length());
    }
    // Titles such as "?" and "None" exist.
    return part != Part.TITLE && NO_VALUE.contains(cell) ? "" : cell;
  }

  /** Tells which columns were taken, and how many rows were left out. */
  public void report(LoadListener listener) {
    table.report(listener, role -> true);
  }
}
