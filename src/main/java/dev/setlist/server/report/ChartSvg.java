package dev.setlist.server.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.spi.Phrases;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;

/** Draws a report's chart as an SVG file that needs no script, style sheet or font file. */
public final class ChartSvg {
  /** The dashboard's light colours. Dashes and marks tell the lines apart in grey print. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#6b7280", "#56b4e9", "#8c6d1f",
          "#7b52c7", "#111111");

  private static final List<String> DASHES =
      List.of("none", "9 4", "2 4", "10 4 2 4", "5 5", "14 4");
  private static final List<String> MARKS =
      List.of(
          "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
          "m-3-3h6v6h-6z",
          "m0-4.5l4 7.5h-8z",
          "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
          "m0 4.5l4-7.5h-8z");
  private static final Pattern NOT_IN_NAMES = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final int MAX_NAME_CHARS = 36;
  private static final int MAX_TITLE_CHARS = 64;
  private static final int MAX_LABEL_CHARS = 32;
  private static final int MAX_MARKED_POINTS = 40;
  private static final int WIDTH = 640;
  private static final int LEFT = 100;
  private static final int PLOT_WIDTH = WIDTH - LEFT - 36;
  private static final int PLOT_HEIGHT = 280;
  private static final int LINE_HEIGHT = 20;

  /** Text cannot be measured without its font, so each character is taken to be this wide. */
  private static final int CHAR_WIDTH = 7;

  private final Report.Chart chart;
  private final ChartAxis x;
  private final ChartAxis y;
  private final StringBuilder body = new StringBuilder();
  private int top = 8;

  private ChartSvg(Report.Chart chart) {
    this.chart = chart;
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    for (Report.Line line : chart.lines()) {
      for (Double value : line.values()) {
        if (value != null && isDrawn(value)) {
          values.accept(value);
        }
      }
    }
    y =
        chart.logarithmic() && values.getCount() > 0
            ? ChartAxis.logarithmic(values.getMin(), values.getMax())
            : ChartAxis.linear(Math.min(0, values.getMin()), Math.max(0, values.getMax()), false);
    x = horizontalAxis(chart);
  }

  /** Each chart's file, under a name that holds only letters, digits and hyphens. */
  public static Map<String, byte[]> files(String prefix, List<Report.Chart> charts) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    for (Report.Chart chart : charts) {
      // A setting in brackets would give each run of the experiment another name.
      String stem = namePart(prefix) + "-" + namePart(chart.title().replaceFirst("(?s) \\(.*", ""));
      String name = stem + ".svg";
      for (int copy = 2; files.containsKey(name); copy++) {
        name = stem + "-" + copy + ".svg";
      }
      files.put(name, new ChartSvg(chart).draw().getBytes(UTF_8));
    }
    return files;
  }

  private static String namePart(String text) {
    String words = NOT_IN_NAMES.matcher(text.toLowerCase(Locale.ROOT)).replaceAll(" ").strip();
    return words.isEmpty() ? "chart" : start(words, MAX_NAME_CHARS).strip().replace(' ', '-');
  }

  private static ChartAxis horizontalAxis(Report.Chart chart) {
    if (!chart.ticks().isEmpty()) {
      List<String> labels = chart.ticks().stream().map(ChartSvg::shorten).toList();
      int longest = labels.stream().mapToInt(String::length).max().orElse(0);
      return ChartAxis.categorical(labels, PLOT_WIDTH / (CHAR_WIDTH * (longest + 2)));
    }
    if (chart.positions().isEmpty()) {
      return ChartAxis.linear(0, 1, true);
    }
    DoubleSummaryStatistics range =
        chart.positions().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    return chart.logarithmic()
        ? ChartAxis.logarithmic(range.getMin(), range.getMax())
        : ChartAxis.linear(
            range.getMin(), range.getMax(), chart.positions().stream().allMatch(at -> at % 1 == 0));
  }

  private boolean isDrawn(@Nullable Double value) {
    return value != null && Double.isFinite(value) && (value > 0 || !chart.logarithmic());
  }

  private String draw() {
    paragraph(chart.title(), MAX_TITLE_CHARS, "font-size='16' font-weight='bold'");
    paragraph(chart.hint(), (WIDTH - 32) / (CHAR_WIDTH - 1) - 8, "fill='#555'");
    top += LINE_HEIGHT;
    axes();
    for (int line = 0; line < chart.lines().size(); line++) {
      line(line);
    }
    int height = legend(top + PLOT_HEIGHT + 68) + 16;
    return Phrases.format(
        """
        <svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d' \
        role='img' font-family='Helvetica, Arial, sans-serif' font-size='13' fill='#111'>
        <title>%3$s</title>
        <rect width='%1$d' height='%2$d' fill='#fff'/>
        %4$s</svg>
        """,
        WIDTH, height, StringEscapeUtils.escapeXml10(chart.title()), body);
  }

  private void paragraph(String words, int lineChars, String style) {
    for (String line : WordUtils.wrap(words, lineChars, "\n", true).lines().toList()) {
      top += LINE_HEIGHT;
      text(16, top, style, line);
    }
  }

  private void axes() {
    int bottom = top + PLOT_HEIGHT;
    for (ChartAxis.Tick tick : y.ticks()) {
      add("<path d='M%d %.1fh%d' stroke='#ddd'/>", LEFT, down(tick.value()), PLOT_WIDTH);
      text(LEFT - 8, down(tick.value()) + 4, "text-anchor='end'", tick.label());
    }
    for (ChartAxis.Tick tick : x.ticks()) {
      add("<path d='M%.1f %dv5' stroke='#555'/>", across(tick.value()), bottom);
      text(across(tick.value()), bottom + 20, "text-anchor='middle'", tick.label());
    }
    add("<path d='M%d %dV%dh%d' fill='none' stroke='#555'/>", LEFT, top, bottom, PLOT_WIDTH);
    text(LEFT + PLOT_WIDTH / 2.0, bottom + 42, "text-anchor='middle'", chart.x());
    text(-top - PLOT_HEIGHT / 2.0, 22, "text-anchor='middle' transform='rotate(-90)'", chart.y());
  }

  private void line(int index) {
    List<@Nullable Double> values = chart.lines().get(index).values();
    StringBuilder path = new StringBuilder();
    StringBuilder marks = new StringBuilder();
    boolean joined = false;
    for (int i = 0; i < values.size(); i++) {
      Double value = values.get(i);
      if (value != null && isDrawn(value)) {
        String point = Phrases.format("%.1f %.1f", across(chart.positions().get(i)), down(value));
        path.append(joined ? 'L' : 'M').append(point);
        if (values.size() <= MAX_MARKED_POINTS || !joined) {
          marks.append('M').append(point).append(MARKS.get(index % MARKS.size()));
        }
      }
      joined = isDrawn(value);
    }
    stroke(index, path.toString(), marks.toString());
  }

  /** Returns the height at which its last row stands. */
  private int legend(int firstRow) {
    int row = firstRow;
    int left = LEFT;
    for (int index = 0; index < chart.lines().size(); index++) {
      String name = shorten(chart.lines().get(index).name());
      int width = 52 + CHAR_WIDTH * name.length();
      if (left + width > WIDTH) {
        left = LEFT;
        row += LINE_HEIGHT;
      }
      stroke(
          index,
          Phrases.format("M%d %dh32", left, row - 4),
          Phrases.format("M%d %d%s", left + 16, row - 4, MARKS.get(index % MARKS.size())));
      text(left + 38, row, "", name);
      left += width;
    }
    return row;
  }

  private void stroke(int index, String path, String marks) {
    String colour = COLOURS.get(index % COLOURS.size());
    add(
        "<path d='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
        path, colour, DASHES.get(index % DASHES.size()));
    add("<path d='%s' fill='%s'/>", marks, colour);
  }

  private void text(double left, double baseline, String style, String words) {
    add(
        "<text x='%.1f' y='%.1f' %s>%s</text>",
        left, baseline, style, StringEscapeUtils.escapeXml10(words));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not a dependency.
  private void add(String element, Object... values) {
    body.append(Phrases.format(element, values)).append('\n');
  }

  private double across(double position) {
    return LEFT + PLOT_WIDTH * x.share(position);
  }

  private double down(double value) {
    return top + PLOT_HEIGHT * (1 - y.share(value));
  }

  private static String shorten(String label) {
    String kept = start(label, MAX_LABEL_CHARS);
    return kept.equals(label) ? label : kept + "…";
  }

  private static String start(String text, int codePoints) {
    int count = Math.min(codePoints, text.codePointCount(0, text.length()));
    return text.substring(0, text.offsetByCodePoints(0, count));
  }
}
