package dev.setlist.scenario.table;

import dev.setlist.spi.Phrases;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a table was read.
 *
 * @param format such as {@code separator comma}
 * @param source the name of the known export that it is, or null
 * @param leftOut how many of the rows were left out, by reason
 */
public record TableReport(
    String format,
    @Nullable String source,
    List<ColumnUse> columns,
    List<RoleUse> roles,
    long rows,
    Map<String, Long> leftOut) {
  /** How a note starts, after the file's name, if it says that a result makes little sense. */
  public static final String WARNING = "warning: ";

  /** A copy with other columns and roles. */
  public TableReport with(List<ColumnUse> otherColumns, List<RoleUse> otherRoles) {
    return new TableReport(format, source, otherColumns, otherRoles, rows, leftOut);
  }

  /**
   * What one column was taken for.
   *
   * @param number from 1
   * @param looks what its values look like
   * @param role null if it is not used
   */
  public record ColumnUse(
      int number, String heading, String looks, @Nullable String role, String reason) {}

  /**
   * A role's column, and the others whose values would fit.
   *
   * @param field the scenario's field that names the column, such as {@code audience.item}
   * @param chosen null if the role has no column
   */
  public record RoleUse(
      String name, String field, @Nullable Option chosen, List<Option> alternatives) {}

  /**
   * A column for a role.
   *
   * @param column from 1, or 0 for none
   * @param value what the role's field says to choose it
   */
  public record Option(int column, String value) {}

  /** Says so if half of the rows or more were left out as repeats. */
  public Optional<String> describeRepeats() {
    long repeats = leftOut.getOrDefault("repeated", 0L);
    String text =
        "%,d of %,d rows were left out as repeats; check that the columns are the right ones";
    return repeats > 1 && 2 * repeats >= rows
        ? Optional.of(Phrases.format(text, repeats, rows))
        : Optional.empty();
  }

  /** For example {@code 9 rows, 1 left out (1 repeated)}. */
  public String describeRows() {
    long total = leftOut.values().stream().mapToLong(Long::longValue).sum();
    String reasons =
        leftOut.entrySet().stream()
            .map(reason -> Phrases.format("%,d %s", reason.getValue(), reason.getKey()))
            .collect(Collectors.joining(", ", " (", ")"));
    return Phrases.format("%,d rows, %,d left out%s", rows, total, total == 0 ? "" : reasons);
  }
}
