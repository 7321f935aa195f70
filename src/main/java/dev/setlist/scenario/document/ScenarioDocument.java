package dev.setlist.scenario.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.audience.Audiences;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.Documents;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.track.TrackFile;
import dev.setlist.spi.Node;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario as it was written: parsed, but with no data read and nothing drawn. Immutable, so one
 * can be resolved for many seeds and settings.
 */
public final class ScenarioDocument {
  /**
   * What a file holds beside its settings.
   *
   * @param table the file itself, if it is a bare table
   */
  record Contents(
      String name,
      @Nullable Path folder,
      ListedItems items,
      ListWithLines<Demand> demands,
      @Nullable Input table) {}

  /** The fields that may be a file's name alone. */
  private static final List<String> TRACK_FILES = List.of("catalog", "playlist");

  private final Node root;
  private final Contents contents;

  private final @Nullable Function<Scenario, Iterable<Item>> feed;

  private ScenarioDocument(
      Node root, Contents contents, @Nullable Function<Scenario, Iterable<Item>> feed) {
    this.feed = feed;
    this.root = root;
    this.contents = contents;
  }

  /** Opens a YAML or JSON file, a bare table of user, item and count, or a bundled simulation. */
  public static ScenarioDocument open(String fileOrName) {
    return open(fileOrName, LoadListener.SILENT);
  }

  public static ScenarioDocument open(String fileOrName, LoadListener listener) {
    Path path = pathOf(fileOrName);
    if (Simulations.names().contains(fileOrName) && !Files.isRegularFile(path)) {
      return bundled(fileOrName);
    }
    JobDocument.requireExists(fileOrName, "simulation", Simulations.names());
    return open(Input.ofFileOrFolder(path), folderOf(path), listener);
  }

  /** Opens a scenario or a bare table, whose data files are looked for in this folder. */
  public static ScenarioDocument open(Input input, Path folder, LoadListener listener) {
    FileFormat format = Formats.of(input);
    return format.holdsDocument() ? parse(input, format, folder, listener) : ofTable(input, folder);
  }

  /** Refuses a name that no file can have. */
  public static Path pathOf(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException invalid) {
      throw new BadInputException(
          Spelling.quote(name) + " is not a file name: " + invalid.getReason(), invalid);
    }
  }

  public static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.getParent(), Path.of(""));
  }

  /** One in the short form that stands in another document. */
  static ScenarioDocument inline(Node root, String name, Path folder) {
    if (!root.has("audience")) {
      throw root.error("needs an audience; one that lists its demands goes in a file of its own");
    }
    Contents contents = contents(Input.of(name, new byte[0]), folder, false);
    root.get("items").or(List.<Node>of(), Node::elements).forEach(contents.items()::add);
    return new ScenarioDocument(root, contents, null);
  }

  public static ScenarioDocument bundled(String name) {
    return ofYaml(name + ".yaml", Simulations.text(name));
  }

  static ScenarioDocument ofYaml(String file, String text) {
    return parse(
        Input.of(file, text.getBytes(UTF_8)), Formats.named("yaml"), null, LoadListener.SILENT);
  }

  static ScenarioDocument parse(
      Input input, FileFormat format, @Nullable Path folder, LoadListener listener) {
    Contents contents = contents(input, folder, false);
    Map<String, Consumer<Node>> lists =
        Map.of("items", contents.items()::add, "demands", contents.demands()::add);
    Node root = Formats.readDocument(format, input, listener, lists);

    return new ScenarioDocument(root, contents, null);
  }

  static ScenarioDocument ofTable(Input input, @Nullable Path folder) {
    Node type = Documents.setting(input.name(), "audience.type", "table");
    Node root = Node.objectAt(input.name(), 0).with(List.of("audience", "type"), type);
    return new ScenarioDocument(root, contents(input, folder, true), null);
  }

  private static Contents contents(Input input, @Nullable Path folder, boolean isTable) {
    ExplicitReader reader = ExplicitReader.forDocument();
    return new Contents(
        Formats.stem(input.name()),
        folder,
        new ListedItems(input.name(), reader),
        new ListWithLines<>(input.name(), "demands", Limits.DEMANDS, reader::demand),
        isTable ? input : null);
  }

  /**
   * A copy with one field changed.
   *
   * @param path such as {@code seed} or {@code audience.budget.max}
   * @param value its text, or YAML in braces or brackets
   */
  public ScenarioDocument with(String path, String value) {
    return with("the command line", path, value);
  }

  ScenarioDocument with(String source, String path, String value) {
    return with(path, Documents.setting(source, path, value));
  }

  /** The same with a value from another document, which faults are then blamed on. */
  public ScenarioDocument with(String path, Node setting) {
    List<String> names = List.of(path.split("\\.", -1));
    if (names.contains("") || names.size() > 8) {
      throw setting.error("is not a field's path, such as audience.size");
    }
    if (names.get(0).equals("demands") || (names.get(0).equals("items") && setting.isList())) {
      throw setting.error("listed items and demands can be changed in the file only");
    }
    String section = names.get(0);
    Node base =
        names.size() > 1 && TRACK_FILES.contains(section)
            ? root.with(List.of(section), TrackFile.asObject(root.get(section)))
            : root;
    return new ScenarioDocument(base.with(names, setting), contents, feed);
  }

  /** A copy whose items are followed by these. */
  public ScenarioDocument followedBy(Function<Scenario, Iterable<Item>> more) {
    return new ScenarioDocument(root, contents, more);
  }

  public String description() {
    return root.get("description").textOr("").strip();
  }

  /** Whether its audience's tastes are made up, and not read from a file or listed. */
  public boolean generatesTastes() {
    return root.has("audience") && !root.get("audience").has("file") && contents.table() == null;
  }

  /** The file itself, if it is a bare table. */
  public Optional<Input> bareTable() {
    return Optional.ofNullable(contents.table());
  }

  /** Whether it names a data file. */
  public boolean needsData() {
    return dataSections().anyMatch(section -> section.has("file"));
  }

  /** Reads the data that it names, from this folder first if one is given, and checks it all. */
  public Scenario resolve(@Nullable Path dataFolder, LoadListener listener) {
    List<Path> folders =
        Stream.of(dataFolder, contents.folder(), dataFolder == null ? Path.of("data") : null)
            .filter(Objects::nonNull)
            .toList();
    return new Resolver(root, contents, listener)
        .resolve(DataFiles.in(folders, contents.table()), feed);
  }

  public boolean hasClock() {
    return root.has("stepSeconds") || Audiences.stepSeconds(root).isPresent();
  }

  public Model model() {
    return Resolver.model(root);
  }

  /** Whether the data files that it names are all under this folder. */
  public boolean findsDataUnder(@Nullable Path folder) {
    DataFiles files = DataFiles.confinedTo(folder, null);
    return dataSections().allMatch(files::has);
  }

  private Stream<Node> dataSections() {
    return Stream.concat(
            Stream.of("audience", "details").map(root::get),
            TRACK_FILES.stream().map(root::get).map(TrackFile::asObject))
        .filter(Node::isObject);
  }

  Node root() {
    return root;
  }

  Contents contents() {
    return contents;
  }
}
