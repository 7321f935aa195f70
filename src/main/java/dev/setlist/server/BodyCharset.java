package dev.setlist.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import akka.http.javadsl.model.HttpCharset;
import akka.http.javadsl.model.HttpRequest;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the charset that a request's Content-Type states. */
final class BodyCharset {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern MARKED =
      Pattern.compile("(?s)(\\xef\\xbb\\xbf|\\xff\\xfe|\\xfe\\xff|\\x00\\x00\\xfe\\xff).*");
  private static final Pattern PACKED = Pattern.compile("(?s)(\\x1f\\x8b|PK\\x03\\x04).*");

  /** Null if the readers are to detect it. */
  private final @Nullable Charset charset;

  /**
   * Many clients state UTF-8 or ASCII whatever they send, and the readers try UTF-8 first anyway.
   */
  BodyCharset(HttpRequest request) {
    Charset stated =
        request.entity().getContentType().getCharsetOption().map(BodyCharset::known).orElse(UTF_8);
    // As in browsers, Latin-1 stands for the code page that extends it.
    charset =
        stated.equals(UTF_8) || stated.equals(US_ASCII)
            ? null
            : stated.equals(ISO_8859_1) ? WESTERN : stated;
  }

  private static Charset known(HttpCharset stated) {
    try {
      return stated.nioCharset();
    } catch (IllegalArgumentException unknown) {
      throw new BadInputException(
          "Content-Type: "
              + Spelling.unknown("charset", stated.value(), Charset.availableCharsets().keySet()),
          unknown);
    }
  }

  /** The text in UTF-8. Packed bytes stay as they are, and so does text with a byte-order mark. */
  byte[] toUtf8(byte[] body) {
    if (charset == null || starts(body, MARKED) || starts(body, PACKED)) {
      return body;
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(body)).toString().getBytes(UTF_8);
    } catch (CharacterCodingException invalid) {
      throw new BadInputException(
          "the body is not text in " + charset + ", as its Content-Type says", invalid);
    }
  }

  /** The settings of a posted table, after one that gives the charset of a packed body. */
  List<String> withEncoding(byte[] body, List<String> settings) {
    return charset == null || !starts(body, PACKED)
        ? settings
        : Stream.concat(Stream.of("audience.encoding=" + charset.name()), settings.stream())
            .toList();
  }

  private static boolean starts(byte[] body, Pattern start) {
    return start.matcher(new String(body, 0, Math.min(body.length, 4), ISO_8859_1)).matches();
  }
}
