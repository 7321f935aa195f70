package dev.setlist.scenario.audience;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Phrases;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads GloVe or word2vec text: a word and its numbers on each line. It is never held whole. */
final class WordVectors {
  private static final Pattern WORD2VEC_HEADER = Pattern.compile("(\\d{1,12})\\s+(\\d{1,9})");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");

  private record Near(Item word, double cosine, long line) {}

  private static final Comparator<Near> NEAREST_FIRST =
      Comparator.comparingDouble(Near::cosine).reversed().thenComparingLong(Near::line);

  private final TextFile file;
  private final LoadListener listener;
  private int length;
  private long words;
  private long promised;
  private long endingInNumbers;

  WordVectors(TextFile file, LoadListener listener) {
    Formats.refuseOtherText(file.input(), "a file of word vectors");
    this.file = file;
    this.listener = listener;
  }

  Optional<Embedding> vectorOf(String keyword) {
    List<Embedding> found = new ArrayList<>();
    scan(
        (line, number) -> {
          Item word = line.startsWith(keyword) ? parse(line) : null;
          if (word != null && word.id().equals(keyword)) {
            found.add(requireNonNull(word.vector()));
          }
          return found.isEmpty();
        });
    if (found.isEmpty() && endingInNumbers > 0) {
      // A wrong header hides every word, and only the other lines can show that it is wrong.
      scan((line, number) -> !parse(line).id().isEmpty());
    }
    return found.stream().findFirst();
  }

  /** The words nearest to the vector, nearest first. */
  List<Item> nearest(Embedding query, int count) {
    Queue<Near> farthestFirst = new PriorityQueue<>(NEAREST_FIRST.reversed());
    Set<String> held = new HashSet<>();
    scan(
        (line, number) -> {
          Item word = parse(line);
          if (held.add(word.id())) {
            farthestFirst.add(new Near(word, requireNonNull(word.vector()).cosine(query), number));
          }
          if (farthestFirst.size() > count) {
            held.remove(farthestFirst.remove().word().id());
          }
          return true;
        });
    listener.note(
        Phrases.format(
            "%s: %,d words of %,d numbers; the nearest %,d were taken",
            file.name(), words, length, held.size()));
    return farthestFirst.stream().sorted(NEAREST_FIRST).map(Near::word).toList();
  }

  /** Gives each word's line to the reader until it returns false, and counts the words. */
  private void scan(BiPredicate<String, Long> reader) {
    words = 0;
    promised = 0;
    endingInNumbers = 0;
    length = 0;
    boolean whole = file.readLines(listener, (line, number) -> take(line.trim(), number, reader));
    if (whole && words < promised) {
      throw new BadInputException(
          file.name()
              + ": the header promises "
              + promised
              + " words, and there are "
              + words
              + "; is the file truncated?");
    }
  }

  private boolean take(String line, long number, BiPredicate<String, Long> reader) {
    if (line.isEmpty()) {
      return true;
    }
    if (length == 0) {
      Matcher header = WORD2VEC_HEADER.matcher(line);
      if (header.matches()) {
        promised = Long.parseLong(header.group(1));
        length = Integer.parseInt(header.group(2));
        return true;
      }
      // The word may hold spaces, so the numbers are counted from the right.
      String[] cells = line.split("[ \\t]+", -1);
      while (length < cells.length - 1
          && NUMBER.matcher(cells[cells.length - 1 - length]).matches()) {
        length++;
      }
      if (length == 0) {
        throw new BadInputException("expected a word and its numbers, not " + Spelling.quote(line));
      }
    }
    words++;
    Limits.check("the length of a vector", length, 1, Limits.VECTOR_LENGTH);
    return reader.test(line, number);
  }

  /** Reads from the right, because a few of GloVe's words hold spaces. */
  private Item parse(String line) {
    double[] components = new double[length];
    int end = line.length();
    for (int axis = length - 1; axis >= 0; axis--) {
      int start = end;
      while (start > 0 && line.charAt(start - 1) > ' ') {
        start--;
      }
      if (start == 0) {
        throw new BadInputException(
            "expected a word and "
                + length
                + " numbers; is the file truncated?"
                + (promised == 0 && words == 2
                    ? " If the first word ends in a number, give the file a first line with the"
                        + " number of words and their length"
                    : ""));
      }
      components[axis] = number(line.substring(start, end));
      for (end = start; line.charAt(end - 1) <= ' '; ) {
        end--;
      }
    }
    String word = line.substring(0, end);
    int space = word.lastIndexOf(' ');
    if (space > 0 && NUMBER.matcher(word.substring(space + 1)).matches()) {
      // A header settles the length, unless it is wrong about most lines.
      if (++endingInNumbers > (promised == 0 ? 0 : Math.max(1, 2 * promised / 3))) {
        throw new BadInputException(
            "vectors must be of equal length: this one has more than "
                + length
                + " numbers"
                + (promised == 0
                    ? "; if the word ends in a number, give the file a first line with the number"
                        + " of words and their length"
                    : ""));
      }
    }
    return Item.of(word).withVector(Embedding.of(components));
  }

  private static double number(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw new BadInputException("expected a finite number, not " + Spelling.quote(text));
    }
    return NumberInput.parseDouble(text.replace(',', '.'), true);
  }
}
