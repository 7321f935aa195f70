package dev.setlist.scenario.table;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a table was read.
 *
 * @param format such as {@code separator comma}
 * @param leftOut how many of the rows were left out, by reason
 */
public record TableReport(
    String format, List<ColumnUse> columns, long rows, Map<String, Long> leftOut) {
  /**
   * What one column was taken for.
   *
   * @param number from 1
   * @param looks what its values look like
   * @param role null if it is not used
   */
  public record ColumnUse(
      int number, String heading, String looks, @Nullable String role, String reason) {}

  /** For example {@code 9 rows, 1 left out (1 repeated)}. */
  public String describeRows() {
    long total = leftOut.values().stream().mapToLong(Long::longValue).sum();
    String reasons =
        leftOut.entrySet().stream()
            .map(reason -> String.format(Locale.ROOT, "%,d %s", reason.getValue(), reason.getKey()))
            .collect(Collectors.joining(", ", " (", ")"));
    return String.format(
        Locale.ROOT, "%,d rows, %,d left out%s", rows, total, total == 0 ? "" : reasons);
  }
}
