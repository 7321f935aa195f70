package dev.setlist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each file in {@code src/test/resources/api} lists the API of one release, and never changes. */
class ApiTest {
  static List<Path> releases() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/api"))) {
      return files.toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void nothingThatWasReleasedHasGoneOrChanged(Path release) throws Exception {
    List<String> released = Files.readAllLines(release);
    Set<String> current = new TreeSet<>();
    for (String name : released.stream().map(line -> line.split(" ", 2)[0]).distinct().toList()) {
      current.addAll(ApiSignatures.of(Class.forName(name)));
    }

    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !current.contains(line)))
        .as("released signatures that are missing now")
        .isEmpty();
  }

  /** A sample for the test below. */
  public interface Sample {
    int required(String text);

    default void optional() {}
  }

  @Test
  void anInterfaceListsItsAbstractMethodsOnOneLine() {
    assertThat(ApiSignatures.of(Sample.class))
        .contains(
            "dev.setlist.ApiTest$Sample requires [required(java.lang.String): int]",
            "dev.setlist.ApiTest$Sample optional(): void");
  }
}
