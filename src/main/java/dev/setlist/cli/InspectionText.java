package dev.setlist.cli;

import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.server.report.Columns;
import dev.setlist.server.report.Report;
import dev.setlist.server.report.ReportText;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Formats an inspection for a terminal. */
final class InspectionText {
  private static final int MAX_COLUMNS = 40;
  private static final int MAX_ALTERNATIVES = 4;
  private static final int MAX_CELL_CHARS = 40;

  private InspectionText() {}

  static List<String> of(Inspection found) {
    List<String> lines = new ArrayList<>();
    String format = found.format() == null ? "" : " (" + found.format() + ")";
    lines.add(found.file() + ": " + found.summary() + format);
    if (found.source() != null) {
      lines.add("  source: " + found.source());
    }
    Map<Boolean, List<String>> notes =
        found.notes().stream()
            .collect(Collectors.partitioningBy(note -> note.startsWith(TableReport.WARNING)));
    notes.getOrDefault(true, List.of()).forEach(warning -> lines.add("  " + warning));
    List<String> others = notes.getOrDefault(false, List.of());
    lines.addAll(counts(found));
    Stream.of(columns(found), alternatives(found), firstRows(found))
        .filter(table -> !table.rows().isEmpty())
        .forEach(table -> lines.addAll(ReportText.lines(table)));
    if (!others.isEmpty()) {
      lines.addAll(List.of("", "Notes"));
      others.stream().flatMap(String::lines).forEach(line -> lines.add("  " + line));
    }
    String scenario = found.scenario();
    if (scenario != null) {
      lines.addAll(
          List.of("", "# A scenario to start from. To save it, add: --scenario > mine.yaml"));
      lines.addAll(scenario.lines().toList());
    }
    return lines;
  }

  private static List<String> counts(Inspection found) {
    List<String> lines = new ArrayList<>();
    if (!found.counts().isEmpty()) {
      lines.add(
          found.counts().entrySet().stream()
              .map(
                  count ->
                      Phrases.format(
                          "%,d %s",
                          count.getValue(),
                          count.getValue() == 1
                              ? count.getKey().replaceFirst("ies$", "y").replaceFirst("s$", "")
                              : count.getKey()))
              .collect(Collectors.joining(", ", "  ", "")));
    }
    for (Map.Entry<String, Long> reason : found.leftOut().entrySet()) {
      lines.add(Phrases.format("  left out: %,d %s", reason.getValue(), reason.getKey()));
    }
    if (found.from() != null) {
      lines.add("  from " + found.from() + " to " + found.until());
    }
    return lines;
  }

  private static Report.Table columns(Inspection found) {
    return Columns.of(
            found.columns().stream()
                .filter(column -> column.number() <= MAX_COLUMNS || column.role() != null)
                .toList())
        .number("no.", column -> Integer.toString(column.number()))
        .add("heading", column -> shorten(column.heading()))
        .add("values", TableReport.ColumnUse::looks)
        .add("taken for", column -> Objects.requireNonNullElse(column.role(), "-"))
        .add("why", TableReport.ColumnUse::reason)
        .table("Columns");
  }

  private static Report.Table alternatives(Inspection found) {
    return Columns.of(found.roles().stream().filter(InspectionText::hasChoice).toList())
        .add("field", TableReport.RoleUse::field)
        .add("columns that could fit", InspectionText::choices)
        .table("To choose another column, add --set FIELD=COLUMN");
  }

  private static boolean hasChoice(TableReport.RoleUse role) {
    return role.alternatives().stream().anyMatch(option -> option.column() > 0)
        && (role.chosen() != null || role.name().matches("user|item|count|time"));
  }

  private static String choices(TableReport.RoleUse role) {
    String more = role.alternatives().size() > MAX_ALTERNATIVES ? ", ..." : "";
    return role.alternatives().stream()
        .limit(MAX_ALTERNATIVES)
        .map(TableReport.Option::value)
        .collect(Collectors.joining(", ", "", more));
  }

  private static Report.Table firstRows(Inspection found) {
    Columns<Map<String, String>> columns = Columns.of(found.firstRows());
    found.firstRows().stream()
        .flatMap(row -> row.keySet().stream())
        .distinct()
        .forEach(role -> columns.add(role, row -> shorten(row.getOrDefault(role, ""))));
    return columns.table("First rows, as understood");
  }

  private static String shorten(String cell) {
    return cell.length() <= MAX_CELL_CHARS ? cell : cell.substring(0, MAX_CELL_CHARS - 3) + "...";
  }
}
