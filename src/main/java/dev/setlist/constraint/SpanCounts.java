package dev.setlist.constraint;

import dev.setlist.model.Spans;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Counts starts within each span that is under way. */
final class SpanCounts {
  private final Spans spans;

  /** By the first step of each span that holds the latest start. */
  private Map<Long, Integer> counts = Map.of();

  SpanCounts(Spans spans) {
    this.spans = spans;
  }

  void add(long step) {
    Map<Long, Integer> next = new TreeMap<>();
    spans.overlapping(step, step + 1).forEach(span -> next.put(span.from(), in(span) + 1));
    counts = next;
  }

  /** The starts so far in a span that has not ended. */
  int in(Spans.Span span) {
    return counts.getOrDefault(span.from(), 0);
  }

  double[] save() {
    return counts.entrySet().stream()
        .flatMapToDouble(count -> DoubleStream.of(count.getKey().doubleValue(), count.getValue()))
        .toArray();
  }

  void restore(double[] saved) {
    counts = new TreeMap<>();
    for (int i = 0; i < saved.length; i += 2) {
      counts.put((long) saved[i], (int) saved[i + 1]);
    }
  }
}
