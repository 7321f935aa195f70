package dev.setlist.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs and data that some tests need beyond a JDK and Maven. */
public final class Needs {
  private Needs() {}

  /** Skips the test for this reason if the need is not met, or fails it when CI=true. */
  public static void require(boolean met, String reason) {
    assertThat(met || !"true".equals(System.getenv("CI")))
        .as("required when CI=true: %s", reason)
        .isTrue();
    assumeTrue(met, reason);
  }

  /** The first of these that is on the PATH, or is itself the path of a program. */
  public static Optional<Path> program(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                    .map(folder -> Path.of(folder).resolve(name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
