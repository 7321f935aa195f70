package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Documents;
import java.util.List;
import java.util.regex.Pattern;

/** A scenario in YAML. */
public final class YamlFormat extends JacksonFormat {
  public YamlFormat() {
    super(
        Documents.Syntax.YAML,
        List.of("yaml", "yml"),
        "audience: {type: tastes, size: 5, items: 20}\n");
  }

  /** A single line that looks like YAML may be a table's title, so over a quarter of them must. */
  @Override
  public boolean recognises(List<String> firstLines) {
    List<String> lines = withoutComments(firstLines);
    Pattern yamlStart = Pattern.compile("---.*|\\w+:(\\s.*)?");
    return lines.stream().filter(yamlStart.asMatchPredicate()).count() * 4 > lines.size();
  }
}
