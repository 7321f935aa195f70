package dev.setlist.scenario.audience;

import dev.setlist.model.CheckedSource;
import java.util.Iterator;

/**
 * A generated sequence too long to be drawn again from its start. It comes in chunks, each of which
 * can be drawn afresh, so reading can go on from a {@link Bookmark} in bounded time.
 */
public final class ChunkedSequence<T> implements Iterable<T> {
  public static final int LENGTH = 1 << 18;

  /** How far the arrivals have come, in steps. It is all that one chunk hands to the next. */
  public static final class Time {
    public double steps;
  }

  /** Draws one chunk. */
  public interface Generator<T> {
    /** Its entries from the first, of which no more than {@link #LENGTH} are read. */
    Iterator<T> generate(long chunk, Time time);
  }

  /**
   * A place in a sequence.
   *
   * @param count the entries before it
   * @param chapterStart the time at which its chunk began
   */
  public record Bookmark(long count, double chapterStart) {
    public static final Bookmark START = new Bookmark(0, 0);
  }

  private final Generator<T> generator;
  private final long length;

  public ChunkedSequence(Generator<T> generator) {
    this(generator, LENGTH);
  }

  private ChunkedSequence(Generator<T> generator, long length) {
    this.generator = generator;
    this.length = length;
  }

  /** Reads any sequence from a place. One that is not in chunks is read again up to there. */
  public static <T> Reader<T> read(Iterable<T> sequence, Bookmark from) {
    Iterable<T> source =
        sequence instanceof CheckedSource<T> checked ? checked.unchecked() : sequence;
    return new Reader<>(
        source instanceof ChunkedSequence<T> chunks
            ? chunks
            : new ChunkedSequence<>((chunk, time) -> sequence.iterator(), Long.MAX_VALUE),
        from);
  }

  @Override
  public Iterator<T> iterator() {
    return new Reader<>(this, Bookmark.START);
  }

  /** An iterator that knows its place. */
  public static final class Reader<T> implements Iterator<T> {
    private final ChunkedSequence<T> sequence;
    private final Time time = new Time();
    private Iterator<T> entries;
    private double chapterStart;
    private long count;

    private Reader(ChunkedSequence<T> sequence, Bookmark from) {
      this.sequence = sequence;
      count = from.count() - from.count() % sequence.length;
      time.steps = from.chapterStart();
      entries = open();
      while (count < from.count()) {
        next();
      }
    }

    private Iterator<T> open() {
      chapterStart = time.steps;
      return sequence.generator.generate(count / sequence.length, time);
    }

    @Override
    public boolean hasNext() {
      return entries.hasNext();
    }

    @Override
    public T next() {
      T entry = entries.next();
      if (++count % sequence.length == 0) {
        entries = open();
      }
      return entry;
    }

    public Bookmark bookmark() {
      return new Bookmark(count, chapterStart);
    }
  }
}
