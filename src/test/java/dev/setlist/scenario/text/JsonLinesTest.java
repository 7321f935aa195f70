package dev.setlist.scenario.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.setlist.model.BadInputException;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class JsonLinesTest {
  @Provide
  Arbitrary<List<String>> lines() {
    Arbitrary<String> whole =
        Arbitraries.of(
            "{\"id\": \"a\", \"covers\": [\"x\", \"é\"]}",
            "[\"x\", \"cut short",
            "\"bare\"",
            "[1, 2.5, null]",
            "{\"long\": \"" + "x".repeat(9000) + "\"}");
    Arbitrary<String> pieces =
        Arbitraries.of(
                "{", "}", "[", "]", "\"a\"", "\"", ":", ",", "7", "null", " ", "\r", "//", "/*",
                "*/", "\uFEFF")
            .list()
            .ofMaxSize(5)
            .map(parts -> String.join("", parts));
    return Arbitraries.oneOf(
            whole, whole, pieces, whole.flatMap(start -> pieces.map(start::concat)))
        .list()
        .ofMaxSize(12);
  }

  @Property(tries = 500, seed = "1")
  void earlierLinesChangeNoValueAndNoError(@ForAll("lines") List<String> lines) {
    JsonLines shared = new JsonLines("f");
    for (int i = 0; i < lines.size(); i++) {
      long number = 1L + i + i / 3;
      assertThat(outcome(shared, number, lines.get(i)))
          .isEqualTo(outcome(new JsonLines("f"), number, lines.get(i)));
    }
  }

  @Test
  void aValueNeverRunsIntoTheNextLineAndNothingMayFollowIt() {
    JsonLines lines = new JsonLines("f");

    assertThat(outcome(lines, 1, "[1]")).isEqualTo("1: [1]");
    assertThat(outcome(lines, 2, "[2] [3]"))
        .isEqualTo("f:2: there is more after the document's end");
    assertThat(outcome(lines, 3, "[4] // note")).isEqualTo("3: [4]");
    assertThat(outcome(lines, 4, "[5]")).isEqualTo("4: [5]");
    assertThat(outcome(lines, 5, "[6,")).startsWith("f:5:4: ").contains("truncated");
    assertThat(outcome(lines, 6, "7]")).startsWith("f:6:");
    assertThat(outcome(lines, 7, "[8] null [9]")).contains("there is more");
    assertThat(outcome(lines, 8, "// note")).startsWith("f:8: ").endsWith("not just a comment");
  }

  @Test
  void linesKeepTheirNumbersInALongStream() {
    JsonLines lines = new JsonLines("f");

    assertThat(IntStream.rangeClosed(1, 10_000))
        .allMatch(number -> lines.read(number, "{}").line() == number);
  }

  private static String outcome(JsonLines lines, long number, String line) {
    try {
      Node value = lines.read(number, line);
      return value.line() + ": " + value.written();
    } catch (BadInputException bad) {
      return bad.getMessage();
    }
  }
}
