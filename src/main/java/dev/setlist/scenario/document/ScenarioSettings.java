package dev.setlist.scenario.document;

import static java.util.Objects.requireNonNull;

import dev.setlist.spi.Node;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's fields in brief, by which similar runs can be told apart.
 *
 * @param basedOn the bundled simulation that has the scenario's description, if any
 * @param values each field's value on one line, by its path
 * @param changed the paths whose values are not the scenario's own, including those that were
 *     removed
 */
public record ScenarioSettings(
    @Nullable String basedOn, Map<String, String> values, List<String> changed) {
  private static final int MAX_FIELDS = 50;
  private static final int MAX_LENGTH = 200;

  /** A run's status has some of these. The others change no result, or may be very long. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          "$schema",
          "version",
          "name",
          "description",
          "policy",
          "race",
          "clock",
          "open",
          "items",
          "demands",
          "history",
          "played",
          "lists",
          "audience.download");

  /**
   * @param posted the document as it was posted, which counts as the scenario's own unless it is
   *     based on a bundled one
   * @param changed the same with the request's changes
   */
  static ScenarioSettings of(ScenarioDocument posted, ScenarioDocument changed) {
    Optional<String> bundled = bundledLike(posted);
    Map<String, String> own = flatten(bundled.map(ScenarioDocument::bundled).orElse(posted));
    Map<String, String> values = flatten(changed);
    List<String> differences =
        Stream.concat(values.keySet().stream(), own.keySet().stream())
            .distinct()
            .filter(path -> !Objects.equals(own.get(path), values.get(path)))
            .limit(MAX_FIELDS)
            .toList();
    Map<String, String> brief = new TreeMap<>();
    Stream.concat(differences.stream(), values.keySet().stream())
        .distinct()
        .filter(values::containsKey)
        .limit(MAX_FIELDS)
        .forEach(path -> brief.put(path, shorten(requireNonNull(values.get(path)))));
    return new ScenarioSettings(bundled.orElse(null), brief, differences);
  }

  /**
   * Goes by the description, because users rename their runs, and may give their own scenario any
   * name.
   */
  private static Optional<String> bundledLike(ScenarioDocument document) {
    String description = document.root().get("description").written().strip();
    return !document.root().has("description")
        ? Optional.empty()
        : Simulations.names().stream()
            .filter(name -> Simulations.text(name).contains(description.split("\\s", 2)[0]))
            .filter(name -> ScenarioDocument.bundled(name).description().equals(description))
            .findFirst();
  }

  private static Map<String, String> flatten(ScenarioDocument document) {
    Node root = document.root();
    Map<String, String> values = new LinkedHashMap<>();
    for (String name : root.fields().keySet()) {
      Node value = root.get(name);
      if (LEFT_OUT.contains(name) || value.isNull()) {
        continue;
      }
      if (value.isObject()) {
        value.fields().keySet().stream()
            .filter(value::has)
            .forEach(field -> values.put(shorten(name + "." + field), oneLine(value.get(field))));
      } else if (name.equals("constraints") && value.isList()) {
        values.putAll(rulesByType(value));
      } else {
        values.put(name, oneLine(value));
      }
    }
    values.keySet().removeAll(LEFT_OUT);
    values.putAll(lists(document));
    // A run that repeats one from a posted table has to name that table, which is no change.
    values.remove("audience.file", PostedScenario.TABLE_FILE);
    return values;
  }

  /** The first items go by their ids, and the lists that may be very long by their lengths. */
  private static Map<String, String> lists(ScenarioDocument document) {
    Map<String, String> values = new LinkedHashMap<>();
    ListedItems items = document.contents().items();
    for (Node item : items.first()) {
      String id = (item.isObject() ? item.get("id") : item).written();
      values.put(shorten("items." + id), item.isObject() ? oneLine(item) : "{id: " + id + "}");
    }
    if (items.size() > items.first().size()) {
      values.put("items", items.size() + " listed");
    }
    if (document.contents().demands().size() > 0) {
      values.put("demands", document.contents().demands().size() + " listed");
    }
    Node history = document.root().get("history");
    if (history.isList()) {
      values.put("history", history.elements().size() + " listed");
    }
    return values;
  }

  /** A rule goes by its type, so that removing one does not make the later ones look changed. */
  private static Map<String, String> rulesByType(Node rules) {
    Map<String, String> byType = new LinkedHashMap<>();
    for (Node rule : rules.elements()) {
      String path = shorten("constraints." + (rule.isObject() ? rule.get("type") : rule).written());
      byType.merge(path, oneLine(rule), (earlier, later) -> earlier + ", " + later);
    }
    return byType;
  }

  /** The same value gives the same text, in whatever order its fields were written. */
  private static String oneLine(Node node) {
    if (node.isList()) {
      return node.list(ScenarioSettings::oneLine).toString();
    }
    if (!node.isObject()) {
      return node.written();
    }
    return node.fields().keySet().stream()
        .sorted(
            Comparator.comparing((String name) -> !name.equals("type"))
                .thenComparing(Comparator.naturalOrder()))
        .map(name -> name + ": " + oneLine(node.get(name)))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  /** The hash keeps two long values apart if they differ only after the cut. */
  private static String shorten(String text) {
    return text.length() <= MAX_LENGTH
        ? text
        : text.substring(0, text.offsetByCodePoints(MAX_LENGTH, -1))
            + "… #"
            + Integer.toHexString(text.hashCode());
  }
}
