package dev.setlist.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** The packaged server in a JVM of its own. */
public record ServerProcess(Process process, String url) implements AutoCloseable {
  public static ServerProcess start(String heap) {
    return of(Output.jar(heap, "serve", "--port", "0", "--no-demo", "--store", "none"));
  }

  /** The command for a server that starts quickly and checkpoints often. */
  public static ProcessBuilder stored(String store, String... options) {
    ProcessBuilder command = Output.jar("300m", "serve", "--no-demo", "--store", store);
    command.command().addAll(List.of(options));
    command
        .command()
        .addAll(
            1,
            List.of(
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Dsetlist.server.checkpoint-every=200",
                "-Dsetlist.server.checkpoint-growth=0.1"));
    command.environment().putAll(Databases.ENVIRONMENT);
    return command;
  }

  /** Starts a server that prints its address at the end of its first line. */
  public static ServerProcess of(ProcessBuilder command) {
    try {
      Process process =
          command
              .redirectError(ProcessBuilder.Redirect.appendTo(new File("target/servers.log")))
              .start();
      return new ServerProcess(
          process, process.inputReader(UTF_8).readLine().replaceFirst(".* ", ""));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
