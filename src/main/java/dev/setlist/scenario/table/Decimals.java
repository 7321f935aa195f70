package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Compares a table's numbers with a threshold, whether they have a decimal point or a decimal
 * comma. A number such as {@code 1,234} reads both ways; it is refused only if the rest of the
 * column does not settle it and the two readings fall on different sides.
 */
public record Decimals(boolean point, boolean comma) {
  private static final int LONGEST_NUMBER_CHARS = 64;
  private static final Pattern GROUP_SPACE = Pattern.compile("(?<=\\d)[\\p{Zs}'\\u2019](?=\\d{3})");
  private static final Pattern WITH_POINT =
      Pattern.compile("[-+]?(([1-9]\\d{0,2}(,\\d{3})+|\\d+)(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity)");

  static Decimals stated(boolean decimalComma) {
    return new Decimals(!decimalComma, decimalComma);
  }

  /** Takes the mark from the first cells that can be read in one way only. */
  static Decimals seenIn(List<String> cells, Dialect dialect) {
    boolean needsPoint =
        cells.stream().anyMatch(cell -> isNumber(cell, false) && !isNumber(cell, true));
    boolean needsComma =
        cells.stream().anyMatch(cell -> isNumber(cell, true) && !isNumber(cell, false));
    if (needsPoint != needsComma) {
      return stated(needsComma);
    }
    // Only spreadsheets that separate with semicolons group thousands with points.
    boolean commas =
        dialect.equals(Dialect.SEMICOLON) || cells.stream().anyMatch(cell -> cell.contains(","));
    return new Decimals(true, commas);
  }

  static boolean looksNumeric(String cell) {
    return isNumber(cell, false) || isNumber(cell, true) || NOT_FINITE.matcher(cell).matches();
  }

  /** The cell's number, which must be finite and readable in one way only. */
  public double value(String cell) {
    return value(cell, 0, true);
  }

  /**
   * @param exact whether the value itself matters, and not only its side of the threshold
   */
  double value(String cell, double threshold, boolean exact) {
    double asPoint = read(cell, false);
    if (isPlain(cell) || (!comma && Double.isFinite(asPoint))) {
      return asPoint;
    }
    double asComma = read(cell, true);
    boolean twoWays = !Double.isNaN(asPoint) && !Double.isNaN(asComma);
    boolean differ = exact ? asPoint != asComma : (asPoint > threshold) != (asComma > threshold);
    if (twoWays && point && comma && differ) {
      String readings = Spelling.quote(cell) + " may be " + asPoint + " or " + asComma;
      throw new BadInputException(readings + "; set decimal to point or comma");
    }
    double value = Double.isNaN(asComma) || (twoWays && point) ? asPoint : asComma;
    if (!Double.isFinite(value)) {
      throw new BadInputException("must be a finite number, not " + Spelling.quote(cell));
    }
    return value;
  }

  /** The cell's number under either decimal mark, or NaN. */
  static double anyReading(String cell) {
    double asPoint = read(cell, false);
    return Double.isNaN(asPoint) ? read(cell, true) : asPoint;
  }

  private static boolean isNumber(String cell, boolean decimalComma) {
    return !Double.isNaN(read(cell, decimalComma));
  }

  /** The number, or NaN if the cell is none when read in this way. */
  private static double read(String cell, boolean decimalComma) {
    if (isPlain(cell)) {
      return Integer.parseInt(cell);
    }
    if (cell.isEmpty()
        || cell.length() > LONGEST_NUMBER_CHARS
        || Character.isLetter(cell.charAt(0))) {
      return Double.NaN;
    }
    int mark = cell.indexOf(decimalComma ? ',' : '.');
    if (mark > 0 && isDigits(cell.substring(0, mark)) && isDigits(cell.substring(mark + 1))) {
      return Double.parseDouble(cell.replace(',', '.'));
    }
    String text = GROUP_SPACE.matcher(cell.replace('\u2212', '-')).replaceAll("");
    if (decimalComma) {
      text = text.replace('.', '\0').replace(',', '.').replace('\0', ',');
    }
    return WITH_POINT.matcher(text).matches()
        ? Double.parseDouble(text.replace(",", ""))
        : Double.NaN;
  }

  private static boolean isPlain(String cell) {
    return cell.length() < 10 && isDigits(cell);
  }

  static boolean isDigits(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  /** Whether most of the cells are numbers. */
  static boolean areNumeric(List<String> cells) {
    return 2 * cells.stream().filter(Decimals::looksNumeric).count() > cells.size();
  }
}
