package dev.setlist.scenario.text;

import dev.setlist.model.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines that end in LF, CRLF or CR, counts them, and refuses one that has no end in sight.
 */
public final class Lines {
  private static final int LONGEST_LINE_CHARS = 1 << 20;

  private final String name;
  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int limit;

  /** Where the buffer's last line ending is, or -1. */
  private int lastEnding = -1;

  private boolean afterReturn;
  private boolean inRefusedLine;

  private @Nullable String peeked;
  private long number;

  public Lines(String name, Reader reader) {
    this.name = name;
    this.reader = reader;
  }

  /** Refuses a file for what one of its lines holds. */
  public static BadInputException error(String file, long line, String cause) {
    return new BadInputException(file + ":" + line + ": " + cause);
  }

  /** The number of the line last returned, from 1. */
  public long number() {
    return number;
  }

  /** Whether a whole line that is not blank has been read ahead. */
  public boolean hasLineAtHand() {
    int start = position;
    while (start < lastEnding && buffer[start] <= ' ') {
      start++;
    }
    return start < lastEnding;
  }

  /** Passes over blank lines, and returns what {@link #next} will then return. */
  public @Nullable String peekPastBlanks() throws IOException {
    String line = next();
    while (line != null && line.isBlank()) {
      line = next();
    }
    peeked = line;
    number -= line == null ? 0 : 1;
    return line;
  }

  /**
   * The next line without its ending, or null at the end. It may be asked again after a refusal.
   */
  public @Nullable String next() throws IOException {
    String line = peeked == null ? read() : peeked;
    peeked = null;
    number += line == null ? 0 : 1;
    return line;
  }

  /**
   * The remaining lines, each changed by this function. It gives one line a read, so that whoever
   * takes them never reads ahead.
   */
  public Reader rest(UnaryOperator<String> change) {
    return new Reader() {
      private String line = "";
      private int taken;

      @Override
      public int read(char[] into, int offset, int length) throws IOException {
        if (taken == line.length()) {
          String fresh = next();
          if (fresh == null) {
            return -1;
          }
          line = change.apply(fresh) + "\n";
          taken = 0;
        }
        int count = Math.min(length, line.length() - taken);
        line.getChars(taken, taken + count, into, offset);
        taken += count;
        return count;
      }

      @Override
      public void close() {}
    };
  }

  private @Nullable String read() throws IOException {
    String earlier = "";
    while (position < limit || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      position = endOfLine(start);
      String piece = new String(buffer, start, position - start);
      earlier = inRefusedLine ? "" : earlier.isEmpty() ? piece : earlier + piece;
      if (earlier.length() > LONGEST_LINE_CHARS) {
        inRefusedLine = true;
        throw new BadInputException(
            name + ":" + ++number + ": a line may have 1,048,576 characters");
      }
      if (position < limit) {
        afterReturn = buffer[position++] == '\r';
        if (!inRefusedLine) {
          return earlier;
        }
        inRefusedLine = false;
      }
    }

    return earlier.isEmpty() ? null : earlier;
  }

  private int endOfLine(int start) {
    for (int i = start; i < limit; i++) {
      if (isEnding(buffer[i])) {
        return i;
      }
    }
    return limit;
  }

  private static boolean isEnding(char c) {
    return c <= '\r' && (c == '\n' || c == '\r');
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, reader.read(buffer));
    lastEnding = limit - 1;
    while (lastEnding >= 0 && !isEnding(buffer[lastEnding])) {
      lastEnding--;
    }
    return limit > 0;
  }

  /** Also drops no-break spaces, and the byte-order mark of a file that was appended to another. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Spaces of any kind, and the marks that joined files and DOS editors leave behind. */
  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }
}
