package dev.setlist.scenario.audience;

import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.StepParser;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.SplittableRandom;

/**
 * What an audience source may use: the seed, the data files, a listener for notes, and the parser
 * of steps and lengths of time.
 */
public record AudienceContext(long seed, DataFiles files, LoadListener listener, StepParser steps) {
  /**
   * Starts the random numbers for one purpose. Each purpose has its own, so that changing the
   * budgets, say, leaves the tastes and the arrivals as they were. Stored runs depend on the label,
   * so never change one.
   */
  public SplittableRandom random(String purpose) {
    return new SplittableRandom(hash(purpose));
  }

  /** Tells the user something about how the audience was read. */
  public void note(String text) {
    listener.note(text);
  }

  /** The context for one chunk of a {@link ChunkedSequence}. Chunk 0 has the scenario's seed. */
  AudienceContext inChunk(long chunk) {
    return new AudienceContext(seed + chunk * 0xd1342543de82ef95L, files, listener, steps);
  }

  /** A well-mixed number that depends on the text and the seed alone. */
  long hash(String text) {
    long hash = HashCommon.murmurHash3(seed + 0x9e3779b97f4a7c15L);
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    return HashCommon.murmurHash3(hash);
  }
}
