package dev.setlist.scenario.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The scenarios that are bundled in the jar. */
public final class Simulations {
  private static final String FOLDER = "/dev/setlist/simulations/";
  private static final List<String> NAMES =
      List.of(
          "radio",
          "station",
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
    try (InputStream stream =
        requireNonNull(Simulations.class.getResourceAsStream(FOLDER + file), file)) {
      return new String(stream.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
