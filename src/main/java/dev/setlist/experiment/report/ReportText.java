package dev.setlist.experiment.report;

import java.util.ArrayList;
import java.util.List;

/** A sheet for a terminal: all but its charts and tiles. */
public final class ReportText {
  private ReportText() {}

  public static List<String> lines(Report sheet) {
    List<String> lines = new ArrayList<>(List.of(sheet.title() + ": " + sheet.subtitle()));
    for (Report.Grid grid : sheet.tables()) {
      lines.addAll(List.of("", grid.title()));
      List<List<String>> rows = new ArrayList<>(grid.rows());
      rows.add(0, grid.headings().stream().map(heading -> heading.replaceFirst("^#", "")).toList());
      rows.forEach(row -> lines.add(line(row, grid.headings(), rows)));
    }
    if (!sheet.notes().isEmpty()) {
      lines.add("");
      lines.addAll(sheet.notes());
    }
    Report.Verdict verdict = sheet.verdict();
    if (verdict != null) {
      lines.addAll(List.of("", verdict.text()));
    }
    return lines;
  }

  private static String line(List<String> cells, List<String> headings, List<List<String>> rows) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
      String padding = " ".repeat(width - cells.get(i).length());
      line.append("  ")
          .append(
              headings.get(i).startsWith("#") ? padding + cells.get(i) : cells.get(i) + padding);
    }
    return line.toString().stripTrailing();
  }
}
