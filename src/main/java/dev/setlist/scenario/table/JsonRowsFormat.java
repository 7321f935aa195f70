package dev.setlist.scenario.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** Rows in JSON: one value a line, or an array of them. A row is an object or an array. */
public final class JsonRowsFormat extends AbstractExtension implements FileFormat {
  private static final int ROWS_SEARCHED_FOR_KEYS = 10_000;
  private static final int MAX_KEYS = 16_384;
  private static final Set<String> SCENARIO_KEYS =
      Set.of("audience", "demands", "constraints", "policy");

  public JsonRowsFormat() {
    super(
        "json-rows",
        "JSON lines, or a JSON array of rows",
        "{\"user\": \"ann\", \"item\": \"a\"}\n{\"user\": \"bo\", \"item\": \"b\"}\n");
  }

  @Override
  public List<String> endings() {
    return List.of("jsonl", "ndjson");
  }

  /** A scenario is JSON too, but is a single object. */
  @Override
  public boolean accepts(Input input) {
    if (FileFormat.super.accepts(input)) {
      return true;
    }
    try (JsonParser parser = JsonRows.JSON.createParser(input.headText())) {
      JsonToken first = parser.nextToken();
      if (first == JsonToken.START_OBJECT) {
        while (parser.nextToken() == JsonToken.FIELD_NAME
            && !SCENARIO_KEYS.contains(parser.currentName())) {
          if (JsonRows.entersRows(parser)) {
            return true;
          }
        }
        return parser.currentToken() == JsonToken.END_OBJECT
            && parser.nextToken() == first
            && parser.nextToken() == JsonToken.FIELD_NAME;
      }
      if (first != JsonToken.START_ARRAY) {
        return false;
      }
      JsonToken second = parser.nextToken();
      if (second.isStructStart()) {
        return second == JsonToken.START_OBJECT || !parser.nextToken().isStructStart();
      }
      JsonRows.skipRestOfArray(parser);
      return parser.nextToken() == first;
    } catch (IOException notRows) {
      return false;
    }
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    TextFile file = Table.decode(input, options.get("encoding"));
    Set<String> keys = new LinkedHashSet<>();
    int[] searched = {0};
    JsonRows.read(
        file,
        LoadListener.SILENT,
        (line, named, cells) -> {
          if (named) {
            keys.addAll(cells.keySet());
            Limits.check(
                file.name() + ":" + line + ": the number of keys", keys.size(), 0, MAX_KEYS);
          }
          return named && ++searched[0] < ROWS_SEARCHED_FOR_KEYS;
        });
    if (!keys.isEmpty()) {
      sink.header(List.copyOf(keys));
    }
    NavigableSet<String> lateKeys = new TreeSet<>();
    JsonRows.read(
        file,
        listener,
        (line, named, cells) -> {
          if (named == keys.isEmpty() && !cells.isEmpty()) {
            throw Lines.error(file.name(), line, "the rows must be all objects or all arrays");
          }
          if (named && lateKeys.isEmpty() && !keys.containsAll(cells.keySet())) {
            cells.keySet().stream().filter(key -> !keys.contains(key)).forEach(lateKeys::add);
          }
          List<String> row = new ArrayList<>(cells.size());
          (named ? keys : cells.keySet()).forEach(key -> row.add(cells.getOrDefault(key, "")));
          return sink.row(new Row(line, row));
        });
    file.doubt("set " + options.get("encoding").path()).ifPresent(listener::note);
    if (!lateKeys.isEmpty()) {
      listener.note(
          "%s: keys that the first 10,000 rows lack, such as %s, were ignored"
              .formatted(file.name(), Spelling.quote(lateKeys.first())));
    }
  }
}
