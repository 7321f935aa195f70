package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The usual spellings of yes, no and no value. */
final class Cells {
  private static final int MAX_WORD_CHARS = 15;
  private static final Set<String> MISSING =
      words(",na,n/a,#n/a,#nv,null,-,--,–,—,−,nan,-nan,none,\\n,<na>,nat,?");
  private static final Set<String> YES =
      words(
          "true,t,yes,y,like,liked,up,positive,recommended,wahr,ja,vrai,oui,verdadero,sí,si,是,да");
  private static final Set<String> NO =
      words(
          "false,f,no,n,dislike,disliked,down,negative,not recommended,falsch,nein,faux,non,"
              + "falso,否,нет");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt(ergebnis)?):?");

  private Cells() {}

  private static Set<String> words(String list) {
    return Set.of(list.split(",", -1));
  }

  /** Whether the cell labels a spreadsheet's row or column of sums. */
  static boolean isTotal(String cell) {
    return TOTAL.matcher(cell).matches();
  }

  /** A comment, a ruler, or the fence that ends a table which was copied from Markdown. */
  static boolean isMarkup(Row row) {
    return row.isComment() || row.isRuler() || row.cells().equals(List.of("```"));
  }

  static boolean isMissing(String cell) {
    return cell.length() <= "#n/a".length() && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static Optional<Boolean> truth(String cell) {
    String word = cell.length() > MAX_WORD_CHARS ? "" : cell.toLowerCase(Locale.ROOT);
    return YES.contains(word) || NO.contains(word)
        ? Optional.of(YES.contains(word))
        : Optional.empty();
  }
}
