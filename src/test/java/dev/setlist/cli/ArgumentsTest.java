package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ArgumentsTest {
  private static final byte[] COMMAND = "java\0-jar\0s.jar\0run\0\0containing=电影\0".getBytes(UTF_8);
  private static final String[] DECODED = {
    "run", "", new String("containing=电影".getBytes(UTF_8), US_ASCII)
  };

  @Test
  void argumentsThatWereDecodedAsAsciiAreReadAgain() {
    assertThat(Arguments.recover(DECODED, COMMAND)).containsExactly("run", "", "containing=电影");
  }

  @Test
  void thoseThatCannotBeRecoveredAreRefused() {
    assertThatThrownBy(() -> Arguments.recover(DECODED, new byte[0]))
        .hasMessageContaining("LC_ALL=C.UTF-8");
    assertThatThrownBy(
            () ->
                Arguments.recover(new String[] {"caf\uFFFD"}, "java\0café\0".getBytes(ISO_8859_1)))
        .hasMessageContaining("not text in this locale");
  }
}
