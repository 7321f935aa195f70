package dev.setlist.scenario.inspect;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.setlist.spi.Node;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A short scenario, as fields in order, each with an optional comment. */
final class Proposal {
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null)$)[\\p{L}\\p{N}/_][\\p{L}\\p{N}/_.-]*");
  private static final int COMMENT_COLUMN = 30;

  private record Line(String setting, String yaml, String comment) {}

  private final Map<String, Line> lines = new LinkedHashMap<>();

  /** Sets a field, such as {@code audience.type}, to a text. */
  Proposal put(String path, String text, String comment) {
    String yaml = PLAIN.matcher(text).matches() ? text : TextNode.valueOf(text).toString();
    lines.put(path, new Line(text, yaml, comment));
    return this;
  }

  Proposal put(String path, String text) {
    return put(path, text, "");
  }

  /** Sets a field to YAML in braces or brackets. */
  Proposal putYaml(String path, String yaml, String comment) {
    lines.put(path, new Line(yaml, yaml, comment));
    return this;
  }

  /** Repeats the fields that the user gave for one section, in the section at this path. */
  Proposal putAll(String path, Node section) {
    for (String name : section.or(Map.<String, Node>of(), Node::fields).keySet()) {
      Node value = section.get(name);
      if (value.isObject() || value.isList()) {
        putYaml(path + "." + name, value.written(), "");
      } else if (!name.equals("type")) {
        put(path + "." + name, value.text());
      }
    }
    return this;
  }

  List<String> settings() {
    return lines.entrySet().stream()
        .filter(line -> !line.getKey().equals("audience.file"))
        .map(line -> line.getKey() + "=" + line.getValue().setting())
        .toList();
  }

  String yaml() {
    Map<String, String> sections = new LinkedHashMap<>();
    lines.forEach(
        (path, line) -> {
          String[] names = path.split("\\.", 2);
          String text = (names.length == 1 ? path : "  " + names[1]) + ": " + line.yaml();
          if (!line.comment().isEmpty()) {
            text += " ".repeat(Math.max(2, COMMENT_COLUMN - text.length())) + "# " + line.comment();
          }
          sections.putIfAbsent(names[0], names.length == 1 ? "" : names[0] + ":\n");
          sections.merge(names[0], text + "\n", String::concat);
        });
    return String.join("", sections.values());
  }
}
