package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.InteractionTable.Use;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Several files as one table. Each is read in its own way, so they may come from different
 * programs. A file with no column of users is one person's, and a folder's files are one person's.
 */
final class Histories implements RowSource {
  private static final List<String> JOINT_OPTIONS = List.of("withArtist", "likeAbove", "timeZone");

  private record Part(String person, InteractionTable file, @Nullable EventTimes times) {}

  /** An open table holds its first rows, so only one is open at a time. */
  private final List<Supplier<Part>> parts = new ArrayList<>();

  /** How the first file of each kind was read, and each kind of guess that was made. */
  private final Map<String, String> notes = new LinkedHashMap<>();

  private final List<ColumnRole> columns = new ArrayList<>();
  private final Sample sample;
  private final boolean dropsUnplayed;

  static InteractionTable join(Input input, Node options, Use use) {
    Node joint = options.asEmptyObject();
    JOINT_OPTIONS.stream()
        .filter(options::has)
        .forEach(name -> joint.fields().put(name, options.get(name)));
    InteractionRoles roles = InteractionRoles.of(joint);
    Histories rows = new Histories(input, options, use, roles);
    Table table = new Table(input, rows, joint, roles.wantedFor(use));
    Layout layout = table.layout();
    layout
        .columns()
        .forEach(column -> layout.take(rows.columns.get(column.index()), column, "from each file"));
    return new InteractionTable(
        input, roles, table, Counts.in(table, roles.count(), /* confirmed= */ true));
  }

  private Histories(Input input, Node options, Use use, InteractionRoles roles) {
    dropsUnplayed = use == Use.PLAYS;
    Function<String, String> person = people(input.parts().keySet());
    boolean anyCounts = false;
    boolean allTimes = true;
    for (Map.Entry<String, Input> each : input.parts().entrySet()) {
      parts.add(() -> open(person.apply(each.getKey()), each.getValue(), options, use));
      InteractionTable file = parts.get(parts.size() - 1).get().file();
      anyCounts |= file.counts() != null;
      allTimes &= file.hasTimes();
      String name = each.getValue().name();
      String reading = file.table().describe(role -> !role.name().equals("user"));
      notes.putIfAbsent(reading, name + ": " + reading);
      file.doubts().forEach(doubt -> notes.putIfAbsent(doubt.replace(name, ""), doubt));
    }
    columns.add(roles.user());
    if (use != Use.STAYS) {
      columns.addAll(List.of(roles.item(), roles.artist()));
    }
    if (anyCounts) {
      columns.add(roles.count());
    }
    if (allTimes) {
      columns.addAll(List.of(roles.time(), roles.end()));
    }
    List<Row> first = new ArrayList<>();
    read(
        LoadListener.SILENT, reason -> {}, row -> first.add(row) && first.size() < Sample.MAX_ROWS);
    sample = Sample.ofCells(columns.stream().map(ColumnRole::name).toList(), first);
  }

  private static Part open(String person, Input input, Node options, Use use) {
    InteractionTable file =
        InteractionTable.open(input, options, use, /* onePerson= */ true, table -> {});
    return new Part(
        person,
        file,
        use == Use.PLAYS ? file.timesIfReadable() : new EventTimes(file.table(), file.roles()));
  }

  /** Names a path's person by its first part that not all paths share, without its ending. */
  private static Function<String, String> people(Set<String> paths) {
    String shared = paths.iterator().next().replaceFirst("[^/]*$", "");
    for (String path : paths) {
      while (!path.startsWith(shared)) {
        shared = shared.replaceFirst("[^/]*/$", "");
      }
    }
    int start = shared.length();
    return path ->
        path.indexOf('/', start) < 0
            ? Formats.stem(path)
            : path.substring(start, path.indexOf('/', start));
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public void read(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader) {
    boolean[] more = {true};
    for (int i = 0; i < parts.size() && more[0]; i++) {
      Part part = parts.get(i).get();
      Table table = part.file().table();
      Column duration = part.file().durationInPlaceOfCount();
      table.readWhile(
          listener,
          row -> {
            if (dropsUnplayed
                && duration != null
                && !(Decimals.anyReading(row.cell(duration.index())) > 0)) {
              table.leaveOut("played for no time", 1);
              return true;
            }
            more[0] =
                reader.test(
                    new Row(
                        row.line(), columns.stream().map(role -> cell(part, row, role)).toList()));
            return more[0];
          });
      table
          .summary()
          .leftOut()
          .forEach(
              (reason, count) -> LongStream.range(0, count).forEach(n -> leftOut.accept(reason)));
    }
  }

  private static String cell(Part part, Row row, ColumnRole role) {
    InteractionTable file = part.file();
    Counts counts = file.counts();
    return switch (role.name()) {
      case "user" -> file.isOnePersons() ? part.person() : file.user(row);
      case "item" -> row.cell(file.table().column(file.roles().item()));
      case "artist" -> row.cell(file.table().column(file.roles().artist()));
      case "count" ->
          counts == null
              ? "1"
              : Double.toString(
                  counts.read(
                      row, 0, /* exact= */ file.table().layout().options().has("likeAbove")));
      default -> time(part.times(), row, role.name().equals("end"));
    };
  }

  private static String time(@Nullable EventTimes times, Row row, boolean ofEnd) {
    long start = times == null ? EventTimes.NONE : times.start(row);
    return times == null || start == EventTimes.NONE
        ? ""
        : Instant.EPOCH.plus(ofEnd ? times.end(row, start) : start, ChronoUnit.MICROS).toString();
  }

  @Override
  public String describe() {
    return Contents.counted(parts.size(), "file");
  }

  @Override
  public List<String> doubts() {
    return List.copyOf(notes.values());
  }
}
