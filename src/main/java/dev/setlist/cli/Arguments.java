package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Mends arguments that Java has decoded as ASCII, as it does under {@code LC_ALL=C}. */
final class Arguments {
  private static final Path COMMAND_LINE = Path.of("/proc/self/cmdline");
  private static final String LOST = "\uFFFD";

  private Arguments() {}

  /** The arguments as they were typed. It refuses those that it cannot recover. */
  static String[] ofProcess(String[] decoded) {
    if (Stream.of(decoded).noneMatch(argument -> argument.contains(LOST))) {
      return decoded;
    }
    try {
      return recover(decoded, Files.readAllBytes(COMMAND_LINE));
    } catch (IOException unavailable) {
      return recover(decoded, new byte[0]);
    }
  }

  /**
   * Reads the damaged arguments again, as UTF-8.
   *
   * @param commandLine the words of the process, each followed by a zero byte
   */
  static String[] recover(String[] decoded, byte[] commandLine) {
    String[] words = new String(commandLine, ISO_8859_1).split("\0", -1);
    int first = words.length - 1 - decoded.length;
    String[] typed = decoded.clone();
    for (int i = 0; i < typed.length; i++) {
      if (typed[i].contains(LOST)) {
        byte[] bytes = first < 0 ? new byte[0] : words[first + i].getBytes(ISO_8859_1);
        boolean same = new String(bytes, US_ASCII).equals(typed[i]);
        typed[i] = new String(bytes, UTF_8);
        if (!Arrays.equals(typed[i].getBytes(UTF_8), bytes)
            || !(same || typed[i].equals(decoded[i]))) {
          throw new BadInputException(
              "the argument "
                  + Spelling.quote(decoded[i])
                  + " is not text in this locale; send UTF-8, and set LC_ALL=C.UTF-8");
        }
      }
    }
    return typed;
  }
}
