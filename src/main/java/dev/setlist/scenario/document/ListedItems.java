package dev.setlist.scenario.document;

import dev.setlist.constraint.TimeOfDay;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The items that a file lists. Beside an audience they may have lengths of time, which become steps
 * only once the scenario's clock is known.
 */
final class ListedItems {
  private static final List<String> TIME_FIELDS = List.of("duration", "from", "until");

  private static final int KEPT_AS_WRITTEN = 10;

  private final List<Node> first = new ArrayList<>();
  private final ExplicitReader reader;
  private final ListWithLines<Item> items;

  /** The entries that have lengths of time, by the item that holds their place in the list. */
  private final IdentityHashMap<Item, Node> withTimes = new IdentityHashMap<>();

  ListedItems(String source, ExplicitReader reader) {
    this.reader = reader;
    items = new ListWithLines<>(source, "items", Limits.CATALOG_ITEMS, this::read);
  }

  void add(Node node) {
    items.add(node);
    if (first.size() < KEPT_AS_WRITTEN) {
      first.add(node);
    }
  }

  /** The first few entries, as they were written. */
  List<Node> first() {
    return first;
  }

  int size() {
    return items.size();
  }

  private Item read(Node node) {
    if (!node.isObject() || TIME_FIELDS.stream().noneMatch(field -> isTime(node.get(field)))) {
      return reader.item(node);
    }
    Item placeholder = Item.of(node.get("id").text());
    withTimes.put(placeholder, node);
    return placeholder;
  }

  private static boolean isTime(Node node) {
    return !node.isNull() && (TimeOfDay.isOnCalendar(node) || StepParser.seconds(node).isPresent());
  }

  /** Hands over the items of the explicit form, which counts whole steps. */
  void feed(Consumer<Iterable<Item>> user) {
    feed(node -> node, user);
  }

  /** Hands over the items of the short form. */
  void feed(StepParser steps, Consumer<Iterable<Item>> user) {
    feed(node -> inSteps(node, steps), user);
  }

  private synchronized void feed(UnaryOperator<Node> convert, Consumer<Iterable<Item>> user) {
    IdentityHashMap<Item, Item> read = new IdentityHashMap<>();
    withTimes.entrySet().stream()
        .sorted(Comparator.comparingLong(entry -> entry.getValue().line()))
        .forEach(entry -> read.put(entry.getKey(), reader.item(convert.apply(entry.getValue()))));
    items.feed(item -> read.getOrDefault(item, item), user);
  }

  private static Node inSteps(Node item, StepParser steps) {
    Node converted = item;
    for (String field : TIME_FIELDS) {
      Node value = item.get(field);
      if (isTime(value)) {
        if (field.equals("duration") && TimeOfDay.isOne(value)) {
          throw value.error("must be steps or a length such as 3m45s, not " + value.text());
        }
        long count =
            field.equals("duration")
                ? steps.count(value, 1)
                : TimeOfDay.readStep(value, steps, Limits.STEPS);
        converted = converted.with(List.of(field), Node.valueAt(field, count));
        if (field.equals("duration") && !item.has("seconds")) {
          converted =
              converted.with(
                  List.of("seconds"),
                  value.withText(StepParser.seconds(value).orElseThrow().toPlainString()));
        }
      }
    }
    return converted;
  }
}
