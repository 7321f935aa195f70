package dev.setlist.scenario.format;

import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Xml;
import dev.setlist.spi.Node;
import dev.setlist.spi.PluginException;
import dev.setlist.spi.Registry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
    return path.replaceFirst(".*[/\\\\]", "")
        .replaceFirst("(?i)(?<=.)(\\.\\w+)?(\\.gz|\\.zip)?$", "");
  }

  /** The format of a file that may hold a scenario or a table. */
  public static FileFormat of(Input input) {
    // The scenario has yet to say which of an archive's files is meant.
    return input.needsEntry() ? named(DELIMITED) : choose(input, REGISTRY.all());
  }

  /** The format of a file that a scenario names as a data table. */
  public static FileFormat ofTable(Input input) {
    return choose(input, tables());
  }

  /** The names of the formats that hold rows. */
  public static List<String> tableNames() {
    return tables().stream().map(FileFormat::name).toList();
  }

  private static List<FileFormat> tables() {
    return REGISTRY.all().stream().filter(format -> !format.holdsDocument()).toList();
  }

  public static FileFormat named(String name) {
    return REGISTRY.find(name).orElseThrow();
  }

  /** Parses a document, and reports an empty one or a failure to read as bad input. */
  public static Node readDocument(
      FileFormat format, Input input, LoadListener listener, Map<String, Consumer<Node>> lists) {
    try {
      Node root = format.readDocument(input, listener, lists);
      if (root.fields().isEmpty()) {
        throw root.error("there is nothing in it");
      }
      return root;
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
    // Built-in formats also accept a file by its content, so a plug-in's own ending goes first.
    String ending = input.ending();
    Stream<FileFormat> claiming =
        formats.stream()
            .filter(format -> Registry.isPlugin(format) && format.endings().contains(ending));
    for (FileFormat format : Stream.concat(claiming, formats.stream()).toList()) {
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

  /** Refuses XML and the like, for a reader that would take its lines for what it wants. */
  public static void refuseOtherText(Input input, String wanted) {
    if (input.predatesLayouts()) {
      return;
    }
    if (input.headText().startsWith("version https://git-lfs.")) {
      throw input.error("this is Git LFS's pointer to the file; get the file with git lfs pull");
    }
    String root = Xml.rootOf(input);
    if (root.equals("html")) {
      throw input.error("this is a web page, not " + wanted + "; export it as JSON or CSV");
    }
    if (!root.isEmpty()) {
      throw input.error(
          "this is XML, not "
              + wanted
              + "; of XML, Setlist reads only XSPF playlists and Apple Music's library");
    }
  }

  public static boolean isTable(String name) {
    return name.matches("(?i).*\\.(csv|tsv|dat)(\\.gz|\\.zip)?");
  }

  /** Whether a stream of items is CSV and not JSON lines, by its name or else by its first line. */
  public static boolean isItemTable(String name, String firstLine) {
    String line = firstLine.strip();
    return isTable(name)
        || line.startsWith("sep=")
        || (!line.startsWith("{") && !line.equals("\"id\"") && ID_HEADING.matcher(line).find());
  }

  private static List<String> firstLines(Input input) {
    String head = input.headText();
    return head.substring(0, Math.min(head.length(), CHARS_TO_LOOK_AT))
        .lines()
        .filter(line -> !line.isBlank())
        .toList();
  }
}
