package dev.setlist.scenario.document;

import dev.setlist.model.BadInputException;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The items or demands that a file lists, each with its line, for faults that are found later. */
final class ListWithLines<T> {
  private final String source;
  private final String field;
  private final Function<Node, T> reader;
  private final List<T> values = new ArrayList<>();
  private final LongArrayList lines = new LongArrayList();
  private final int limit;
  private int current;

  ListWithLines(String source, String field, int limit, Function<Node, T> reader) {
    this.source = source;
    this.field = field;
    this.limit = limit;
    this.reader = reader;
  }

  int size() {
    return values.size();
  }

  void add(Node node) {
    if (values.size() == limit) {
      throw node.error(Phrases.format("a scenario may list %,d %s", limit, field));
    }
    values.add(reader.apply(node));
    lines.add(node.line());
  }

  /** Hands the values to {@code user}, and blames any fault on the one that it took last. */
  void feed(Consumer<Iterable<T>> user) {
    feed(value -> value, user);
  }

  synchronized void feed(UnaryOperator<T> replace, Consumer<Iterable<T>> user) {
    Iterable<T> tracked =
        () -> IntStream.range(0, values.size()).mapToObj(this::take).map(replace).iterator();
    try {
      user.accept(tracked);
    } catch (BadInputException fault) {
      throw fault.at(source + ":" + lines.getLong(current) + ": " + field + "[" + current + "]");
    }
  }

  private T take(int index) {
    current = index;
    return values.get(index);
  }
}
