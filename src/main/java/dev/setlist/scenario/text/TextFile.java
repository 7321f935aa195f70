package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * An input and its encoding: the one that it marks, else UTF-8 if all of it is valid UTF-8, else a
 * guess at a legacy code page.
 *
 * @param guessed whether the encoding is that guess
 */
public record TextFile(Input input, Charset charset, boolean guessed) {
  private static final char REPLACEMENT = '\uFFFD';
  static final int HEAD_BYTES = 1024;
  private static final int TAR_MAGIC_OFFSET = 257;
  private static final int EVIDENCE_BYTES = 1 << 16;
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  public static TextFile of(Input input) {
    return detect(input, false);
  }

  /** For readers that deal with stray bytes line by line: UTF-8 that has some is still UTF-8. */
  public static TextFile evenIfDamaged(Input input) {
    return detect(input, true);
  }

  private static TextFile detect(Input input, boolean evenIfDamaged) {
    try {
      Charset marked;
      try (InputStream stream = input.open(LoadListener.SILENT)) {
        marked = markedCharset(input.name(), stream.readNBytes(HEAD_BYTES));
      }
      if (marked != null) {
        return new TextFile(input, marked, false);
      }
      if (!isUtf8(input)) {
        byte[] evidence = nonAsciiWords(input);
        if (!isMostlyUtf8(evidence)) {
          return new TextFile(input, guessLegacy(evidence), true);
        }
        if (!evenIfDamaged) {
          throw damagedLine(input);
        }
      }
      return new TextFile(input, UTF_8, false);
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
  }

  public String name() {
    return input.name();
  }

  /** What to tell the user if the encoding is a guess. */
  public Optional<String> doubt(String remedy) {
    String guess = name() + ": it is not UTF-8 and was read as " + charset;
    return guessed ? Optional.of(guess + "; if names look wrong, " + remedy) : Optional.empty();
  }

  /** The text, without a byte-order mark. Bytes that are not text are an error, never replaced. */
  public BufferedReader open(LoadListener listener) throws IOException {
    return decode(input.open(listener), charset.newDecoder());
  }

  /**
   * Gives the reader each line and its number, and adds that place to any fault that it finds.
   *
   * @return false if the reader stopped it, by returning false
   */
  public boolean readLines(LoadListener listener, BiPredicate<String, Long> reader) {
    try (Reader text = open(listener)) {
      Lines lines = new Lines(name(), text);
      for (String line = lines.next(); line != null; line = lines.next()) {
        try {
          if (!reader.test(line, lines.number())) {
            return false;
          }
        } catch (BadInputException fault) {
          throw fault.at(name() + ":" + lines.number());
        }
      }
      return true;
    } catch (IOException failure) {
      throw Input.unreadable(name(), failure);
    }
  }

  /** The text of a file in the jar. */
  public static String resource(String path) {
    try (InputStream stream = requireNonNull(TextFile.class.getResourceAsStream(path), path)) {
      return new String(stream.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static BufferedReader decode(InputStream stream, CharsetDecoder decoder) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(stream, decoder));
    try {
      reader.mark(1);
      if (reader.read() != BYTE_ORDER_MARK) {
        reader.reset();
      }
      return reader;
    } catch (IOException failure) {
      reader.close();
      throw failure;
    }
  }

  static @Nullable Charset markedCharset(String name, byte[] bytes) {
    String head = new String(bytes, StandardCharsets.ISO_8859_1);
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    int more = Math.max(zeros[0], zeros[1]);
    if (more == 0) {
      return null;
    }
    // With no mark, UTF-16 shows in the zero that each ASCII character has on one side.
    if (more > bytes.length / 8 && Math.min(zeros[0], zeros[1]) <= more / 10) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    throw new BadInputException(
        name + ": this is not a text file: it holds NUL bytes; " + adviceOn(head));
  }

  private static String adviceOn(String head) {
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      return "it is an old or encrypted Excel workbook, so save it as .xlsx or CSV";
    }
    if (head.startsWith("PAR1")) {
      return "it is a Parquet file, which is read only where a table is";
    }
    if (head.startsWith("SQLite format")) {
      return "it is a SQLite file, so export the table as CSV";
    }
    return head.startsWith("ustar", TAR_MAGIC_OFFSET)
        ? "it is a tar archive, so unpack it"
        : "unpack an archive, or save a spreadsheet as .xlsx or CSV";
  }

  private static boolean isUtf8(Input input) throws IOException {
    try (Reader reader = decode(input.open(LoadListener.SILENT), UTF_8.newDecoder())) {
      reader.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException invalid) {
      return false;
    }
  }

  private static Charset guessLegacy(byte[] evidence) {
    int high = 0;
    int paired = 0;
    for (int i = 0; i < evidence.length; i++) {
      high += evidence[i] < 0 ? 1 : 0;
      paired += i > 0 && evidence[i] < 0 && evidence[i - 1] < 0 ? 1 : 0;
    }
    // Lone accents among Latin letters are too little for the detector, which then guesses wildly.
    if (3 * paired < high) {
      return WESTERN;
    }
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(evidence);
    detector.dataEnd();
    String found = detector.getDetectedCharset();
    return found != null && Charset.isSupported(found) ? Charset.forName(found) : WESTERN;
  }

  /** Reading UTF-8 with a stray byte as a code page would garble all of its other names. */
  private static boolean isMostlyUtf8(byte[] evidence) {
    String text = new String(evidence, UTF_8);
    long invalid = text.chars().filter(c -> c == REPLACEMENT).count();
    return text.chars().filter(c -> c > 0x7f).count() - invalid > 2 * invalid;
  }

  private static BadInputException damagedLine(Input input) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(input.open(LoadListener.SILENT), UTF_8))) {
      long line = reader.lines().takeWhile(text -> text.indexOf(REPLACEMENT) < 0).count() + 1;
      return Lines.error(
          input.name(),
          line,
          "the file is UTF-8, but this line has bytes that are not; mend the line, or set"
              + " encoding");
    }
  }

  private static byte[] nonAsciiWords(Input input) throws IOException {
    ByteArrayOutputStream evidence = new ByteArrayOutputStream();
    ByteArrayOutputStream word = new ByteArrayOutputStream();
    boolean telling = false;
    try (InputStream stream = input.open(LoadListener.SILENT)) {
      for (int next = 0; next >= 0 && evidence.size() < EVIDENCE_BYTES; ) {
        next = stream.read();
        telling |= next > 0x7f;
        word.write(next < '0' ? ' ' : next);
        if (next < '0' || word.size() > HEAD_BYTES) {
          if (telling) {
            word.writeTo(evidence);
          }
          word.reset();
          telling = false;
        }
      }
    }
    return evidence.toByteArray();
  }
}
