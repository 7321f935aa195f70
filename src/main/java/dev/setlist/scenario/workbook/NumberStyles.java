package dev.setlist.scenario.workbook;

import dev.setlist.scenario.text.Xml;
import dev.setlist.spi.Phrases;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Writes a workbook's numbers as text: as dates, times or padded ids where their format says so.
 */
final class NumberStyles {
  private static final int MAX_EXPONENT = 400;
  private static final double MAX_DAYS = 3e6;

  /** Excel's own limit. */
  private static final int MAX_FORMAT_CHARS = 255;

  private static final MathContext EXCEL_DIGITS = new MathContext(15);
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+\\])[^\\]]*\\]|General");

  // Built-in formats have a number, and no pattern in the file.
  private static final Pattern BUILT_IN_DATES = Pattern.compile("1[4-7]|2[27-9]|3[016]|5[0-8]");
  private static final Pattern BUILT_IN_CLOCKS = Pattern.compile("1[89]|2[01]|4[5-7]");

  /** How a cell shows its number. It has at least this many digits. */
  private record Style(boolean isDate, boolean isClock, int digits) {}

  private static final Style PLAIN = new Style(false, false, 0);

  /** By the number that cells refer to them by. */
  private final Map<String, Style> styles = new HashMap<>();

  private LocalDateTime origin = LocalDateTime.of(1899, 12, 30, 0, 0);

  void countFrom1904() {
    origin = LocalDateTime.of(1904, 1, 1, 0, 0);
  }

  /**
   * Reads the workbook's styles.
   *
   * @param hold is told of each text that is kept
   */
  void read(Xml xml, Consumer<String> hold) throws IOException {
    Map<String, Style> formats = new HashMap<>();
    xml.nextChildOf(0);
    while (xml.nextChildOf(1)) {
      String section = xml.name();
      while (section.matches("numFmts|cellXfs") && xml.nextChildOf(2)) {
        String id = xml.attribute("numFmtId");
        hold.accept(id);
        if (section.equals("numFmts")) {
          formats.put(id, ofPattern(xml.attribute("formatCode")));
        } else {
          styles.put(
              Integer.toString(styles.size()), formats.computeIfAbsent(id, NumberStyles::builtIn));
        }
      }
    }
  }

  private static Style builtIn(String id) {
    return new Style(
        BUILT_IN_DATES.matcher(id).matches(), BUILT_IN_CLOCKS.matcher(id).matches(), 0);
  }

  private static Style ofPattern(String format) {
    if (format.length() > MAX_FORMAT_CHARS) {
      return PLAIN;
    }
    String codes = LITERALS.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
    return new Style(
        codes.contains("y") || codes.contains("d"),
        codes.contains("h") || codes.contains("s"),
        format.matches("00+") ? format.length() : 0);
  }

  /** The text of a cell that stores this number. What is no usual number stays as it is. */
  String text(String stored, String styleNumber) {
    BigDecimal number;
    try {
      number = stored.length() > MAX_EXPONENT ? null : new BigDecimal(stored);
    } catch (NumberFormatException notANumber) {
      return stored;
    }
    if (number == null || Math.abs((long) number.scale()) > MAX_EXPONENT) {
      return stored;
    }
    Style style = styles.getOrDefault(styleNumber, PLAIN);
    if ((style.isDate() || style.isClock())
        && number.signum() >= 0
        && number.doubleValue() < MAX_DAYS) {
      return time(number.doubleValue(), style);
    }
    BigDecimal exact = number.stripTrailingZeros();
    if (exact.scale() > 0) {
      exact = exact.round(EXCEL_DIGITS).stripTrailingZeros();
    }
    String digits = exact.toPlainString();
    boolean padded = exact.scale() <= 0 && exact.signum() >= 0;
    return padded ? "0".repeat(Math.max(0, style.digits() - digits.length())) + digits : digits;
  }

  /** A cell that shows only a time of day may hold the date too. */
  private String time(double days, Style style) {
    long millis = Math.round(days * 86_400_000);
    if (style.isDate() || days > 1e4) {
      LocalDateTime time = origin.plus(millis, ChronoUnit.MILLIS);
      return millis % 86_400_000 == 0
          ? time.toLocalDate().toString()
          : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    long seconds = Math.round(millis / 1000.0);
    return Phrases.format("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
}
