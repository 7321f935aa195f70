package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Extension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A kind of file that Setlist reads: either the rows of a data table or a scenario document. A
 * table format implements {@link #endings} and {@link #readRows}. A document format implements
 * {@link #endings}, {@link #holdsDocument} and {@link #readDocument(Input, LoadListener)}.
 *
 * <p>{@link #fields} are options that a scenario may give beside {@code file}. To refuse a file,
 * throw a {@code BadInputException} that names the file and the line.
 */
public interface FileFormat extends Extension {
  /** The usual endings of file names, in lower case and without the dot. */
  List<String> endings();

  /** Whether the file is in this format. By default the unpacked file's ending decides. */
  default boolean accepts(Input input) {
    return endings().contains(input.ending());
  }

  /**
   * Whether a file that no format {@link #accepts} looks like this format.
   *
   * @param firstLines the file's first 16,384 characters as lines, without blank lines
   */
  default boolean recognises(List<String> firstLines) {
    return false;
  }

  /** True if files in this format hold a scenario, false if they hold rows. */
  default boolean holdsDocument() {
    return false;
  }

  /** The text of a small file in this format, which the shared test suite reads. */
  @Override
  default String example() {
    return "";
  }

  /**
   * Passes the rows to the sink in file order, until the sink returns false. It is called once to
   * sample the first rows and again to read them all, and must give the same rows each time.
   *
   * @param options the part of the scenario that names the file
   * @param listener pass it to {@link Input#open} to report progress
   */
  default void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    throw new UnsupportedOperationException("a table format must implement readRows");
  }

  /** Parses a whole scenario. {@link Node#objectAt} and {@link Node#put} build the result. */
  default Node readDocument(Input input, LoadListener listener) throws IOException {
    throw new UnsupportedOperationException("a document format must implement readDocument");
  }

  /**
   * Parses a scenario and passes on the elements of its long lists. Override it to avoid holding
   * those lists in memory.
   *
   * @param lists the consumer of each top-level list's elements, by field name
   */
  default Node readDocument(Input input, LoadListener listener, Map<String, Consumer<Node>> lists)
      throws IOException {
    Node root = readDocument(input, listener);
    for (String name : root.fields().keySet()) {
      if (lists.containsKey(name) && root.get(name).isList()) {
        root.get(name).elements().forEach(lists.get(name));
      }
    }
    return root;
  }
}
