package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Documents;
import java.util.List;

/** A scenario in JSON. */
public final class JsonFormat extends JacksonFormat {
  public JsonFormat() {
    super(
        Documents.Syntax.JSON,
        List.of("json"),
        "{\"audience\": {\"type\": \"tastes\", \"size\": 5, \"items\": 20}}");
  }

  @Override
  public boolean recognises(List<String> firstLines) {
    List<String> lines = withoutComments(firstLines);
    return !lines.isEmpty() && lines.get(0).startsWith("{");
  }
}
