package dev.setlist.scenario.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Scenario;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.audience.DataFiles;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A document that names scenarios and says what to do with them: a load plan or an experiment. It
 * knows where its files may be looked for.
 *
 * @param mostDemands for one that was posted to a server, the most that its scenarios may have
 */
public record JobDocument(
    String name, Node root, Path folder, int mostDemands, Map<String, byte[]> uploads) {

  private static final int NO_LIMIT = 0;

  /** The texts of these files in a folder of the bundled simulations, by name. */
  public static Map<String, String> bundled(String folder, List<String> names) {
    Map<String, String> texts = new LinkedHashMap<>();
    names.forEach(name -> texts.put(name, Simulations.resource(folder + "/" + name + ".yaml")));
    return texts;
  }

  /** A bundled scenario that is not listed. */
  public static ScenarioDocument usual(String file) {
    return ScenarioDocument.ofYaml(file, Simulations.resource(file));
  }

  public static JobDocument blank(String name) {
    return new JobDocument(
        name, Node.objectAt("the command line", 0), Path.of(""), NO_LIMIT, Map.of());
  }

  /**
   * Opens a YAML or JSON file, or a bundled one by its name.
   *
   * @param noun what such a document is called
   */
  public static JobDocument open(
      String fileOrName, String noun, Map<String, String> bundled, LoadListener listener) {
    Path path = ScenarioDocument.pathOf(fileOrName);
    String text = bundled.get(fileOrName);
    if (text != null && !Files.isRegularFile(path)) {
      Input input = Input.of(fileOrName + ".yaml", text.getBytes(UTF_8));
      return parse(input, Path.of(""), NO_LIMIT, LoadListener.SILENT);
    }
    requireExists(fileOrName, noun, bundled.keySet());
    return parse(Input.of(path), ScenarioDocument.folderOf(path), NO_LIMIT, listener);
  }

  /** Refuses a bare word that is neither a file nor one of these names. */
  public static void requireExists(String fileOrName, String noun, Collection<String> names) {
    if (fileOrName.matches("[\\w-]*")
        && !names.contains(fileOrName)
        && !Files.exists(Path.of(fileOrName))) {
      throw new BadInputException("no such file, and " + Spelling.unknown(noun, fileOrName, names));
    }
  }

  /** What was opened as a scenario, if it turns out to have an experiment's fields. */
  public static Optional<JobDocument> within(ScenarioDocument file) {
    Path folder = Objects.requireNonNullElse(file.contents().folder(), Path.of(""));
    return Stream.of("scenario", "policies", "vary", "seeds").anyMatch(file.root()::has)
        ? Optional.of(
            new JobDocument(file.contents().name(), file.root(), folder, NO_LIMIT, Map.of()))
        : Optional.empty();
  }

  /** One from someone who may read only the data folder, and not take all of the memory. */
  public static JobDocument posted(String noun, byte[] yaml, int mostDemands) {
    return parse(Input.plain(noun, yaml), Path.of(""), mostDemands, LoadListener.SILENT);
  }

  private static JobDocument parse(
      Input input, Path folder, int mostDemands, LoadListener listener) {
    FileFormat found = mostDemands == NO_LIMIT ? Formats.of(input) : null;
    FileFormat format = found != null && found.holdsDocument() ? found : Formats.named("yaml");
    Node root = Formats.readDocument(format, input, listener, Map.of());

    return new JobDocument(Formats.stem(input.name()), root, folder, mostDemands, Map.of());
  }

  /** The text of a posted document, in the encoding that {@link #posted} reads it in. */
  public static String textOf(byte[] yaml) {
    StringWriter text = new StringWriter();
    try (Reader reader = TextFile.of(Input.plain("body", yaml)).open(LoadListener.SILENT)) {
      reader.transferTo(text);
    } catch (IOException failure) {
      throw Input.unreadable("body", failure);
    }
    return text.toString();
  }

  /** The document, if it is of a known version and has no fields but these. */
  public Node checked(List<String> fields) {
    Resolver.requireVersion(root);
    return root.only(fields);
  }

  /**
   * A copy in which an option of the command line has set a field.
   *
   * @param value a text, a list of them, or a node
   */
  public JobDocument with(String option, List<String> path, Object value) {
    Node setting = value instanceof Node read ? read : Node.valueAt(option, value);
    return new JobDocument(name, root.with(path, setting), folder, mostDemands, uploads);
  }

  /** A copy of a posted document that may also read these files, by name. */
  public JobDocument withUploads(Map<String, byte[]> files) {
    return new JobDocument(name, root, folder, mostDemands, files);
  }

  /** Where the data files that it names are looked for. */
  public DataFiles files(@Nullable Path dataFolder) {
    return isPosted()
        ? DataFiles.confinedTo(dataFolder, null).withUploads(uploads)
        : DataFiles.in(
            Stream.concat(Stream.ofNullable(dataFolder), Stream.of(folder)).toList(), null);
  }

  /** The scenario that a field names, as a bundled one or a file, or holds in the short form. */
  public ScenarioDocument scenario(Node field, LoadListener listener) {
    if (field.isObject()) {
      return ScenarioDocument.inline(field, name, folder);
    }
    String text = field.text();
    if (isPosted()) {
      return field.locate(() -> ScenarioDocument.bundled(text));
    }
    Path beside = field.locate(() -> folder.resolve(ScenarioDocument.pathOf(text)));
    String file = Files.isRegularFile(beside) ? beside.toString() : text;
    return field.locate(() -> ScenarioDocument.open(file, listener));
  }

  /** The scenarios that it names: an experiment's, or those of a plan's feeds. */
  public List<ScenarioDocument> scenarios() {
    return Stream.of(root, root.get("demands"), root.get("items"))
        .filter(part -> part.has("scenario"))
        .map(part -> scenario(part.get("scenario"), LoadListener.SILENT))
        .toList();
  }

  /** Reads a scenario's data, within this document's rights. */
  public Scenario resolve(ScenarioDocument file, @Nullable Path dataFolder, LoadListener listener) {
    return isPosted()
        ? new PostedScenario(file).resolveWith(files(dataFolder), mostDemands, listener).get(0)
        : file.resolve(dataFolder, listener);
  }

  public boolean isPosted() {
    return mostDemands != NO_LIMIT;
  }
}
