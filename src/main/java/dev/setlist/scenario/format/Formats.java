package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a scenario from a bare table, and YAML from JSON: by the name, or else by the text. */
public final class Formats {
  private static final Pattern YAML_START = Pattern.compile("---.*|\\w+:(\\s.*)?");
  private static final Pattern ID_HEADING =
      Pattern.compile("(?i)(^|[,;|\t])[ \"]*id[ \"]*($|[,;|\t])");
  private static final int LINES_TO_LOOK_AT = 100;
  private static final int CHARS_TO_LOOK_AT = 1 << 14;

  private Formats() {}

  /** The file's name without its folder and endings. */
  public static String stem(String path) {
    return path.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)(?<=.)(\\.\\w+)?(\\.gz)?$", "");
  }

  /** How the scenario is written, or empty if the file is a table. */
  public static Optional<Documents.Syntax> syntaxOf(Input input) {
    String name = input.name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "json" -> Optional.of(Documents.Syntax.JSON);
      case "yaml", "yml" -> Optional.of(Documents.Syntax.YAML);
      default -> isTable(name) ? Optional.empty() : sniff(TextFile.of(input));
    };
  }

  public static boolean isTable(String name) {
    return name.matches("(?i).*\\.(csv|tsv|dat)(\\.gz)?");
  }

  /** Whether a stream of items is CSV and not JSON lines, by its name or else by its first line. */
  public static boolean isItemTable(String name, String firstLine) {
    String line = firstLine.strip();
    return isTable(name)
        || line.startsWith("sep=")
        || (!line.startsWith("{") && !line.equals("\"id\"") && ID_HEADING.matcher(line).find());
  }

  private static Optional<Documents.Syntax> sniff(TextFile file) {
    CharBuffer head = CharBuffer.allocate(CHARS_TO_LOOK_AT);
    try (Reader reader = file.open(LoadListener.SILENT)) {
      reader.read(head);
    } catch (IOException failure) {
      throw Input.unreadable(file.name(), failure);
    }
    List<String> lines =
        head.flip()
            .toString()
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .limit(LINES_TO_LOOK_AT)
            .toList();
    if (!lines.isEmpty() && lines.get(0).strip().startsWith("{")) {
      return Optional.of(Documents.Syntax.JSON);
    }
    // One such line may be a table's title.
    boolean yaml =
        lines.stream().filter(line -> YAML_START.matcher(line.strip()).matches()).count() * 4
            > lines.size();
    return yaml ? Optional.of(Documents.Syntax.YAML) : Optional.empty();
  }
}
