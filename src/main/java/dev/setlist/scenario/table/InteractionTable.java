package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of users and the items that they played, in any shape, with its columns chosen. */
public record InteractionTable(
    Input input, InteractionRoles roles, Table table, @Nullable Counts counts) {
  public static final Field WITH_ARTIST =
      Field.optional(
          "withArtist",
          Schema.FLAG,
          "Whether every title's id is \"artist - title\". Default: with a catalog, or if artists"
              + " share it.");

  /** What the table is read for. */
  public enum Use {
    /** Users, items and counts. */
    PLAYS,
    /** Users, items and times. */
    LOG,
    /** Users and times. */
    STAYS
  }

  /** Why a table is no audience. */
  public enum Lack {
    /** It has no users. */
    USERS,
    /** It has no users, and a row for each item. */
    CATALOG,
    /** It has users, and no items. */
    ITEMS
  }

  /**
   * The outcome of trying to open a table: either the table or the refusal.
   *
   * @param report the columns as far as they were chosen, or null if the file could not be split
   */
  public record Attempt(
      @Nullable InteractionTable table,
      @Nullable BadInputException refusal,
      @Nullable TableReport report,
      @Nullable Lack lack) {}

  private static final List<String> SHAPES = List.of("rows", "wide", "lists", "baskets");

  /** The scenario fields that name the columns for this use, and those of any table. */
  public static List<Field> fields(Use use) {
    List<Field> fields =
        new ArrayList<>(
            List.of(
                ColumnRole.field("user", "The column of users, or none for one person's file."),
                ColumnRole.field("item", "The column of items."),
                ColumnRole.field(
                    "artist", "The column that tells items with one title apart, or none."),
                WITH_ARTIST));
    fields.addAll(
        use == Use.PLAYS
            ? List.of(
                ColumnRole.field("count", "The column of counts or ratings, or none."),
                Field.optional(
                    "shape",
                    Schema.choice(SHAPES.toArray(String[]::new)),
                    "How the table is laid out. Default: detected."))
            : List.of(
                ColumnRole.field("time", "The column of start times."),
                ColumnRole.field("date", "The column of dates, if the times have none."),
                ColumnRole.field("end", "The column of end times, or none."),
                ColumnRole.field("duration", "The column of lengths of time, or none."),
                Field.optional(
                    "timeUnit",
                    Schema.TEXT,
                    "What 1 means in plain numbers that are not epoch times, such as 10m."),
                Field.optional(
                    "timeZone",
                    Schema.TEXT,
                    "The zone of times that state none, such as Europe/Paris. Default UTC."),
                Field.optional(
                    "dateOrder",
                    Schema.choice("day-first", "month-first"),
                    "How to read 01/02/2026. Default: from the column's other dates.")));
    fields.addAll(Table.fields());
    return fields;
  }

  /** Chooses the columns, or refuses the file and says which flags would settle them. */
  public static InteractionTable open(Input input, Node options, Use use) {
    return open(input, options, use, /* onePerson= */ false, table -> {});
  }

  /** Like {@link #open}, but returns a refusal together with what was found before it. */
  public static Attempt attempt(Input input, Node options, Use use) {
    List<Table> seen = new ArrayList<>();
    try {
      InteractionTable table = open(input, options, use, /* onePerson= */ false, seen::add);
      return new Attempt(table, null, table.summary(), null);
    } catch (BadInputException refusal) {
      return seen.isEmpty()
          ? new Attempt(null, refusal, null, null)
          : new Attempt(null, refusal, seen.get(0).summary(), seen.get(0).layout().lack());
    }
  }

  /**
   * @param onePerson whether the file is one person's, unless it clearly has a column of users
   */
  static InteractionTable open(
      Input input, Node options, Use use, boolean onePerson, Consumer<Table> observer) {
    if (!input.parts().isEmpty()) {
      return Histories.join(input, options, use);
    }
    InteractionRoles roles = InteractionRoles.of(options);
    if (input.isFirstRelease()) {
      Table table = Table.open(input, options, List.of(roles.user(), roles.item(), roles.count()));
      return new InteractionTable(
          input, roles, table, Counts.in(table, roles.count(), /* confirmed= */ true));
    }
    boolean guided =
        Stream.of("user", "item", "shape").anyMatch(options::has)
            || input.decided("format").isPresent();
    Optional<FileKind> other = guided ? Optional.empty() : FileKind.of(input);
    if (other.isPresent()) {
      throw input.error("this is " + other.get().description());
    }
    List<ColumnRole> wanted = roles.wantedFor(use);
    Table whole = new Table(input, RowSource.open(input, options), options, wanted);
    observer.accept(whole);
    boolean isKnown = !whole.recognise().equals(KnownExport.NONE);
    Table table =
        use != Use.PLAYS || isKnown
            ? whole
            : reshape(whole, options, onePerson)
                .map(source -> new Table(input, source, options, wanted))
                .orElse(whole);
    table.allowRowsWithout(roles.artist(), roles.end(), roles.duration());
    if (use == Use.PLAYS) {
      table.allowRowsWithout(roles.time(), roles.date());
    }
    if (table.layout().header().body().isEmpty() && !input.predatesLayouts()) {
      throw input.error("it has a header and no rows");
    }
    Counts[] counts = {null};
    table
        .layout()
        .resolve(
            () -> {
              chooseColumns(table, roles, use, onePerson);
              counts[0] = use == Use.PLAYS ? Counts.of(table, roles) : null;
            });
    InteractionTable opened = new InteractionTable(input, roles, table, counts[0]);
    if (use != Use.PLAYS && !opened.hasTimes()) {
      String flags = table.layout().flags(roles.time(), table.layout().free());
      throw input.error("a log needs a column of times; name it:" + flags);
    }
    return opened;
  }

  /** A known export decides first, then the headings, and last the positions and values. */
  private static void chooseColumns(
      Table table, InteractionRoles roles, Use use, boolean onePerson) {
    Layout layout = table.layout();
    KnownExport export = table.export();
    boolean usersAreOpen = layout.isOpen(roles.user());
    export.settle(layout, roles);
    if (usersAreOpen && !onePerson && export.holds("collection", "station")) {
      Lack lack = export.holds("station") ? Lack.USERS : Lack.CATALOG;
      throw MissingUsers.refusal(layout, roles, lack, "it is " + export.name());
    }
    if (use != Use.STAYS && export.holds("listeners") && layout.get(roles.item()) == null) {
      throw MissingUsers.noItems(layout, roles);
    }
    if (onePerson
        && layout.isOpen(roles.user())
        && !layout.hasColumn(
            column ->
                column.heading().namesPerson()
                    || (column.index() == 0 && column.heading().namesUser()))) {
      layout.take(roles.user(), null, "the file is one person's");
    }
    boolean guessesUsers = layout.isOpen(roles.user()) && layout.needsEvidence();
    MissingUsers.refuseCatalog(layout, roles);
    NamedColumns.chooseIds(layout, roles);
    Counts.chooseNamed(layout, roles);
    TimeColumns.chooseNamed(layout, roles, use != Use.PLAYS);
    UnnamedIds.choose(layout, roles);
    if (guessesUsers) {
      MissingUsers.requireEvidence(layout, roles);
    }
    NamedColumns.chooseArtist(layout, roles);
    TimeColumns.chooseUnnamed(layout, roles, use != Use.PLAYS);
  }

  private static Optional<RowSource> reshape(Table table, Node options, boolean onePerson) {
    Node shape = options.get("shape");
    if (shape.isNull()) {
      boolean hasRows =
          options.has("item")
              || options.has("count")
              || onePerson
              || options.get("user").textOr("").equals("none");
      return switch (table.input().decide("shape", () -> hasRows ? "rows" : detectShape(table))) {
        case "wide" -> Optional.of(new WideShape(table).rows());
        case "lists" -> new ListShape(table).detect();
        default -> Optional.empty();
      };
    }
    String stated = shape.choice("shape", SHAPES);
    if (!stated.equals("rows") && Stream.of("user", "item", "count").anyMatch(options::has)) {
      throw shape.error("fixes the columns, so leave out user, item and count");
    }
    return switch (stated) {
      case "wide" -> Optional.of(new WideShape(table).rows());
      case "lists", "baskets" -> Optional.of(new ListShape(table).stated(stated.equals("lists")));
      default -> Optional.empty();
    };
  }

  private static String detectShape(Table table) {
    if (new ListShape(table).detect().isPresent()) {
      return "lists";
    }
    return !table.layout().options().has("user") && new WideShape(table).isLikely()
        ? "wide"
        : "rows";
  }

  /** Whether no column holds users, so that all rows are one person's. */
  public boolean isOnePersons() {
    return table.column(roles.user()) < 0;
  }

  /** Whether it is a known export of one person's history, even if it names that person. */
  public boolean isKnownHistory() {
    return table.export().holds("history");
  }

  /** The row's user. One person is named after the file. */
  String user(Row row) {
    int column = table.column(roles.user());
    return column < 0 ? Formats.stem(input.name()) : row.cell(column);
  }

  /** A column such as ms_played, if it is all that says whether a row is a play at all. */
  @Nullable Column durationInPlaceOfCount() {
    Column duration = table.layout().get(roles.duration());
    boolean hasCount = counts != null || !roles.count().option().isNull();
    return duration != null && !hasCount && Counts.mayHoldCounts(duration) ? duration : null;
  }

  @Nullable EventTimes timesIfReadable() {
    try {
      return hasTimes() ? new EventTimes(table, roles) : null;
    } catch (BadInputException unclear) {
      return null;
    }
  }

  private boolean isLog() {
    return !table.layout().roles().contains(roles.count());
  }

  public boolean hasTimes() {
    return table.column(roles.time()) >= 0 || table.column(roles.end()) >= 0;
  }

  /** Whether the file has another shape than a row for each user and item. */
  public boolean isReshaped() {
    return table.source() instanceof ReshapedRows || !input.parts().isEmpty();
  }

  /** Any warnings, and then the guesses made so far, each with the field that settles it. */
  public List<String> doubts() {
    return Stream.concat(table.layout().warnings().stream(), table.doubts().stream()).toList();
  }

  /** A likely {@code timeUnit}, if the times are plain numbers that need one. */
  public Optional<String> guessTimeUnit() {
    Column times = table.layout().get(table.column(roles.time()) >= 0 ? roles.time() : roles.end());
    Node options = table.layout().options();
    if (times == null
        || !times.isNumeric()
        || options.has("timeUnit")
        || EventTimes.isAbsolute(times, table.layout())) {
      return Optional.empty();
    }
    return Optional.of(times.max() > 100_000 ? "1s" : "1m");
  }

  /** The first rows by role, with a log's times in ISO 8601. Call it before the whole is read. */
  public List<Map<String, String>> firstRows(int count) {
    boolean isLog = isLog();
    EventTimes times = isLog ? new EventTimes(table, roles) : null;
    List<Map<String, String>> rows = new ArrayList<>();
    table.readWhile(
        LoadListener.SILENT,
        row -> {
          Map<String, String> cells = new LinkedHashMap<>();
          Stream.of(roles.user(), roles.item(), roles.artist(), roles.count())
              .filter(role -> table.column(role) >= 0)
              .forEach(role -> cells.put(role.name(), row.cell(table.column(role))));
          long start = times == null ? EventTimes.NONE : times.start(row);
          if (times != null && start != EventTimes.NONE) {
            cells.put("time", times.format(start));
            if (table.column(roles.end()) >= 0 || table.column(roles.duration()) >= 0) {
              cells.put("end", times.format(times.end(row, start)));
            }
          }
          if (!isLog || start != EventTimes.NONE) {
            rows.add(cells);
          }
          return rows.size() < count;
        });
    return rows;
  }

  /** How it has been read so far. It lists only the roles that the scenario can name. */
  public TableReport summary() {
    TableReport report = table.summary();
    Set<String> fields =
        fields(isLog() ? Use.LOG : Use.PLAYS).stream().map(Field::name).collect(Collectors.toSet());
    List<TableReport.RoleUse> named =
        report.roles().stream()
            .filter(role -> fields.contains(role.name()) && !isReshaped())
            .toList();
    return report.with(report.columns(), named);
  }

  /**
   * Gives any warning, two lines on how the table was read and what it holds, and any guess made.
   */
  void report(LoadListener listener, String kind, Contents contents, String more) {
    Layout layout = table.layout();
    if (isOnePersons()) {
      layout.warn(
          "it is one person's, so the audience is one listener; for more, name a folder with a file"
              + " for each");
    }
    // A stream's log has one item: the stream.
    if (contents.items() == 1
        && table.summary().rows() > 2
        && !table.export().id().equals("icecast-access")) {
      layout.warn(
          "only one item is left; if its column is the wrong one, set "
              + roles.item().option().path());
    }
    String reading =
        table.describe(role -> !Set.of(roles.user(), roles.item(), roles.count()).contains(role));
    String holds = contents.describe() + more + "; " + summary().describeRows();
    if (!isLog() && hasTimes() && layout.options().path().equals("audience")) {
      holds +=
          "; the times are not used, unless you add "
              + Flags.set(layout.options().get("type"), "log");
    }
    layout.warnings().forEach(listener::note);
    listener.note(input.name() + ": " + kind + ": " + reading + "\n" + input.name() + ": " + holds);
    table.doubts().forEach(listener::note);
  }
}
