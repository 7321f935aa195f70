package dev.setlist.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.setlist.model.BadInputException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzTest {
  static Set<String> readers() {
    return Fuzzer.readers();
  }

  @ParameterizedTest
  @MethodSource("readers")
  void theSamplesAreValid(String reader) {
    for (Sample sample : Samples.BY_READER.get(reader).get()) {
      assertThatCode(() -> sample.reader().read(sample.bytes()))
          .as(sample.name())
          .doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @MethodSource("readers")
  @Timeout(300)
  void aChangedSampleIsReadOrClearlyRefused(String reader) throws InterruptedException {
    Fuzzer.Totals totals = Fuzzer.run(reader, Long.getLong("setlist.seed", 1), 150);
    assertThat(totals.read()).isPositive();
    assertThat(totals.refused()).isPositive();
  }

  static Stream<Arguments> inputsThatOnceFailed() {
    String letters = "e".repeat(200_000);
    return Stream.of(
        arguments("tables", "plays.csv", "user,it" + letters + "m,count\nann,a,3\nbo,b,2\n"),
        arguments("tables", "plays.csv", "1,a\n2,b\n" + "2,".repeat(100_000)),
        arguments("tracks", "export.tsv", "id\ttitle" + "\tduration_t".repeat(18_000) + "\na\tA\n"),
        arguments("tracks", "export.tsv", "id\ttitle\na\tA\nb\tB" + "\n".repeat(200_000) + "c\tC"),
        arguments("tracks", "tracks.csv", "id," + "title,".repeat(30_000) + "\na,A\n"),
        arguments("logs", "times", "1" + " ".repeat(200_000) + "2"),
        arguments("arrivals", "item", "{\"id\": \"a\", \"" + letters + "\": 1}"),
        arguments("scenarios", "topics", "audience: {type: topics, size: 1, items: 4294967296}"),
        arguments("scenarios", "topics", "audience: {[a]: 1}"),
        arguments("urls", "URL", "jdbc:postgresql://a" + ",a".repeat(20_000) + "/db?user=ann"));
  }

  @ParameterizedTest(name = "{index}: {0}, {1}")
  @MethodSource("inputsThatOnceFailed")
  void anInputThatOnceFailedIsReadOrClearlyRefused(String reader, String name, String input) {
    Sample sample =
        Samples.BY_READER.get(reader).get().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    assertThatCode(() -> Fuzzer.isRead(sample.reader(), input.getBytes(UTF_8)))
        .doesNotThrowAnyException();
  }

  @Test
  void theFuzzerReportsEachKindOfFault() {
    assertFails(bytes -> Integer.parseInt("x"), "NumberFormatException");
    assertFails(
        bytes -> {
          throw new BadInputException("a.csv: java.io.IOException");
        },
        "not clear");
    assertFails(
        bytes -> {
          for (int i = 0; i < 1100; i++) {
            assertThat("x".repeat(1 << 20)).isNotEmpty();
          }
        },
        "allocates too much");
  }

  private static void assertFails(Sample.Reader reader, String message) {
    assertThatThrownBy(() -> Fuzzer.isRead(reader, new byte[0])).hasMessageContaining(message);
  }
}
