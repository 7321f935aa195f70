package dev.setlist.scenario.audience;

import dev.setlist.scenario.text.LoadListener;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.SplittableRandom;

/** What resolving a short scenario draws on: the seed, the data files, and someone to tell. */
public record AudienceContext(long seed, DataFiles files, LoadListener listener) {
  /**
   * The draws for one purpose. Each purpose has its own, so that changing the budgets, say, leaves
   * the tastes and the arrivals as they were.
   */
  SplittableRandom random(String purpose) {
    return new SplittableRandom(hash(purpose));
  }

  /** The setting for one chapter of a very long sequence. The first has the scenario's own. */
  AudienceContext inChapter(long chapter) {
    return new AudienceContext(seed + chapter * 0xd1342543de82ef95L, files, listener);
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
