package dev.setlist.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.scenario.inspect.Inspection;
import dev.setlist.scenario.inspect.Inspector;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import java.util.List;

/** Inspects files that a test holds in memory. */
final class Inspections {
  private Inspections() {}

  static Inspection of(String text, String... settings) {
    return of(text.getBytes(UTF_8), settings);
  }

  static Inspection of(byte[] bytes, String... settings) {
    return Inspector.inspect(
        Input.posted("export", bytes),
        "export",
        List.of(settings),
        (document, listener) -> document.resolve(null, listener),
        LoadListener.SILENT);
  }

  /** One field of each of the first rows. */
  static List<String> first(Inspection found, String field) {
    return found.firstRows().stream().map(row -> row.get(field)).toList();
  }
}
