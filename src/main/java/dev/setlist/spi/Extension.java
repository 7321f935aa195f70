package dev.setlist.spi;

import java.util.List;

/**
 * Something that a scenario refers to by name, and that the {@link Registry} finds through a line
 * in {@code META-INF/services}. It needs a public constructor without arguments. All runs share one
 * instance, so it should keep no state.
 */
public interface Extension {
  /** The name in scenario files and on the command line. */
  String name();

  /** One line for {@code setlist list}, the schema and the dashboard. */
  String summary();

  /** The fields that it reads, besides {@code type}. Any other field is refused. */
  default List<Field> fields() {
    return List.of();
  }

  /**
   * An example in YAML on one line, or empty if the name says it all. The schema shows it, and the
   * shared test suites run it on items named a, b, c and so on, with the genres jazz, folk and
   * rock.
   */
  default String example() {
    return "";
  }
}
