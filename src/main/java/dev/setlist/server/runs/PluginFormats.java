package dev.setlist.server.runs;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.document.PostedScenario;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Node;
import dev.setlist.spi.Registry;
import dev.setlist.store.RunInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Records which plug-in read each data file of a run. A scenario does not name its files' formats,
 * so without this record a run would resume with a file that another format has read differently.
 */
final class PluginFormats {
  private PluginFormats() {}

  /** The plug-in that reads each file that one reads, by file name. */
  static Map<String, String> of(RunInput input, DataFiles read) {
    if (input.reading() == RunInput.FIRST_READING
        || Formats.REGISTRY.all().stream().noneMatch(Registry::isPlugin)) {
      return Map.of();
    }
    List<Input> files = new ArrayList<>();
    read.found().forEach((name, file) -> files.add(Input.of(name, file)));
    read.uploadsRead().forEach((name, bytes) -> files.add(Input.posted(name, bytes)));
    input.dataFiles().forEach((name, copy) -> files.add(Input.of(name, copy)));
    if (input.form() == PostedScenario.Form.TABLE) {
      files.add(Input.posted("table", input.scenario()));
    }
    Map<String, String> formats = new TreeMap<>();
    for (Input file : files) {
      // An archive of several files has no one format.
      FileFormat format =
          file.needsEntry() ? Formats.named(Formats.DELIMITED) : Formats.ofTable(file);
      if (Registry.isPlugin(format)) {
        formats.put(file.name(), format.name());
      }
    }
    return formats;
  }

  static void requireLoaded(Map<String, String> stored) {
    stored.forEach((file, format) -> Formats.REGISTRY.named(Node.valueAt(file, format)));
  }

  static void requireSame(Map<String, String> stored, Map<String, String> current) {
    Set<String> files = new TreeSet<>(stored.keySet());
    files.addAll(current.keySet());
    for (String file : files) {
      if (!Objects.equals(stored.get(file), current.get(file))) {
        throw new BadInputException(
            "its data file %s was read by %s, and would now be read by %s"
                .formatted(file, describe(stored.get(file)), describe(current.get(file))));
      }
    }
  }

  private static String describe(@Nullable String format) {
    return format == null ? "a built-in format" : "the plug-in " + Spelling.quote(format);
  }
}
