package dev.setlist.scenario.document;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.TextFile;
import java.util.List;

/** The scenarios that are bundled in the jar. */
public final class Simulations {
  private static final String FOLDER = "/dev/setlist/simulations/";
  private static final List<String> NAMES =
      List.of(
          "radio",
          "strangers",
          "station",
          "week",
          "signage",
          "marketing",
          "lastfm",
          "globo",
          "million-song",
          "github",
          "search",
          "showtimes",
          "news",
          "newsroom",
          "trec",
          "sogou",
          "synonyms",
          "fair-movies");

  private Simulations() {}

  public static List<String> names() {
    return NAMES;
  }

  /** A bundled simulation's YAML. */
  public static String text(String name) {
    if (!NAMES.contains(name)) {
      throw new BadInputException(Spelling.unknown("simulation", name, NAMES));
    }
    return resource(name + ".yaml");
  }

  /** The JSON Schema of scenario files, with the types and fields of all loaded plug-ins. */
  public static String schema() {
    return ScenarioSchema.compose();
  }

  /** A file of the bundled folder, such as a load plan. */
  public static String resource(String file) {
    return TextFile.resource(FOLDER + file);
  }
}
