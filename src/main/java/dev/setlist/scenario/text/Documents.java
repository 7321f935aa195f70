package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Parses one YAML or JSON document into {@link Node}s, and says where a broken one breaks. */
public final class Documents {
  /** How a document is written. */
  public enum Syntax {
    JSON,
    YAML
  }

  /** Among the streamed lists, the document itself. */
  public static final String TOP = "";

  private static final int DEEPEST_NESTING = 32;
  private static final long MAX_ALIASED_VALUES = 20_000_000;
  private static final String MERGE_KEY = "<<";
  static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          // These are let through so that the field that holds one can be named.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private record Anchored(Node node, long values) {}

  private final String source;
  private final JsonParser parser;
  private final long linesBefore;
  private final Map<String, Consumer<Node>> streamedLists;
  private final Map<String, Anchored> anchors;
  private final IdInterner texts;
  private long values;
  private long aliasedValues;

  private Documents(
      String source,
      JsonParser parser,
      long linesBefore,
      Map<String, Consumer<Node>> streamedLists,
      IdInterner texts) {
    this.texts = texts;
    this.source = source;
    this.parser = parser;
    this.linesBefore = linesBefore;
    this.streamedLists = streamedLists;
    anchors = parser instanceof YAMLParser ? new HashMap<>() : Map.of();
  }

  /**
   * Reads a whole file.
   *
   * @param streamedLists for each top-level list that may be long, who takes its elements as they
   *     are parsed. Such a list is empty in the result.
   */
  public static Node read(
      TextFile file,
      Syntax syntax,
      Map<String, Consumer<Node>> streamedLists,
      LoadListener listener) {
    try (Reader reader = file.open(listener);
        JsonParser parser = factory(syntax).createParser(reader)) {
      return new Documents(file.name(), parser, 0, streamedLists, new IdInterner())
          .readAll(null, null);
    } catch (IOException failure) {
      throw Input.unreadable(file.name(), failure);
    }
  }

  /**
   * The only value of a line.
   *
   * @param isAtEnd whether the parser has read the whole line, so that it need not look for more
   */
  static Node line(
      String source, JsonParser parser, long linesBefore, IdInterner texts, BooleanSupplier isAtEnd)
      throws IOException {
    return new Documents(source, parser, linesBefore, Map.of(), texts).readAll(null, isAtEnd);
  }

  /** The value that a parser stands at, in a larger document. */
  public static Node value(String source, JsonParser parser) throws IOException {
    return new Documents(source, parser, 0, Map.of(), new IdInterner()).read(null, null, 0, 0);
  }

  /** A value from the command line: YAML if it is in brackets or braces, else just its text. */
  public static Node setting(String source, String path, String value) {
    if (!value.startsWith("{") && !value.startsWith("[")) {
      Node node = new Node(source, 0, null, path, 0);
      node.setText(value);
      return node;
    }
    try (JsonParser parser = factory(Syntax.YAML).createParser(value)) {
      return new Documents(source, parser, -1, Map.of(), new IdInterner()).readAll(path, null);
    } catch (IOException failure) {
      throw Input.unreadable(source, failure);
    }
  }

  private static JsonFactory factory(Syntax syntax) {
    return syntax == Syntax.JSON ? JSON : new AnchoredYaml();
  }

  private Node readAll(@Nullable String key, @Nullable BooleanSupplier isAtLineEnd)
      throws IOException {
    try {
      if (parser.nextToken() == null) {
        long line = linesBefore + parser.currentLocation().getLineNr();
        throw new BadInputException(
            isAtLineEnd == null
                ? source + ": there is nothing in it"
                : source + ":" + line + ": a line must hold a value, and not just a comment");
      }
      Node root = read(null, key, 0, 0);
      if ((isAtLineEnd == null || !isAtLineEnd.getAsBoolean()) && hasMore()) {
        throw Lines.error(source, line(), "there is more after the document's end");
      }
      return root;
    } catch (JsonProcessingException broken) {
      throw explain(broken);
    }
  }

  /** A YAML file may end with "---", which starts an empty document. */
  private boolean hasMore() throws IOException {
    JsonToken next = parser.nextToken();
    while (next == JsonToken.VALUE_NULL && parser instanceof YAMLParser) {
      next = parser.nextToken();
    }
    return next != null;
  }

  private Node read(@Nullable Node parent, @Nullable String key, int index, int depth)
      throws IOException {
    Node node = new Node(source, line(), parent, key, index);
    if (depth > DEEPEST_NESTING) {
      throw Lines.error(source, line(), "values may be nested " + DEEPEST_NESTING + " deep")
          .asTooLarge();
    }
    Consumer<Node> taker =
        depth == 0
            ? streamedLists.get(TOP)
            : depth == 1 && key != null && !key.isEmpty() ? streamedLists.get(key) : null;
    Object anchor = null;
    if (parser instanceof YAMLParser yaml) {
      if (yaml.isCurrentAlias()) {
        return resolveAlias(node, taker);
      }
      anchor = yaml.getObjectId();
    }
    long valuesBefore = values++;
    switch (parser.currentToken()) {
      case START_OBJECT -> readFields(node, depth);
      case START_ARRAY -> readElements(node, taker, anchor != null, depth);
      case VALUE_NULL -> {}
      default -> node.setText(parser.getText());
    }
    if (anchor != null) {
      anchors.put(anchor.toString(), new Anchored(node, values - valuesBefore));
    }
    return node;
  }

  private void readFields(Node object, int depth) throws IOException {
    Map<String, Node> fields = new LinkedHashMap<>(8);
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      Node field = read(object, name, 0, depth + 1);
      if (parser instanceof YAMLParser && !UTF_8.newEncoder().canEncode(name)) {
        // JSON has no such names, so it could be neither exported nor stored.
        throw object.error("one of its names has half of a surrogate pair");
      }
      if (fields.put(name, field) != null) {
        throw field.error("is given twice");
      }
    }
    Node merged = parser instanceof YAMLParser ? fields.remove(MERGE_KEY) : null;
    if (merged != null) {
      for (Node other : merged.isList() ? merged.elements() : List.of(merged)) {
        other.fields().forEach(fields::putIfAbsent);
      }
    }
    object.setFields(fields);
  }

  private void readElements(Node list, @Nullable Consumer<Node> taker, boolean anchored, int depth)
      throws IOException {
    List<Node> elements = new ArrayList<>();
    if (taker == null && !(parser instanceof YAMLParser) && depth < DEEPEST_NESTING) {
      list.setTexts(readTexts(list.line()));
      if (parser.hasToken(JsonToken.END_ARRAY)) {
        return;
      }
      elements.addAll(list.elements());
    } else {
      parser.nextToken();
    }
    for (int index = elements.size(); !parser.hasToken(JsonToken.END_ARRAY); index++) {
      Node element = read(list, null, index, depth + 1);
      if (taker != null) {
        taker.accept(element);
      }
      if (taker == null || anchored) {
        elements.add(element);
      }
      parser.nextToken();
    }
    list.setElements(elements);
  }

  /** Reads the strings that come next on this line, and stops at the token after them. */
  private List<String> readTexts(long line) throws IOException {
    texts.startList();
    while (parser.nextToken() == JsonToken.VALUE_STRING && line() == line) {
      texts.add(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
    }
    return texts.toList();
  }

  private Node resolveAlias(Node node, @Nullable Consumer<Node> taker) throws IOException {
    Anchored target = anchors.get(parser.getText());
    if (target == null) {
      throw node.error("no anchor above is named " + Spelling.quote(parser.getText()));
    }
    values += target.values();
    aliasedValues += target.values();
    if (aliasedValues > MAX_ALIASED_VALUES) {
      throw node.error("aliases may stand for 20,000,000 values in all").asTooLarge();
    }
    node.setToValueOf(target.node());
    if (taker != null && node.isList()) {
      node.elements().forEach(taker);
    }
    return node;
  }

  private long line() {
    return linesBefore + parser.currentTokenLocation().getLineNr();
  }

  private BadInputException explain(JsonProcessingException broken) {
    for (Throwable cause = broken.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException unreadable) {
        return Input.unreadable(source, unreadable);
      }
    }
    long line = parser.currentLocation().getLineNr();
    int column = parser.currentLocation().getColumnNr();
    String problem = broken.getOriginalMessage();
    if (broken.getCause() instanceof MarkedYAMLException yaml) {
      line = yaml.getProblemMark().getLine() + 1L;
      column = yaml.getProblemMark().getColumn() + 1;
      problem = yaml.getProblem();
    }
    boolean endsEarly =
        broken instanceof JsonEOFException
            || Stream.of("end-of-input", "stream end", "end of stream").anyMatch(problem::contains);
    if (problem.startsWith("Expected a field name (Scalar")) {
      problem = "not valid YAML: a field's name must be text";
    } else if (endsEarly) {
      problem = "it ends in the middle of a value; is it truncated?";
    } else if (!(broken instanceof StreamConstraintsException)) {
      problem = "not valid " + (parser instanceof YAMLParser ? "YAML" : "JSON") + ": " + problem;
    }
    // Jackson's messages go on to speak of its own classes and options.
    String cause =
        problem.replaceAll("(?s)( \\((for|start marker)[^)]*Source|: enable `|, from `).*", "");
    String place = linesBefore < 0 ? source : source + ":" + (linesBefore + line) + ":" + column;
    return new BadInputException(place + ": " + cause, broken);
  }
}
