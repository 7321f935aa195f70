package dev.setlist.scenario.table;

import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A column that a reader wants.
 *
 * @param option the scenario's field that names the column, whether it is given or not
 * @param synonyms what headers call it, in lower case and without a trailing "id" or "name"
 */
public record ColumnRole(String name, Node option, Kind kind, Set<String> synonyms) {
  /** The usual headings of a column of items. */
  public static final String ITEM_NAMES =
      "item iid song track artist album movie film video show book isbn product sku asin page url"
          + " article game";

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]++");
  private static final Pattern SUFFIX = Pattern.compile("(?<=.)(id|name)$");

  /** What the column holds, and whether a table may lack it. */
  public enum Kind {
    ID,
    OPTIONAL_TEXT,
    OPTIONAL_NUMBER
  }

  public static ColumnRole of(String name, Node options, Kind kind, String synonyms) {
    return new ColumnRole(name, options.get(name), kind, Set.of(synonyms.split(" ", -1)));
  }

  /** The scenario's field that names a column. */
  public static Field field(String name, String description) {
    return Field.optional(name, Schema.defined("column"), description);
  }

  static String normalise(String heading) {
    return heading.isEmpty()
        ? heading
        : PUNCTUATION.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** How well a heading fits: 0 not at all, and more for an id than for a name. */
  int fit(String heading) {
    String plain = normalise(heading);
    String stem = SUFFIX.matcher(plain).replaceFirst("");
    if (!synonyms.contains(stem) && !synonyms.contains(plain)) {
      return 0;
    }
    boolean isId = plain.endsWith("id");
    if (isId && kind != Kind.ID) {
      return 0;
    }
    return 1 + (isId ? 1 : 0) + (stem.equals(name) ? 2 : 0);
  }

  /** The heading that the scenario asks for, if it names the column and not by its number. */
  Optional<String> statedHeading() {
    String text = option.textOr("none");
    return text.equals("none") || text.matches("\\d+") ? Optional.empty() : Optional.of(text);
  }
}
