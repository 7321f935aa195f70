package dev.setlist.spi;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A {@link SplittableRandom} that counts its draws, so that it can resume at any point. */
public final class CountingRandom implements RandomGenerator {
  /** The constant that SplittableRandom adds to its seed for each draw. */
  private static final long GAMMA = 0x9e3779b97f4a7c15L;

  private final long seed;
  private SplittableRandom random;
  private long draws;

  public CountingRandom(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
  }

  public long draws() {
    return draws;
  }

  /** Continues as if this many draws had been made since the start. */
  public void skipTo(long count) {
    draws = count;
    random = new SplittableRandom(seed + count * GAMMA);
  }

  @Override
  public int nextInt() {
    draws++;
    return random.nextInt();
  }

  @Override
  public long nextLong() {
    draws++;
    return random.nextLong();
  }
}
