package dev.setlist.scenario.table;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises text with one name on each line, such as "Daft Punk" or "Usual Suspects, The (1995)".
 * Its spaces and commas would otherwise be taken for separators.
 */
public final class NameList {
  private static final Pattern SEPARATOR = Pattern.compile("[\\t|]|::|[,;](?! )");
  private static final Pattern ARTIST_AND_TITLE = Pattern.compile("\\p{L}\\D*? [-–—] \\p{L}.*");
  private static final Pattern NAME = Pattern.compile("[\\p{Lu}\\p{Lo}][^\\d:]*");
  private static final Pattern YEAR = Pattern.compile(" \\(\\d{4}\\)$");

  /** Fewer lines say too little about whether their words recur. */
  private static final int MIN_NAMES = 8;

  private NameList() {}

  /** Ids hold digits or recur, and the words of names seldom do. */
  public static boolean matches(Stream<String> text) {
    List<String> lines =
        text.map(line -> YEAR.matcher(line.strip()).replaceFirst(""))
            .filter(line -> !line.isEmpty())
            .limit(Sample.MAX_ROWS)
            .toList();
    int size = lines.size();
    if (size == 0
        || !isMost(size - count(lines, SEPARATOR.asPredicate()), size)
        || 2 * count(lines, line -> line.contains(",") || line.contains(";")) >= size) {
      return false;
    }
    List<List<String>> words = lines.stream().map(line -> List.of(line.split(" +", -1))).toList();
    List<String> later = words.stream().flatMap(line -> line.stream().skip(1)).toList();
    return isMost(count(lines, ARTIST_AND_TITLE.asMatchPredicate()), size)
        || (size >= MIN_NAMES
            && isMost(count(lines, NAME.asMatchPredicate()), size)
            && 2 * words.stream().map(line -> line.get(0)).distinct().count() >= size
            && 5 * later.stream().distinct().count() >= 3L * later.size());
  }

  private static long count(List<String> lines, Predicate<String> test) {
    return lines.stream().filter(test).count();
  }

  private static boolean isMost(long part, long whole) {
    return 10 * part >= 7 * whole;
  }
}
