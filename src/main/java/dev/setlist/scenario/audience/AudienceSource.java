package dev.setlist.scenario.audience;

import dev.setlist.spi.Extension;
import dev.setlist.spi.Node;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A type of {@code audience}: it reads or generates the items and demands of a scenario. Setlist
 * then applies {@code details} and {@code utility}, and draws the budgets and arrivals, so {@link
 * #fields} need not list those.
 */
public interface AudienceSource extends Extension {
  /**
   * Reads the audience. It must give the same population for the same seed and data, because a
   * stored run resumes by reading it again.
   */
  Population read(Node audience, AudienceContext context);

  /** Whether it takes {@code budget}, {@code stay}, {@code arrivals} and {@code slots}. */
  default boolean takesTiming() {
    return true;
  }

  /**
   * The default of the scenario's {@code stepSeconds}, for a source whose data has times. Such a
   * source is refused when items arrive.
   */
  default OptionalDouble stepSeconds() {
    return OptionalDouble.empty();
  }

  /** Whether it takes {@code utility}. Its demands must then have likes or scores. */
  default boolean takesUtility() {
    return true;
  }

  /** The text of each data file that {@link #example} names, for the shared test suite. */
  default Map<String, String> exampleFiles() {
    return Map.of();
  }
}
