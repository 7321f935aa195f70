package dev.setlist.scenario.text;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.Constant;

/**
 * Gives SnakeYAML's scanner its input in linear time. SnakeYAML's own reader copies its whole
 * look-ahead for every 1,024 characters, so a long value, name or comment takes quadratic time.
 */
final class YamlCharacters extends StreamReader {
  private static final String NAME = "'reader'";
  private static final int CHUNK = 1024;
  private static final int[] NO_SNIPPET = {};

  private final Reader reader;

  /** It has one spare place, for the second half of a surrogate pair. */
  private final char[] chunk = new char[CHUNK + 1];

  /** The code points from {@code start} to {@code end} are read and not yet consumed. */
  private int[] ahead = new int[4 * CHUNK];

  private int start;
  private int end;
  private int index;
  private int documentStart;
  private int line;
  private int column;

  YamlCharacters(Reader reader) {
    super("");
    this.reader = reader;
  }

  @Override
  public int peek() {
    return peek(0);
  }

  @Override
  public int peek(int offset) {
    return has(offset + 1) ? ahead[start + offset] : 0;
  }

  @Override
  public String prefix(int length) {
    int available = has(length) ? length : end - start;
    return new String(ahead, start, available);
  }

  /** The scanner calls this only for text without line breaks. */
  @Override
  public String prefixForward(int length) {
    String prefix = prefix(length);
    start += length;
    index += length;
    column += length;
    return prefix;
  }

  @Override
  public void forward() {
    forward(1);
  }

  @Override
  public void forward(int length) {
    for (int left = length; left > 0 && has(1); left--) {
      int passed = ahead[start++];
      index++;
      if (passed == '\r' ? has(1) && peek() != '\n' : Constant.LINEBR.has(passed)) {
        line++;
        column = 0;
      } else if (passed != '\uFEFF') {
        column++;
      }
    }
  }

  /** Reads until so many code points are ahead. Returns false if the input ends first. */
  private boolean has(int count) {
    try {
      while (end - start < count) {
        int length = reader.read(chunk, 0, CHUNK);
        if (length <= 0) {
          return false;
        }
        if (Character.isHighSurrogate(chunk[length - 1]) && reader.read(chunk, length, 1) > 0) {
          length++;
        }
        append(length);
      }
      return true;
    } catch (IOException failure) {
      throw new YAMLException(failure);
    }
  }

  private void append(int length) {
    if (end + length > ahead.length) {
      int kept = end - start;
      ahead = Arrays.copyOfRange(ahead, start, start + 2 * kept + 4 * CHUNK);
      start = 0;
      end = kept;
    }
    int at = 0;
    while (at < length) {
      int next = Character.codePointAt(chunk, at, length);
      if (!isPrintable(next)) {
        throw new ReaderException(
            NAME, index + end - start, next, "special characters are not allowed");
      }
      ahead[end++] = next;
      at += Character.charCount(next);
    }
  }

  @Override
  public Mark getMark() {
    return new Mark(NAME, index, line, column, NO_SNIPPET, 0);
  }

  @Override
  public int getIndex() {
    return index;
  }

  @Override
  public int getLine() {
    return line;
  }

  @Override
  public int getColumn() {
    return column;
  }

  @Override
  public int getDocumentIndex() {
    return index - documentStart;
  }

  @Override
  public void resetDocumentIndex() {
    documentStart = index;
  }
}
