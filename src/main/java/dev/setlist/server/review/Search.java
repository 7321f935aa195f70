package dev.setlist.server.review;

import dev.setlist.model.Item;
import java.text.Normalizer;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The words that a user typed. A text matches if it has all of them, whatever its case and accents.
 */
final class Search {
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f]");

  private final List<String> words;
  private final IdentityHashMap<Item, Boolean> matches = new IdentityHashMap<>();

  Search(String typed) {
    words =
        Pattern.compile("(?U)\\s+")
            .splitAsStream(fold(typed))
            .filter(word -> !word.isEmpty())
            .toList();
  }

  boolean matchesAll() {
    return words.isEmpty();
  }

  boolean matches(String text) {
    return matchesAll() || words.stream().allMatch(fold(text)::contains);
  }

  /** Looks at the item's label, id and groups. */
  boolean matches(Item item) {
    return matchesAll()
        || matches.computeIfAbsent(
            item,
            each ->
                matches(
                    each.label()
                        + " "
                        + each.id()
                        + " "
                        + each.allGroups().values().stream()
                            .flatMap(List::stream)
                            .collect(Collectors.joining(" "))));
  }

  private static String fold(String text) {
    return ACCENTS
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }
}
