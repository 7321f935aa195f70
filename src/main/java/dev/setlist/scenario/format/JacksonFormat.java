package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What the JSON and YAML formats share. */
abstract class JacksonFormat extends AbstractExtension implements FileFormat {
  private static final int MAX_LINES = 100;

  private final Documents.Syntax syntax;
  private final List<String> endings;

  /** The first ending is also the format's name. */
  JacksonFormat(Documents.Syntax syntax, List<String> endings, String example) {
    super(endings.get(0), "a scenario in " + syntax, example);
    this.syntax = syntax;
    this.endings = endings;
  }

  @Override
  public List<String> endings() {
    return endings;
  }

  @Override
  public boolean holdsDocument() {
    return true;
  }

  @Override
  public Node readDocument(Input input, LoadListener listener) {
    return readDocument(input, listener, Map.of());
  }

  @Override
  public Node readDocument(Input input, LoadListener listener, Map<String, Consumer<Node>> lists) {
    TextFile text = TextFile.of(input);
    Node root = Documents.read(text, syntax, lists, listener);
    text.doubt("save it as UTF-8").ifPresent(listener::note);
    return root;
  }

  static List<String> withoutComments(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("#"))
        .limit(MAX_LINES)
        .map(String::strip)
        .toList();
  }
}
