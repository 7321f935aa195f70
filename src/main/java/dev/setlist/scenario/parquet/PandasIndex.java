package dev.setlist.scenario.parquet;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The index of the data frame that a file was written from.
 *
 * @param columns the names of the columns that hold it
 * @param range an index of evenly spaced numbers that has a name; no column holds it
 */
record PandasIndex(Set<String> columns, @Nullable Range range) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int MAX_CHARS = 1 << 16;

  record Range(String name, long start, long step) {}

  /** Reads the footer's entry "pandas", which is empty if pandas did not write the file. */
  static PandasIndex of(String json, long rows) throws IOException {
    Set<String> columns = new HashSet<>();
    Range range = null;
    for (JsonNode level : levels(json)) {
      long start = level.path("start").asLong();
      long step = level.path("step").asLong();
      if (level.isTextual()) {
        columns.add(level.asText());
      } else if (level.path("name").isTextual()
          // A tool that drops rows may copy this entry, which then describes other rows.
          && Math.ceil((level.path("stop").asLong() - start) / (double) step) == (double) rows) {
        range = new Range(level.path("name").asText(), start, step);
      }
    }
    return new PandasIndex(columns, range);
  }

  /** The entry also describes every column, and that part is not kept. */
  private static JsonNode levels(String json) throws IOException {
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        boolean wanted = parser.currentName().equals("index_columns");
        parser.nextToken();
        int start = (int) parser.currentTokenLocation().getCharOffset();
        if (wanted) {
          return JSON.readTree(json.substring(start, Math.min(json.length(), start + MAX_CHARS)));
        }
        parser.skipChildren();
      }
      return JSON.createArrayNode();
    }
  }

  /** In CSV, an index with no name has an empty heading. */
  static String heading(String column) {
    return column.matches("__index_level_\\d+__") ? "" : column;
  }
}
