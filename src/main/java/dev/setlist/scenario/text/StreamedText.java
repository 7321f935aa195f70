package dev.setlist.scenario.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Text that is read once, as it comes, from a file or a pipe. Bytes that are not text are marked in
 * place, so that one bad line need not end a stream.
 */
public final class StreamedText {
  /** Stands for bytes that are not text. Unicode sets it aside, so no real text holds it. */
  private static final String DAMAGE = "\uFFFF";

  private static final Pattern PARQUET = Pattern.compile("(?s)PAR[1E].*[\\x00-\\x08\\x0e-\\x19]");

  private StreamedText() {}

  /**
   * Unpacks gzip or zip, and follows a byte-order mark or the look of UTF-16 before {@code
   * otherwise}.
   */
  public static BufferedReader open(String name, InputStream raw, Charset otherwise)
      throws IOException {
    return decode(name, unpack(name, raw), otherwise);
  }

  /** Unpacks gzip or zip. The stream that it returns supports mark. */
  public static InputStream unpack(String name, InputStream raw) throws IOException {
    InputStream stream = Gzip.unpack(raw, Gzip.BUFFER_BYTES);
    if (ZipArchive.isNext(stream)) {
      // A zip's list of files is at its end, so it cannot be read as it comes.
      try (InputStream archive = stream) {
        stream = new BufferedInputStream(Input.of(name, archive).open(LoadListener.SILENT));
      }
    }
    return stream;
  }

  /** Whether a stream that supports mark holds Parquet, and not text. */
  public static boolean isParquet(InputStream stream) throws IOException {
    return startsAsParquet(peek(stream));
  }

  /** A control character must follow the mark, because a heading may be PARENT or PAR1. */
  static boolean startsAsParquet(byte[] head) {
    return PARQUET.matcher(new String(head, 0, Math.min(head.length, 8), ISO_8859_1)).lookingAt();
  }

  /** One read only: a slow producer may not send more for a long time. */
  private static byte[] peek(InputStream stream) throws IOException {
    byte[] head = new byte[TextFile.HEAD_BYTES];
    stream.mark(head.length);
    int length = Math.max(0, stream.read(head));
    stream.reset();
    return Arrays.copyOf(head, length);
  }

  /** Decodes a stream that supports mark. */
  public static BufferedReader decode(String name, InputStream stream, Charset otherwise)
      throws IOException {
    Charset charset =
        Objects.requireNonNullElse(TextFile.markedCharset(name, peek(stream)), otherwise);
    return TextFile.decode(stream, marking(charset));
  }

  public static String decode(byte[] utf8) {
    try {
      return marking(UTF_8).decode(ByteBuffer.wrap(utf8)).toString();
    } catch (CharacterCodingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static CharsetDecoder marking(Charset charset) {
    return charset
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .replaceWith(DAMAGE);
  }

  public static BufferedReader open(TextFile file, LoadListener listener) throws IOException {
    return decode(
        file.name(), new BufferedInputStream(file.input().open(listener)), file.charset());
  }

  public static boolean isDamaged(String text) {
    return text.contains(DAMAGE);
  }
}
