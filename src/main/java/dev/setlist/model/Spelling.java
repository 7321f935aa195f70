package dev.setlist.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Words the error for a mistyped name, and suggests the nearest valid one. */
public final class Spelling {
  private static final int LONGEST_QUOTE = 60;
  private static final int MAX_CHOICES_LISTED = 40;

  private Spelling() {}

  /** For example: {@code unknown policy "gredy"; did you mean "greedy"? (choose from ...)}. */
  public static String unknown(String kind, String name, Collection<String> choices) {
    String typed = shorten(name).toLowerCase(Locale.ROOT);
    String hint =
        choices.stream()
            .min(Comparator.comparingInt(choice -> distance(typed, choice)))
            .filter(choice -> distance(typed, choice) <= Math.max(2, typed.length() / 2))
            .map(choice -> "; did you mean " + quote(choice) + "?")
            .orElse("");
    boolean listable = !choices.isEmpty() && choices.size() <= MAX_CHOICES_LISTED;
    String list = listable ? " (choose from " + String.join(", ", choices) + ")" : "";
    return "unknown " + kind + " " + quote(name) + hint + list;
  }

  /** Quotes a user's text for a message, and shortens it if it is long. */
  public static String quote(String text) {
    return '"' + shorten(text) + '"';
  }

  private static String shorten(String text) {
    return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
  }

  private static int distance(String typed, String choice) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(typed, shorten(choice).toLowerCase(Locale.ROOT));
  }
}
