package dev.setlist.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;

/** The packaged server in a JVM of its own. */
public record ServerProcess(Process process, String url) implements AutoCloseable {
  public static ServerProcess start(String heap) {
    return of(Output.jar(heap, "serve", "--port", "0", "--no-demo"));
  }

  /** One that prints its address at the end of its first line. */
  public static ServerProcess of(ProcessBuilder command) {
    try {
      Process process = command.redirectError(ProcessBuilder.Redirect.DISCARD).start();
      return new ServerProcess(
          process, process.inputReader(UTF_8).readLine().replaceFirst(".* ", ""));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
