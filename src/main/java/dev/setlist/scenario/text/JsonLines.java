package dev.setlist.scenario.text;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Parses lines that each hold one JSON value. A parser costs as much to make as a short line to
 * read, so one serves until it has seen an error or looked past a line's end. Not thread-safe.
 */
public final class JsonLines {
  /** Keeps a parser's count of lines, and its table of field names, small. */
  private static final int LINES_PER_PARSER = 4096;

  private final String source;
  private final CurrentLine current = new CurrentLine();
  private final IdInterner texts = new IdInterner();

  /** Null if the next line needs a new one. */
  private @Nullable JsonParser idle;

  private int linesRead;

  public JsonLines(String source) {
    this.source = source;
  }

  /** Parses a line. Numbers must rise. After an error, the next line can still be read. */
  public Node read(long number, String line) {
    if (StreamedText.isDamaged(line)) {
      throw Lines.error(source, number, "some bytes are not text; send UTF-8");
    }
    // Files that were joined may each have begun with a byte-order mark.
    String text = line.substring(line.startsWith("\uFEFF") ? 1 : 0).stripTrailing();
    linesRead = idle == null ? 1 : linesRead + 1;
    current.start(text, linesRead > 1);
    try {
      JsonParser parser = idle == null ? Documents.JSON.createParser(current) : idle;
      idle = null;
      Node value = Documents.line(source, parser, number - linesRead, texts, () -> isAtEnd(parser));
      idle = current.hasEnded || linesRead == LINES_PER_PARSER ? null : parser;
      return value;
    } catch (IOException failure) {
      throw Input.unreadable(source, failure);
    }
  }

  private boolean isAtEnd(JsonParser parser) {
    JsonLocation next = parser.currentLocation();
    return next.getLineNr() == linesRead && next.getColumnNr() > current.text.length();
  }

  /** Gives one line, and then ends until the next line starts. */
  private static final class CurrentLine extends Reader {
    String text = "";
    boolean hasEnded;

    /** How many characters of the text were read, or -1 before the line break that precedes it. */
    private int taken;

    void start(String line, boolean followsAnother) {
      text = line;
      taken = followsAnother ? -1 : 0;
      hasEnded = false;
    }

    @Override
    public int read(char[] into, int offset, int length) {
      int filled = 0;
      if (taken < 0) {
        into[offset + filled++] = '\n';
        taken = 0;
      }
      int count = Math.min(length - filled, text.length() - taken);
      text.getChars(taken, taken + count, into, offset + filled);
      taken += count;
      hasEnded = filled + count == 0;
      return hasEnded ? -1 : filled + count;
    }

    @Override
    public void close() {}
  }
}
