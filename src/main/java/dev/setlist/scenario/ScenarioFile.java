package dev.setlist.scenario;

import dev.setlist.model.Model;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.document.ScenarioDocument;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A parsed scenario file, before its data is read or anything is drawn. It is immutable, so one
 * file can be resolved for many seeds and settings.
 *
 * <pre>{@code
 * Scenario scenario = ScenarioFile.open("radio").with("seed", "7").resolve();
 * }</pre>
 */
public final class ScenarioFile {
  private final ScenarioDocument document;

  private ScenarioFile(ScenarioDocument document) {
    this.document = document;
  }

  /** Opens a YAML or JSON file, a bare table of user, item and count, or a bundled simulation. */
  public static ScenarioFile open(String fileOrName) {
    return open(fileOrName, LoadListener.SILENT);
  }

  public static ScenarioFile open(String fileOrName, LoadListener listener) {
    return new ScenarioFile(ScenarioDocument.open(fileOrName, listener));
  }

  /** Reads a scenario or a bare table from a stream, to its end. Messages call it by this name. */
  public static ScenarioFile read(String name, InputStream stream, LoadListener listener) {
    return new ScenarioFile(ScenarioDocument.open(Input.of(name, stream), Path.of(""), listener));
  }

  public static ScenarioFile bundled(String name) {
    return new ScenarioFile(ScenarioDocument.bundled(name));
  }

  /**
   * Returns a copy with one field changed.
   *
   * @param path such as {@code seed} or {@code audience.budget.max}
   * @param value its text, or YAML in braces or brackets
   */
  public ScenarioFile with(String path, String value) {
    return new ScenarioFile(document.with(path, value));
  }

  /** Returns a copy with one field set to a value from another document. */
  public ScenarioFile with(String path, Node setting) {
    return new ScenarioFile(document.with(path, setting.value()));
  }

  /** Returns a copy whose own items are followed by those of the feed. */
  public ScenarioFile followedBy(ItemFeed more) {
    return new ScenarioFile(document.followedBy(more::items));
  }

  public String description() {
    return document.description();
  }

  public Model model() {
    return document.model();
  }

  /** Whether it names a data file. */
  public boolean needsData() {
    return document.needsData();
  }

  /** Whether all data files that it names are under this folder. */
  public boolean findsDataUnder(@Nullable Path folder) {
    return document.findsDataUnder(folder);
  }

  /** Builds the scenario, with data files from beside the file or from the folder {@code data}. */
  public Scenario resolve() {
    return resolve(null, LoadListener.SILENT);
  }

  /** Builds the scenario. It looks for data files in this folder first, if one is given. */
  public Scenario resolve(@Nullable Path dataFolder, LoadListener listener) {
    return document.resolve(dataFolder, listener);
  }
}
