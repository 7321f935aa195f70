package dev.setlist.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.engine.Engine;
import dev.setlist.testing.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;

/** Runs the command line inside the test's JVM. */
public final class Cli {
  private static final CompletableFuture<Engine> ENGINE =
      CompletableFuture.supplyAsync(Engine::start);

  private Cli() {}

  public static Output run(String... arguments) {
    return pipe(new byte[0], arguments);
  }

  static Output pipe(byte[] input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(new ByteArrayInputStream(input), out, err, false),
            () -> ENGINE,
            arguments);
    return new Output(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
