package dev.setlist.cli;

import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.table.TableReport;
import dev.setlist.server.report.Figures;
import dev.setlist.server.report.Report;
import dev.setlist.server.report.ReportText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Formats an inspection for a terminal. */
final class InspectionText {
  private static final int MAX_COLUMNS = 40;
  private static final int MAX_ALTERNATIVES = 4;
  private static final int MAX_CELL_CHARS = 40;

  private InspectionText() {}

  static String of(Inspection found) {
    List<String> lines =
        new ArrayList<>(
            ReportText.lines(
                new Report(
                    found.file(),
                    found.summary() + (found.format() == null ? "" : " (" + found.format() + ")"),
                    null,
                    null,
                    List.of(),
                    List.of(),
                    List.of(),
                    Stream.of(columns(found), alternatives(found), firstRows(found))
                        .filter(table -> !table.rows().isEmpty())
                        .toList())));
    lines.addAll(1, counts(found));
    if (!found.notes().isEmpty()) {
      lines.addAll(List.of("", "Notes"));
      found.notes().stream().flatMap(String::lines).forEach(line -> lines.add("  " + line));
    }
    String scenario = found.scenario();
    if (scenario != null) {
      lines.addAll(
          List.of("", "# A scenario to start from. To save it, add: --scenario > mine.yaml"));
      lines.addAll(scenario.lines().toList());
    }
    return lines.stream().map(line -> Terminal.plain(line) + "\n").collect(Collectors.joining());
  }

  private static List<String> counts(Inspection found) {
    List<String> lines = new ArrayList<>();
    if (!found.counts().isEmpty()) {
      lines.add(
          found.counts().entrySet().stream()
              .map(count -> Figures.count(count.getValue(), count.getKey().replaceFirst("s$", "")))
              .collect(Collectors.joining(", ", "  ", "")));
    }
    found
        .leftOut()
        .forEach(
            (reason, rows) ->
                lines.add(String.format(Locale.ROOT, "  left out: %,d %s", rows, reason)));
    if (found.from() != null) {
      lines.add("  from " + found.from() + " to " + found.until());
    }
    return lines;
  }

  private static Report.Table columns(Inspection found) {
    return new Report.Table(
        "Columns",
        List.of("#no.", "heading", "values", "taken for", "why"),
        found.columns().stream()
            .filter(column -> column.number() <= MAX_COLUMNS || column.role() != null)
            .map(
                column ->
                    List.of(
                        Integer.toString(column.number()),
                        shorten(column.heading()),
                        column.looks(),
                        Objects.requireNonNullElse(column.role(), "-"),
                        column.reason()))
            .toList());
  }

  private static Report.Table alternatives(Inspection found) {
    return new Report.Table(
        "To choose another column, add --set FIELD=COLUMN",
        List.of("field", "columns that could fit"),
        found.roles().stream()
            .filter(
                role ->
                    role.alternatives().stream().anyMatch(option -> option.column() > 0)
                        && (role.chosen() != null || role.name().matches("user|item|count|time")))
            .map(
                role ->
                    List.of(
                        role.field(),
                        role.alternatives().stream()
                            .limit(MAX_ALTERNATIVES)
                            .map(TableReport.Option::value)
                            .collect(
                                Collectors.joining(
                                    ", ",
                                    "",
                                    role.alternatives().size() > MAX_ALTERNATIVES ? ", ..." : ""))))
            .toList());
  }

  private static Report.Table firstRows(Inspection found) {
    List<String> roles =
        found.firstRows().stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    return new Report.Table(
        "First rows, as understood",
        roles,
        found.firstRows().stream()
            .map(row -> roles.stream().map(role -> shorten(row.getOrDefault(role, ""))).toList())
            .toList());
  }

  private static String shorten(String cell) {
    return cell.length() <= MAX_CELL_CHARS ? cell : cell.substring(0, MAX_CELL_CHARS - 3) + "...";
  }
}
