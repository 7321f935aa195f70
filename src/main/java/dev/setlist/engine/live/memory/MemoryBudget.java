package dev.setlist.engine.live.memory;

import dev.setlist.engine.live.protocol.Refusal;
import dev.setlist.spi.Phrases;

/**
 * The heap that a server's runs share. Each run reserves memory before it uses it, by its own
 * estimate. Thread-safe: a lock guards the totals, and a run that stays within its reservation does
 * not take the lock.
 *
 * <p>A run may grow only while it leaves a part of its own size free. When memory runs short, large
 * runs are therefore refused first, and small ones still find room.
 */
public final class MemoryBudget {
  /** A refusal blames the other runs only if they hold this part of the capacity. */
  private static final int SIGNIFICANT_PART = 8;

  private static final String ADVICE = "give the server more with JAVA_OPTS=-Xmx";

  /** Why a run needs memory, which decides how much it must leave free. */
  public enum Purpose {
    /**
     * A new run or posted arrivals, whose refusal loses nothing. They must leave half of the run's
     * size.
     */
    ADMIT,
    /** The run's own steps, whose refusal fails the run. They must leave a quarter of its size. */
    GROW,
    /**
     * A stored run, which must fit wherever it fitted before. It leaves room only for other runs.
     */
    LOAD
  }

  private final long capacity;
  private final long maxPerRun;
  private final Runnable reclaim;
  private volatile long used;

  /**
   * Starts with nothing reserved.
   *
   * @param reclaim closes the accounts that can be spared. It runs before any refusal, without the
   *     lock.
   */
  public MemoryBudget(long capacity, long maxPerRun, Runnable reclaim) {
    this.capacity = capacity;
    this.maxPerRun = maxPerRun;
    this.reclaim = reclaim;
  }

  /** The account of a run that shares its memory with no other. */
  public static Account alone(long maxBytes) {
    return new MemoryBudget(Long.MAX_VALUE, maxBytes, () -> {}).open("the run");
  }

  /**
   * Opens an empty account.
   *
   * @param owner how a refusal names the account's owner
   */
  public Account open(String owner) {
    return new Account(owner);
  }

  public long capacity() {
    return capacity;
  }

  public long free() {
    return capacity - used;
  }

  private boolean fits(long bytes, long others, Purpose purpose) {
    long margin =
        switch (purpose) {
          case ADMIT -> bytes / 2;
          case GROW -> bytes / 4;
          case LOAD -> Math.min(bytes, others) / 4;
        };
    return bytes + margin <= capacity - others;
  }

  private static String megabytes(long bytes) {
    return Phrases.format("%,.1f MB", (double) bytes / (1 << 20));
  }

  /** The reservation of one run. One thread at a time may change it, and any may close it. */
  public final class Account implements AutoCloseable {
    private final String owner;
    private volatile long reserved;
    private long keptReplies;
    private boolean closed;

    private Account(String owner) {
      this.owner = owner;
    }

    public long maxBytes() {
      return maxPerRun;
    }

    /** Kept replies have a limit of their own, so they count only towards the shared capacity. */
    public void setKeptReplies(long bytes) {
      keptReplies = bytes;
    }

    /** Reserves this many bytes in all, or throws the {@link #refusal}. */
    public void require(long bytes, Purpose purpose) {
      if (!tryReserve(bytes, purpose)) {
        throw refusal(
            "needs " + megabytes(bytes) + " or more",
            bytes <= maxPerRun && fits(bytes + keptReplies, 0, purpose));
      }
    }

    /**
     * A refusal of kind {@code FULL} if other runs have the memory, and of kind {@code TOO_LARGE}
     * otherwise.
     */
    public Refusal refusal(String need, boolean mayFitAlone) {
      boolean full = mayFitAlone && used - reserved >= capacity / SIGNIFICANT_PART;
      String cause =
          full
              ? "and other runs have the server's memory; finish or delete one, or "
              : "which exceeds its share of the server's memory; ";
      Refusal.Kind kind = full ? Refusal.Kind.FULL : Refusal.Kind.TOO_LARGE;
      return new Refusal(kind, owner + " " + need + ", " + cause + ADVICE);
    }

    /**
     * Reserves this many bytes in all. Returns false, and keeps the reservation, if they do not
     * fit.
     */
    public boolean tryReserve(long bytes, Purpose purpose) {
      if (bytes > maxPerRun) {
        return false;
      }
      long total = bytes + keptReplies;
      if ((total <= reserved && total >= reserved / 2) || resize(total, purpose)) {
        return true;
      }
      reclaim.run();
      return resize(total, purpose);
    }

    private boolean resize(long bytes, Purpose purpose) {
      synchronized (MemoryBudget.this) {
        long others = used - reserved;
        if (bytes > reserved && !closed && !fits(bytes, others, purpose)) {
          return false;
        }
        // The spare part lets a steady run vary in size when later runs have taken all the rest.
        long withSpare = bytes + bytes / 8;
        set(withSpare <= reserved || fits(withSpare, others, Purpose.ADMIT) ? withSpare : bytes);
        return true;
      }
    }

    /** Gives back all that is reserved beyond this many bytes. */
    public void shrinkTo(long bytes) {
      synchronized (MemoryBudget.this) {
        set(Math.min(reserved, bytes + keptReplies));
      }
    }

    private void set(long bytes) {
      long next = closed ? 0 : bytes;
      long total = used - reserved + next;
      used = total;
      reserved = next;
    }

    /**
     * Gives back everything. A run that is being stopped may still ask for more, and is not
     * refused.
     */
    @Override
    public void close() {
      synchronized (MemoryBudget.this) {
        closed = true;
        set(0);
      }
    }
  }
}
