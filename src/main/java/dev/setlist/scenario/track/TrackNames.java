package dev.setlist.scenario.track;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reduces the names and paths of tracks to a form in which their spellings compare equal. */
final class TrackNames {
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern DASHES = Pattern.compile("[\\u2010-\\u2015]");
  private static final Pattern FILE_SCHEME =
      Pattern.compile("(?i)^file:(//(localhost)?)?(/(?=[a-z]:))?");
  private static final Pattern AUDIO_ENDING =
      Pattern.compile(
          "\\.(mp[234]|m4[abv]|aac|flac|og[agv]|opus|wav|wm[av]|aiff?|mkv|webm|mov|avi)$");

  /** The apostrophe that keeps a spreadsheet from taking a cell for a formula. */
  private static final Pattern FORMULA_GUARD = Pattern.compile("^'(?=\\s*[-=+@])");

  private TrackNames() {}

  /** Evens out case, spaces, dashes, apostrophes, composed accents, backslashes and file: URLs. */
  static String fold(String text) {
    String plain =
        Normalizer.normalize(
                withoutScheme(FORMULA_GUARD.matcher(text).replaceFirst("")), Normalizer.Form.NFKC)
            .replace('\\', '/')
            .replace('\u2019', '\'');
    return SPACES
        .matcher(DASHES.matcher(plain).replaceAll("-"))
        .replaceAll(" ")
        .strip()
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT);
  }

  private static String withoutScheme(String text) {
    Matcher scheme = FILE_SCHEME.matcher(text);
    String path = scheme.find() ? text.substring(scheme.end()) : text;
    try {
      // VLC percent-encodes relative paths too.
      return path.contains("%") ? URLDecoder.decode(path.replace("+", "%2B"), UTF_8) : path;
    } catch (IllegalArgumentException notEncoded) {
      return path;
    }
  }

  /** Whether a folded text ends as the name of an audio or video file does. */
  static boolean isFile(String folded) {
    return AUDIO_ENDING.matcher(folded).find();
  }

  /** The last parts of a folded path, or all of it if it has no more. */
  static String tail(String path, int parts) {
    int slash = path.length();
    for (int i = 0; i < parts && slash >= 0; i++) {
      slash = path.lastIndexOf('/', slash - 1);
    }
    return path.substring(slash + 1);
  }

  /** A folded path's file name without its ending. */
  static String stem(String path) {
    return AUDIO_ENDING.matcher(tail(path, 1)).replaceFirst("");
  }
}
