package dev.setlist.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.testing.Packing;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Makes a few random changes to a valid input. Its strings hold one byte in each character. */
final class Mutator {
  private static final int MAX_REPEATED_BYTES = 200_000;
  private static final Pattern TOKEN = Pattern.compile("[\\w.+-]+");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern VALUE = Pattern.compile("[^,;\t\n{}\\[\\]\"<>]+");
  private static final Pattern LINE = Pattern.compile("(?m)^.*\n");
  private static final Pattern LIST = Pattern.compile("\\[[^\\[\\]]*]|\\{[^{}]*}");
  private static final Pattern CLOSING_BRACE = Pattern.compile("(?=})");

  private static final List<String> NUMBERS =
      words(
          """
          0 00 1 2 3 7 -1 -0 13 24 32 60 61 99 255 1000 65536 999999 1000000 10000001 2147483647
          2147483648 -2147483648 4294967296 99999999999 4611686018427387904 9223372036854775807
          9223372036854775808 -9223372036854775808 99999999999999999999999999 0.5 0.001 1e-9 1e-320
          1e9 1e18 1e200 1e308 1e309 1e999999999 1e-999999999 0x10 1_000 1,5 ٣ ９
          """);

  private static final List<String> VALUES =
      words(
          """
          null ~ true false none endless NaN .nan .inf -Infinity "" [] {} [[]] [null] [1,2] {a:1}
          {type:uniform} *a &a !!binary << - . .. / % 100% 0s 1ms 90s 1h30m 99999999d PT1S P1Y PT-5S
          3:45 0:00 24:00 99:99:99 0/s 5/0m 120/h 9999999k/s 2026-02-30 0000-00-00 1/2/3 31.12.99
          9999-12-31T23:59:60Z +999999999-12-31T23:59Z 2026-03-02T06:00+18:00 utf-16 ms steps
          é İ ß 😀 \\ud800 \\u0000 =1+1 %zz %s ${a} \\ ( [a- file:// C:\\a user item id
          """);

  private static final List<String> MARKS =
      List.of(
          "\"",
          "'",
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\r",
          "\0",
          "#",
          ":",
          "|",
          "[",
          "]",
          "{",
          "}",
          "<",
          "&",
          "=",
          "?",
          "@",
          "\\",
          "- ",
          "---\n",
          "sep=",
          "\u00ef\u00bb\u00bf",
          "\u00ff\u00fe");

  private final SplittableRandom random;
  private final List<String> fields;

  /**
   * @param fields names that it may add to an object
   */
  Mutator(SplittableRandom random, List<String> fields) {
    this.random = random;
    this.fields = fields;
  }

  private static List<String> words(String text) {
    String bytes = new String(text.strip().getBytes(UTF_8), ISO_8859_1);
    return Pattern.compile("[ \n]").splitAsStream(bytes).map(Mutator::spaced).toList();
  }

  private static String spaced(String word) {
    return word.startsWith("{") ? word.replace(":", ": ") : word;
  }

  /** An archive is mostly changed inside, since its checksums would refuse most other changes. */
  byte[] mutate(byte[] input) throws IOException {
    if (input.length > 1 && input[0] == 'P' && input[1] == 'K' && random.nextInt(4) > 0) {
      Map<String, byte[]> parts = unzip(input);
      String part = pick(List.copyOf(parts.keySet()));
      parts.put(part, mutate(parts.get(part)));
      return Packing.zip(parts);
    }
    String text = new String(input, ISO_8859_1);
    do {
      text = change(text);
    } while (random.nextInt(3) == 0);
    byte[] bytes = text.getBytes(ISO_8859_1);
    return switch (random.nextInt(60)) {
      case 0 -> Packing.gzip(bytes);
      case 1 -> new String(bytes, UTF_8).getBytes(UTF_16);
      default -> bytes;
    };
  }

  static Map<String, byte[]> unzip(byte[] archive) throws IOException {
    Map<String, byte[]> parts = new TreeMap<>();
    try (ZipFile zip = ZipFile.builder().setByteArray(archive).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        parts.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return parts;
  }

  private String change(String text) {
    return switch (random.nextInt(16)) {
      case 0, 1, 2, 3 -> replace(text, NUMBER, pick(NUMBERS));
      case 4, 5 -> replace(text, random.nextBoolean() ? TOKEN : VALUE, value());
      case 6 -> replace(text, TOKEN, match(text, TOKEN));
      case 7 -> replace(text, LIST, value());
      case 8 -> replace(text, LINE, random.nextBoolean() ? "" : match(text, LINE));
      case 9 -> text.replace(match(text, TOKEN), text.length() < 5000 ? value() : "0");
      case 10, 11 ->
          fields.isEmpty()
              ? changeBytes(text)
              : replace(text, CLOSING_BRACE, ", \"" + pick(fields) + "\": " + value());
      default -> changeBytes(text);
    };
  }

  private String changeBytes(String text) {
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + 1 + random.nextInt(1 + random.nextInt(12)));
    String before = text.substring(0, from);
    return switch (random.nextInt(8)) {
      case 0 -> before;
      case 1 -> before + text.substring(to);
      case 2, 3 -> before + byteValue() + text.substring(Math.min(to, from + 1));
      case 4 -> before + repeated(text.substring(from, to)) + text.substring(to);
      case 5 -> before + repeated(pick(MARKS)) + text.substring(from);
      default -> before + pick(MARKS) + text.substring(from);
    };
  }

  private char byteValue() {
    return (char) (random.nextBoolean() ? random.nextInt(256) : pick(List.of(0, 127, 128, 255)));
  }

  /** Long repeats find deep recursion and quadratic work. */
  private String repeated(String piece) {
    return piece.repeat(
        random.nextInt(3) > 0 ? 2 : MAX_REPEATED_BYTES / Math.max(1, piece.length()));
  }

  private String value() {
    return pick(random.nextInt(3) == 0 ? NUMBERS : VALUES);
  }

  private String match(String text, Pattern pattern) {
    List<MatchResult> matches = matches(text, pattern);
    return matches.isEmpty() ? "a" : pick(matches).group();
  }

  private String replace(String text, Pattern pattern, String replacement) {
    List<MatchResult> matches = matches(text, pattern);
    if (matches.isEmpty()) {
      return text + replacement;
    }
    MatchResult match = pick(matches);
    return text.substring(0, match.start()) + replacement + text.substring(match.end());
  }

  /** Looks only at the start of a text that a repeat has made long. */
  private static List<MatchResult> matches(String text, Pattern pattern) {
    String start = text.substring(0, Math.min(text.length(), 5000));
    return pattern.matcher(start).results().toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
