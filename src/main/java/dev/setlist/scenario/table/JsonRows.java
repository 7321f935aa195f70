package dev.setlist.scenario.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Streams the rows of a JSON file. Nested objects become cells with names such as user.id. */
record JsonRows(String name, JsonParser parser, Receiver receiver) {
  private static final int MAX_CELL_CHARS = 1 << 20;
  private static final int MAX_CELLS = 1_000_000;

  static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(32)
                  .maxStringLength(MAX_CELL_CHARS)
                  .build())
          .build();

  /** The keys under which an export may hold its array of rows. */
  private static final Set<String> WRAPPERS =
      Set.of("data", "rows", "records", "results", "events", "plays", "ratings", "interactions");

  /** Takes rows until it returns false. */
  interface Receiver {
    /**
     * Takes one row.
     *
     * @param named true for an object, and false for an array, whose keys are its positions
     */
    boolean row(long line, boolean named, Map<String, String> cells);
  }

  static void read(TextFile file, LoadListener listener, Receiver receiver) throws IOException {
    boolean wrapped = isWrapped(file.input());
    try (Reader text = file.open(listener);
        JsonParser parser = JSON.createParser(text)) {
      JsonRows rows = new JsonRows(file.name(), parser, receiver);
      try {
        if (wrapped) {
          rows.readWrapped();
        } else {
          rows.readValues();
        }
      } catch (JsonProcessingException broken) {
        boolean endsEarly =
            broken instanceof JsonEOFException
                || broken.getOriginalMessage().contains("end-of-input");
        String problem =
            broken.getOriginalMessage().replaceAll("(?s)( \\(for |: enable `|, from `).*", "");
        throw rows.error(
            endsEarly
                ? "it ends in the middle of a value; is it truncated?"
                : "not valid JSON: " + problem);
      }
    }
  }

  /** Whether the file is one object that holds the rows. A row may have such a key too. */
  private static boolean isWrapped(Input input) {
    String head = input.headText();
    if (input.ending().matches("jsonl|ndjson")
        || head.strip().matches("(?s)\\{[^\\n\\r]*\\}\\s*[\\n\\r]\\{.*")) {
      return false;
    }
    try (JsonParser parser = JSON.createParser(head)) {
      return parser.nextToken() == JsonToken.START_OBJECT && findRows(parser);
    } catch (IOException notWrapped) {
      return false;
    }
  }

  private static boolean findRows(JsonParser parser) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      if (entersRows(parser)) {
        return true;
      }
    }
    return false;
  }

  /**
   * From a key, moves to the first row if its value is an array of rows, or else past the value.
   */
  static boolean entersRows(JsonParser parser) throws IOException {
    boolean isWrapper = WRAPPERS.contains(parser.currentName());
    if (parser.nextToken() != JsonToken.START_ARRAY || !isWrapper) {
      parser.skipChildren();
      return false;
    }
    if (parser.nextToken() == JsonToken.START_OBJECT) {
      return true;
    }
    skipRestOfArray(parser);
    return false;
  }

  static void skipRestOfArray(JsonParser parser) throws IOException {
    while (parser.currentToken() != JsonToken.END_ARRAY) {
      parser.skipChildren().nextToken();
    }
  }

  private void readWrapped() throws IOException {
    parser.nextToken();
    if (findRows(parser) && readElements() && (findRows(parser) || parser.nextToken() != null)) {
      throw error("the file holds more than one array of rows");
    }
  }

  private void readValues() throws IOException {
    boolean more = true;
    while (more && parser.nextToken() != null) {
      if (parser.currentToken() != JsonToken.START_ARRAY) {
        more = readRow();
      } else if (parser.nextToken().isStructStart()) {
        more = readElements();
      } else {
        more = readArrayRow();
      }
    }
  }

  /** Reads rows from the current element to the end of its array. */
  private boolean readElements() throws IOException {
    for (; parser.currentToken() != JsonToken.END_ARRAY; parser.nextToken()) {
      if (!readRow()) {
        return false;
      }
    }
    return true;
  }

  private boolean readRow() throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      parser.nextToken();
      return readArrayRow();
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw error("a row must be an object or an array, not " + Spelling.quote(parser.getText()));
    }
    long line = parser.currentTokenLocation().getLineNr();
    Map<String, String> cells = new LinkedHashMap<>();
    readValue("", cells);
    return receiver.row(line, true, cells);
  }

  private boolean readArrayRow() throws IOException {
    long line = parser.currentTokenLocation().getLineNr();
    Map<String, String> cells = new LinkedHashMap<>();
    for (; parser.currentToken() != JsonToken.END_ARRAY; parser.nextToken()) {
      put(cells, Integer.toString(cells.size()), cell());
    }
    return receiver.row(line, false, cells);
  }

  private void readValue(String key, Map<String, String> cells) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      put(cells, key, cell());
      return;
    }
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String inner = key.isEmpty() ? parser.currentName() : key + "." + parser.currentName();
      parser.nextToken();
      readValue(inner, cells);
    }
  }

  private void put(Map<String, String> cells, String key, String cell) {
    if (cells.put(key, cell) != null) {
      throw error(Spelling.quote(key) + " is given twice");
    }
    if (cells.size() > MAX_CELLS) {
      throw error("a row may have 1,000,000 values").asTooLarge();
    }
  }

  /** A list of plain values is written in brackets. Anything nested deeper is no cell. */
  private String cell() throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      boolean plain =
          parser.currentToken().isScalarValue() && parser.currentToken() != JsonToken.VALUE_NULL;
      String text = plain ? Lines.trim(parser.getText()) : "";
      parser.skipChildren();
      return text;
    }
    StringJoiner list = new StringJoiner(",", "[", "]");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      String element = cell();
      if (!element.isEmpty()) {
        list.add('"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
      }
      if (list.length() > MAX_CELL_CHARS) {
        throw error("a list may have 1,048,576 characters").asTooLarge();
      }
    }
    return list.toString();
  }

  private BadInputException error(String cause) {
    return Lines.error(name, parser.currentLocation().getLineNr(), cause);
  }
}
