package dev.setlist.scenario.format;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds the format of a file: by its name, or else by its first lines. */
public final class Formats {
  public static final Registry<FileFormat> REGISTRY = new Registry<>(FileFormat.class, "format");

  /** The format of files that no other format accepts or recognises. */
  public static final String DELIMITED = "delimited";

  private static final Pattern ID_HEADING =
      Pattern.compile("(?i)(^|[,;|\t])[ \"]*id[ \"]*($|[,;|\t])");

  private static final int CHARS_TO_LOOK_AT = 1 << 14;

  private Formats() {}

  /** The file's name without its folder and endings. */
  public static String stem(String path) {
    return path.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)(?<=.)(\\.\\w+)?(\\.gz)?$", "");
  }

  /** The format of a file that may hold a scenario or a table. */
  public static FileFormat of(Input input) {
    return choose(input, REGISTRY.all());
  }

  /** The format of a file that a scenario names as a data table. */
  public static FileFormat ofTable(Input input) {
    return choose(
        input, REGISTRY.all().stream().filter(format -> !format.holdsDocument()).toList());
  }

  public static FileFormat named(String name) {
    return REGISTRY.find(name).orElseThrow();
  }

  /** Parses a document, and reports a failure to read the file as bad input. */
  public static Node readDocument(
      FileFormat format, Input input, LoadListener listener, Map<String, Consumer<Node>> lists) {
    try {
      return format.readDocument(input, listener, lists);
    } catch (IOException | PluginException failure) {
      throw explain(input, failure);
    }
  }

  /** Reads rows, and reports a failure to read the file as bad input. */
  public static void readRows(
      FileFormat format, Input input, Node options, LoadListener listener, RowSink sink) {
    try {
      format.readRows(input, options, listener, sink);
    } catch (IOException | PluginException failure) {
      throw explain(input, failure);
    }
  }

  /** A plug-in's IOException arrives wrapped, but the fault is the file's, as in damaged gzip. */
  private static RuntimeException explain(Input input, Exception failure) {
    Throwable cause = failure instanceof PluginException ? failure.getCause() : failure;
    return cause instanceof IOException unreadable
        ? Input.unreadable(input.name(), unreadable)
        : (PluginException) failure;
  }

  private static FileFormat choose(Input input, List<FileFormat> formats) {
    for (FileFormat format : formats) {
      if (format.accepts(input)) {
        return format;
      }
    }
    List<String> lines = firstLines(input);
    return formats.stream()
        .filter(format -> format.recognises(lines))
        .findFirst()
        .orElseGet(() -> named(DELIMITED));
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

  private static List<String> firstLines(Input input) {
    CharBuffer head = CharBuffer.allocate(CHARS_TO_LOOK_AT);
    try (InputStream bytes = input.open(LoadListener.SILENT);
        Reader reader = StreamedText.open(input.name(), bytes, StandardCharsets.UTF_8)) {
      reader.read(head);
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    } catch (BadInputException notText) {
      // The scenario may state an encoding. If it does not, the table reader reports this fault.
      return List.of();
    }
    return head.flip().toString().lines().filter(line -> !line.isBlank()).toList();
  }
}
