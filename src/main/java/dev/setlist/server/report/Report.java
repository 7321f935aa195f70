package dev.setlist.server.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.setlist.ladder.Ladder;
import dev.setlist.server.json.Json;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A report for display. {@code dashboards/parts/report.js} draws its JSON.
 *
 * @param progress from 0 to 1 while the job runs, and null once it has ended
 * @param ladder null unless the report is of demands that arrive
 * @param notes caveats for reading the figures
 */
public record Report(
    String title,
    String subtitle,
    @Nullable Double progress,
    @Nullable Verdict verdict,
    @Nullable Ladder ladder,
    List<String> notes,
    List<Tile> tiles,
    List<Chart> charts,
    List<Table> tables) {

  /** The conclusion, in a sentence. */
  public record Verdict(boolean good, String text) {}

  /** A headline figure. */
  public record Tile(String label, String value, String note) {}

  /**
   * A line chart.
   *
   * @param ticks a label for each position, or empty for a numeric axis
   * @param logarithmic whether both axes are logarithmic
   */
  public record Chart(
      String title,
      String hint,
      String x,
      String y,
      List<Double> positions,
      List<String> ticks,
      boolean logarithmic,
      List<Line> lines) {

    public static Chart numeric(
        String title, String hint, String x, String y, List<Double> positions, List<Line> lines) {
      return new Chart(title, hint, x, y, positions, List.of(), false, lines);
    }

    /** A chart whose positions are labelled and evenly spaced. */
    public static Chart categorical(
        String title, String hint, String x, String y, List<String> ticks, List<Line> lines) {
      List<Double> positions = IntStream.range(0, ticks.size()).asDoubleStream().boxed().toList();
      return new Chart(title, hint, x, y, positions, ticks, false, lines);
    }
  }

  /** A value for each position of its chart, or null for a gap. */
  public record Line(String name, List<@Nullable Double> values) {
    /** Each NaN becomes a gap. */
    public static Line of(String name, DoubleStream values) {
      return new Line(name, values.<@Nullable Double>mapToObj(Figures::nullIfNaN).toList());
    }
  }

  /** A table. A heading that starts with {@code #} marks a numeric column. */
  public record Table(String title, List<String> headings, List<List<String>> rows) {}

  public JsonNode json() {
    return Json.tree(this);
  }
}
