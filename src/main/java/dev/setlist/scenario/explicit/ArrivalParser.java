package dev.setlist.scenario.explicit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.JsonLines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** Parses the body of a request to a run under way. {@link ExplicitReader} reads its values. */
public final class ArrivalParser {
  private static final String SOURCE = "body";

  private ArrivalParser() {}

  /** A body of one JSON value, or of an array of them, which are read one at a time. */
  public static <T> List<T> readAll(byte[] body, Function<Node, T> reader) {
    List<T> values = new ArrayList<>();
    Node root = parse(body, Map.of(Documents.TOP, element -> values.add(reader.apply(element))));
    return root.isList() ? values : List.of(reader.apply(root));
  }

  /** A body of settings, which may be empty. */
  public static Node readSettings(byte[] body) {
    return body.length == 0 ? Node.objectAt(SOURCE, 0) : parse(body, Map.of());
  }

  /** Reads the lines of one body of JSON lines, by their numbers. */
  public static BiFunction<Long, byte[], Node> lineReader() {
    JsonLines lines = new JsonLines(SOURCE);
    return (number, line) -> lines.read(number, StreamedText.decode(line));
  }

  private static Node parse(byte[] body, Map<String, Consumer<Node>> streamedLists) {
    return Documents.read(
        new TextFile(Input.plain(SOURCE, body), UTF_8, false),
        Documents.Syntax.JSON,
        streamedLists,
        LoadListener.SILENT);
  }
}
