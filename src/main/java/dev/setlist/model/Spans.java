package dev.setlist.model;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Ranges of steps at which a rule applies: listed, or given by a calendar for good. Immutable. */
public final class Spans {
  /** The steps {@code from} to {@code until - 1}. */
  public record Span(long from, long until) {
    public boolean contains(long step) {
      return from <= step && step < until;
    }
  }

  /** Internal: gives spans without end. */
  public interface Source {
    /** The spans that have a step in this range, and perhaps some others. */
    List<Span> near(long from, long until);

    /** How many steps hold a fair number of spans, and at least one unless there are no more. */
    long pageSteps();
  }

  public static final long NEVER = Long.MAX_VALUE;

  /** A search gives up after this many pages, which for a calendar is over ten years. */
  private static final int MAX_PAGES = 500;

  private static final int PAGES_KEPT = 64;

  private final @Nullable Source source;
  private final @Nullable String words;
  private final Page listed;
  private final Map<Long, Page> pages = new ConcurrentHashMap<>();

  private Spans(@Nullable Source source, @Nullable String words, List<Span> listed) {
    this.source = source;
    this.words = words;
    this.listed = new Page(listed);
  }

  /** They may overlap, and be in any order. */
  public static Spans of(List<Span> spans) {
    return new Spans(null, null, spans);
  }

  /** A span of one step for each of these. */
  public static Spans ofSteps(List<Long> steps) {
    return of(steps.stream().map(step -> new Span(step, step + 1)).toList());
  }

  /** Internal: spans without end, and the words that the user wrote for them. */
  public static Spans following(Source source, String words) {
    return new Spans(source, words, List.of());
  }

  /** What the user wrote, unless that was a list of steps. */
  public Optional<String> words() {
    return Optional.ofNullable(words);
  }

  public boolean isListed() {
    return source == null;
  }

  /** The spans as they were listed. For a calendar, call {@link #listedBefore} first. */
  public List<Span> list() {
    if (source != null) {
      throw new IllegalStateException("a calendar has no end");
    }
    return listed.given;
  }

  /** Turns a calendar into a list of the spans that start before this step. A list stays whole. */
  public Spans listedBefore(long end) {
    return source == null ? this : new Spans(null, words, overlapping(0, end));
  }

  public boolean contains(long step) {
    return pageAt(step).reachAt(step) > step;
  }

  /** The first listed of the spans that hold the step. */
  public @Nullable Span at(long step) {
    Page page = pageAt(step);
    int first = Integer.MAX_VALUE;
    for (int i = page.startedBy(step) - 1; i >= 0 && page.reach[i] > step; i--) {
      first = page.span(i).until() > step ? Math.min(first, page.order[i]) : first;
    }
    return first == Integer.MAX_VALUE ? null : page.given.get(first);
  }

  /** The spans that start before {@code until} and end after {@code from}, in order of start. */
  public List<Span> overlapping(long from, long until) {
    List<Span> found = new ArrayList<>();
    for (long step = from; step < until; step = pageEnd(step)) {
      Page page = pageAt(step);
      int last = page.startedBy(Math.min(until, pageEnd(step)) - 1);
      int first = page.startedBy(step - 1);
      while (step == from && first > 0 && page.reach[first - 1] > from) {
        first--;
      }
      IntStream.range(first, last)
          .mapToObj(page::span)
          .filter(span -> span.until() > from)
          .forEach(found::add);
      Limits.check("the number of a rule's times in the run", found.size(), 0, Limits.TIMES);
    }
    return found;
  }

  /** The first step after this one at which a span starts, or {@link #NEVER}. */
  public long nextStart(long after) {
    long step = Math.max(0, after + 1);
    for (int tried = 0; tried < MAX_PAGES && step < NEVER; tried++, step = pageEnd(step)) {
      Page page = pageAt(step);
      int next = page.startedBy(step - 1);
      if (next < page.starts.length && page.starts[next] < pageEnd(step)) {
        return page.starts[next];
      }
    }
    return NEVER;
  }

  /** The first step from this one on that is in a span, or {@link #NEVER}. */
  public long nextInside(long from) {
    long step = from;
    while (step < NEVER && !contains(step)) {
      step = nextStart(step);
    }
    return step;
  }

  /** The first step from this one on that is in no span, or {@link #NEVER}. */
  public long nextOutside(long from) {
    long step = from;
    while (step < NEVER && contains(step)) {
      step = pageAt(step).reachAt(step);
      if (source != null && (step - from) / source.pageSteps() > MAX_PAGES) {
        return NEVER;
      }
    }
    return step;
  }

  private long pageEnd(long step) {
    return source == null ? NEVER : step - step % source.pageSteps() + source.pageSteps();
  }

  private Page pageAt(long step) {
    if (source == null) {
      return listed;
    }
    long end = pageEnd(step);
    Page page = pages.get(end);
    if (page == null) {
      if (pages.size() >= PAGES_KEPT) {
        pages.clear();
      }
      page = new Page(source.near(end - source.pageSteps(), end));
      pages.put(end, page);
    }
    return page;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Spans that
        && Objects.equals(source, that.source)
        && listed.given.equals(that.listed.given);
  }

  @Override
  public int hashCode() {
    return Objects.hash(source, listed.given);
  }

  @Override
  public String toString() {
    return words().orElseGet(listed.given::toString);
  }

  /** Some spans, indexed in order of start. */
  private static final class Page {
    final List<Span> given;
    final int[] order;
    final long[] starts;

    /** The latest end of the spans up to each. */
    final long[] reach;

    Page(List<Span> spans) {
      given = List.copyOf(spans);
      order = IntStream.range(0, given.size()).toArray();
      IntArrays.mergeSort(order, (a, b) -> Long.compare(spans.get(a).from(), spans.get(b).from()));
      starts = new long[order.length];
      reach = new long[order.length];
      for (int i = 0; i < order.length; i++) {
        starts[i] = given.get(order[i]).from();
        reach[i] = Math.max(i == 0 ? 0 : reach[i - 1], given.get(order[i]).until());
      }
    }

    Span span(int position) {
      return given.get(order[position]);
    }

    /** How many spans start at this step or before it. */
    int startedBy(long step) {
      int low = 0;
      int high = starts.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (starts[middle] <= step) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    long reachAt(long step) {
      int count = startedBy(step);
      return count == 0 ? 0 : reach[count - 1];
    }
  }
}
