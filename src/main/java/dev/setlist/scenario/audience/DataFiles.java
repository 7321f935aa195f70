package dev.setlist.scenario.audience;

import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.text.Input;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the data files that a scenario names. */
public final class DataFiles {

  private final List<Path> folders;
  private final boolean confined;
  private final @Nullable Input bareTable;
  private final Map<String, byte[]> copies;
  private final Map<String, Path> found = new TreeMap<>();
  private final Map<String, byte[]> uploadsRead = new TreeMap<>();
  private Map<String, byte[]> uploads = Map.of();
  private final Map<String, Map<String, String>> layouts = new TreeMap<>();
  private Input.Rules rules = Input.Rules.CURRENT;

  private DataFiles(
      List<Path> folders, boolean confined, @Nullable Input bareTable, Map<String, byte[]> copies) {
    this.copies = copies;
    this.folders = folders;
    this.confined = confined;
    this.bareTable = bareTable;
  }

  /**
   * Looks in the folders one by one; a missing file is asked for in the first.
   *
   * @param bareTable what an audience that names no file reads
   */
  public static DataFiles in(List<Path> folders, @Nullable Input bareTable) {
    return new DataFiles(List.copyOf(folders), false, bareTable, Map.of());
  }

  /** Gives this input to a section that names no file, and finds no other file. */
  public static DataFiles only(Input input) {
    return confinedTo(null, input);
  }

  /** The fields that {@link #find} reads, which name the file and its source, and then these. */
  public static List<Field> fields(boolean required, Field... own) {
    return Audiences.join(
        List.of(
            new Field(
                "file",
                required,
                Schema.TEXT,
                "A data file, under --data or beside the scenario. It may be gzipped or zipped."),
            Field.optional("entry", Schema.TEXT, "The file to read, in a zip archive of several."),
            Field.optional(
                "download", Schema.TEXT, "Where to get the file; shown when it is missing.")),
        List.of(own));
  }

  /** The same for an audience that may be several people's own histories, a file each. */
  static List<Field> historyFields(Field... own) {
    List<Field> fields = new ArrayList<>(fields(/* required= */ true, own));
    fields.set(
        0,
        Field.required(
            "file",
            Schema.anyOf(Schema.TEXT, Schema.listOf(Schema.TEXT)),
            "A data file, under --data or beside the scenario. It may be gzipped or zipped. A list"
                + " of files or a folder gives a listener for each file."));
    return fields;
  }

  /** The same for a table, followed by the fields that say how to read one. */
  static List<Field> tableFields(boolean required, Field... own) {
    return Audiences.join(fields(required, own), Table.fields());
  }

  /** Reads nothing outside this folder, and tells nothing of what is there or where it is. */
  public static DataFiles confinedTo(@Nullable Path folder, @Nullable Input bareTable) {
    return new DataFiles(folder == null ? List.of() : List.of(folder), true, bareTable, Map.of());
  }

  /** One that takes these copies, by name, in place of the files. */
  public DataFiles preferring(Map<String, byte[]> byName) {
    return new DataFiles(folders, confined, bareTable, byName);
  }

  /** A copy that looks among these uploaded files, by name, before it looks in its folders. */
  public DataFiles withUploads(Map<String, byte[]> byName) {
    DataFiles copy = new DataFiles(folders, confined, bareTable, copies);
    copy.uploads = byName;
    return copy;
  }

  /** The uploaded files that it has been asked for, by name. */
  public Map<String, byte[]> uploadsRead() {
    return uploadsRead;
  }

  /** Makes readers follow these rules, and the layouts that a stored run's files resolved to. */
  public void readAs(Input.Rules stored, Map<String, Map<String, String>> storedLayouts) {
    rules = stored;
    storedLayouts.forEach((use, layout) -> layouts.put(use, new TreeMap<>(layout)));
  }

  /** What the readers decided about each file, by the field that names it and its name. */
  public Map<String, Map<String, String>> layouts() {
    Map<String, Map<String, String>> decided = new TreeMap<>(layouts);
    decided.values().removeIf(Map::isEmpty);
    return decided;
  }

  /** Whether a playlist's entries that are no item take no time, as in runs of earlier releases. */
  public boolean skipsUnknownEntries() {
    return rules != Input.Rules.CURRENT;
  }

  /** The files that it has been asked for and has found in its folders, by name. */
  public Map<String, Path> found() {
    return found;
  }

  /** The file that this part of a scenario names, or that name with {@code .gz} after it. */
  public Input find(Node section) {
    Node name = section.get("file");
    if (!name.isList()) {
      return prepare(name.isNull() && bareTable != null ? bareTable : open(section, name), section);
    }
    Map<String, Input> parts = new TreeMap<>();
    for (Node each : name.elements()) {
      if (parts.put(each.text(), open(section, each)) != null) {
        throw each.error("is listed twice");
      }
    }
    return prepare(name.locate(() -> Input.ofParts(parts.size() + " files", parts)), section);
  }

  private Input prepare(Input input, Node section) {
    if (!input.parts().isEmpty()) {
      Map<String, Input> parts = new TreeMap<>();
      input.parts().forEach((path, part) -> parts.put(path, prepare(part, section)));
      return Input.ofParts(input.name(), parts);
    }
    String use = section.path() + " " + input.name();
    Input read = input.readBy(rules, layouts.computeIfAbsent(use, key -> new TreeMap<>()));
    return read.isFirstRelease() ? read : read.withEntry(section.get("entry"));
  }

  private Input open(Node section, Node name) {
    byte[] copy = copies.get(name.text());
    if (copy != null) {
      return Input.of(name.text(), copy);
    }
    byte[] upload = uploads.get(name.text());
    if (upload != null) {
      uploadsRead.put(name.text(), upload);
      return Input.posted(name.text(), upload);
    }
    String file = name.text();
    Path place =
        locate(name)
            .orElseThrow(() -> name.error("cannot find " + file + "\n" + advice(section, file)));
    found.put(file, place);
    return confined ? Input.of(file, place) : Input.ofFileOrFolder(place);
  }

  /** Whether the file that this part of a scenario names, if it names one, is there. */
  public boolean has(Node section) {
    Node file = section.get("file");
    return file.isNull()
        || (file.isList() ? file.elements() : List.of(file))
            .stream().allMatch(name -> locate(name).isPresent());
  }

  private Optional<Path> locate(Node name) {
    try {
      for (Path folder : folders) {
        for (String suffix : List.of("", ".gz")) {
          Path file = folder.resolve(name.text() + suffix);
          if (confined ? isUnder(folder, file) : Files.exists(file)) {
            return Optional.of(file);
          }
        }
      }
      return Optional.empty();
    } catch (InvalidPathException invalid) {
      throw name.error("is not a file name: " + invalid.getReason());
    }
  }

  /** Both by its name and with links followed. */
  private static boolean isUnder(Path folder, Path file) {
    try {
      return file.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize())
          && file.toRealPath().startsWith(folder.toRealPath())
          && Files.isRegularFile(file);
    } catch (IOException absent) {
      return false;
    }
  }

  private String advice(Node section, String name) {
    Node from = section.get("download");
    String start =
        from.isNull() ? "Put it " : "Download it from " + from.text().strip() + "\nand put it ";
    if (confined) {
      return start
          + "under the folder that the server's --data names; it reads no other. Or upload it.";
    }
    Path place = folders.get(0).resolve(name).toAbsolutePath().normalize();
    return start + "at " + place + ", or name the folder that holds your data with --data.";
  }
}
