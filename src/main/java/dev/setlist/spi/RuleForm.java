package dev.setlist.spi;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the dashboard's form proposes for a constraint. It fits a field {@code by} to the catalog's
 * headings, and lists the item that a field {@code item} names.
 *
 * @param values the starting values in YAML, such as {@code {steps: 20}}
 * @param clockValues the same for a scenario that has a clock
 */
public record RuleForm(String title, String values, String clockValues, List<Label> labels) {
  /**
   * The wording of one field.
   *
   * @param unset what an empty field means; if null, an optional field shows only with a value
   */
  public record Label(String field, String text, @Nullable String unset) {
    public Label(String field, String text) {
      this(field, text, null);
    }
  }
}
