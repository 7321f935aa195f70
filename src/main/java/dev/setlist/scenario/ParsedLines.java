package dev.setlist.scenario;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.scenario.explicit.ExplicitReader;
import dev.setlist.scenario.text.JsonLines;
import dev.setlist.scenario.text.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a stream of JSON items. Parsing takes longer than ranking, so all processors parse
 * the lines that have come. The caller checks each item against those before it.
 */
final class ParsedLines {
  private static final int LINES_PER_TASK = 64;

  static final class Line {
    final long number;
    final String text;

    /** Null if the line may be bad. The caller then reads it again, to say why. */
    @Nullable Item item;

    Line(long number, String text) {
      this.number = number;
      this.text = text;
    }
  }

  private final Lines lines;
  private Iterator<Line> parsed = Collections.emptyIterator();

  ParsedLines(Lines lines) {
    this.lines = lines;
  }

  boolean hasLineAtHand() {
    return parsed.hasNext() || lines.hasLineAtHand();
  }

  /** The next line that is not blank, or null at the end. It waits for no line after that one. */
  @Nullable Line next() throws IOException {
    if (!parsed.hasNext()) {
      List<Line> block = readBlock();
      IntStream.range(0, (block.size() + LINES_PER_TASK - 1) / LINES_PER_TASK)
          .parallel()
          .forEach(task -> parse(block, task * LINES_PER_TASK));
      parsed = block.iterator();
    }
    return parsed.hasNext() ? parsed.next() : null;
  }

  private List<Line> readBlock() throws IOException {
    List<Line> block = new ArrayList<>();
    String text;
    while ((block.isEmpty() || lines.hasLineAtHand()) && (text = lines.next()) != null) {
      if (!text.isBlank()) {
        block.add(new Line(lines.number(), text));
      }
    }
    return block;
  }

  private static void parse(List<Line> block, int start) {
    JsonLines json = new JsonLines("");
    ExplicitReader reader = ExplicitReader.forStream(0);
    for (Line line : block.subList(start, Math.min(block.size(), start + LINES_PER_TASK))) {
      try {
        line.item = reader.item(json.read(line.number, line.text));
      } catch (BadInputException bad) {
        line.item = null;
      }
    }
  }
}
