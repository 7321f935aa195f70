package dev.setlist.engine.live.memory;

/**
 * The limits of one run.
 *
 * @param demands the max demands that are active or yet to arrive, and the max catalog size
 * @param demandsKept how many demands, and items of a pool, an open or endless run keeps for
 *     retries and export
 * @param stepsKept how many picks an open or endless run keeps
 * @param bytes the max heap use, by the run's own estimate
 * @param requests the max waiting requests, apart from posted arrivals
 */
public record LiveLimits(int demands, int demandsKept, int stepsKept, long bytes, int requests) {
  /** The size of a demand with a few dozen likes, including its actor. */
  public static final int BYTES_PER_ACTIVE_DEMAND = 2000;

  /** The memory for replies to requests with an idempotency key. */
  public long keptReplyBytes() {
    return bytes / 8;
  }
}
