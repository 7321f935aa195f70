package dev.setlist.scenario.audience;

import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.scenario.text.Node;
import dev.setlist.utility.Likes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * Who is in an audience and what they want, before budgets and arrivals are drawn.
 *
 * @param items a list, or a stream that is generated as it is read and is not to be shuffled
 * @param members the same ones each time, from the start of a chapter; only an endless population
 *     has a second
 */
record Population(Iterable<Item> items, long size, LongFunction<Iterator<Member>> members) {

  Population(Iterable<Item> items, List<Member> members) {
    this(items, members.size(), chapter -> members.iterator());
  }

  /**
   * @param budget its own, if it is not to be drawn
   */
  record Member(String id, Utility utility, double weight, OptionalInt budget) {
    Member(String id, Utility utility) {
      this(id, utility, 1, OptionalInt.empty());
    }
  }

  /** Reads how many to generate: a number, or "endless". */
  static long count(Node node, long most) {
    return isEndless(node) ? Scenario.ENDLESS : node.wholeNumber(0, most);
  }

  static boolean isEndless(Node node) {
    return !node.isList() && !node.isObject() && node.textOr("").equals("endless");
  }

  /** Members named {@code prefix-1} onward, each drawn when it is asked for. */
  static Population drawn(
      Iterable<Item> items,
      long size,
      String prefix,
      AudienceContext setting,
      Function<AudienceContext, Supplier<Utility>> draws) {
    return new Population(
        items,
        size,
        chapter -> {
          Supplier<Utility> utilities = draws.apply(setting.inChapter(chapter));
          return numbered(
              chapter, size, number -> new Member(prefix + "-" + number, utilities.get()));
        });
  }

  /** A member for each entry, who likes its items. The catalog is all that they like. */
  static Population liking(Map<String, ? extends Collection<String>> likes) {
    List<Member> members = new ArrayList<>();
    Set<String> catalog = new LinkedHashSet<>();
    likes.forEach(
        (id, items) -> {
          members.add(new Member(id, new Likes(List.copyOf(items))));
          catalog.addAll(items);
        });
    return new Population(catalog.stream().map(Item::of).toList(), members);
  }

  /** Makes the values from a chapter's first to number {@code count}, each when it is asked for. */
  static <T> Iterator<T> numbered(long chapter, long count, LongFunction<T> maker) {
    return LongStream.rangeClosed(1 + chapter * ChunkedSequence.LENGTH, count)
        .mapToObj(maker)
        .iterator();
  }
}
