package dev.setlist.experiment.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A report. {@code dashboards/parts/sheet.js} draws its JSON.
 *
 * @param progress from 0 to 1 while it is being made, and null once it is whole
 * @param notes what a reader must know to judge the figures
 */
public record Report(
    String title,
    String subtitle,
    @Nullable Double progress,
    @Nullable Verdict verdict,
    List<String> notes,
    List<Tile> tiles,
    List<Chart> charts,
    List<Grid> tables) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The conclusion, in a sentence. */
  public record Verdict(boolean good, String text) {}

  /** A headline figure. */
  public record Tile(String label, String value, String note) {}

  /**
   * Lines over one axis.
   *
   * @param ticks the name of each position, if they are not to be numbered; else empty
   * @param logarithmic whether both axes are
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

    public static Chart over(
        String title, String hint, String x, String y, List<Double> positions, List<Line> lines) {
      return new Chart(title, hint, x, y, positions, List.of(), false, lines);
    }

    /** With named positions, evenly spaced. */
    public static Chart across(
        String title, String hint, String x, String y, List<String> ticks, List<Line> lines) {
      List<Double> positions = IntStream.range(0, ticks.size()).asDoubleStream().boxed().toList();
      return new Chart(title, hint, x, y, positions, ticks, false, lines);
    }
  }

  /** A value for each position of its chart, or null for a gap. */
  public record Line(String name, List<@Nullable Double> values) {
    /** With a gap for each NaN. */
    public static Line of(String name, DoubleStream values) {
      return new Line(name, values.<@Nullable Double>mapToObj(Figures::known).toList());
    }
  }

  /** A table. A heading that starts with {@code #} stands over numbers. */
  public record Grid(String title, List<String> headings, List<List<String>> rows) {}

  public JsonNode json() {
    return JSON.valueToTree(this);
  }
}
