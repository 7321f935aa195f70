package dev.setlist.server.report;

import dev.setlist.ladder.Ladder;
import dev.setlist.ladder.LadderText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Formats a report for a terminal, without its charts and tiles. */
public final class ReportText {
  private ReportText() {}

  public static List<String> lines(Report report) {
    List<String> lines = new ArrayList<>(List.of(report.title() + ": " + report.subtitle()));
    report.tables().forEach(table -> lines.addAll(lines(table)));
    if (!report.notes().isEmpty()) {
      lines.add("");
      lines.addAll(report.notes());
    }
    Report.Verdict verdict = report.verdict();
    if (verdict != null) {
      lines.addAll(List.of("", verdict.text()));
    }
    Ladder ladder = report.ladder();
    if (ladder != null) {
      lines.addAll(LadderText.lines(ladder));
    }
    return lines;
  }

  /** A blank line, the title, the headings and the rows. */
  public static List<String> lines(Report.Table table) {
    List<List<String>> rows = new ArrayList<>(table.rows());
    rows.add(0, table.headings().stream().map(heading -> heading.replaceFirst("^#", "")).toList());
    List<String> lines = new ArrayList<>(List.of("", table.title()));
    int[] widths = new int[table.headings().size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    rows.forEach(row -> lines.add(line(row, table.headings(), widths)));
    return lines;
  }

  private static String line(List<String> cells, List<String> headings, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      String padding = " ".repeat(widths[i] - cells.get(i).length());
      line.append("  ")
          .append(
              headings.get(i).startsWith("#") ? padding + cells.get(i) : cells.get(i) + padding);
    }
    return line.toString().stripTrailing();
  }
}
