package dev.setlist.cli;

import static java.util.Objects.requireNonNull;

import dev.setlist.engine.Engine;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParentCommand;

/** A command of {@code setlist}. It returns the exit status. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main main;

  @Override
  public final Integer call() throws IOException {
    return run(requireNonNull(main).terminal);
  }

  abstract int run(Terminal terminal) throws IOException;

  /** Starts the engine in the background, so that the command can read its input meanwhile. */
  final CompletableFuture<Engine> startEngine() {
    return requireNonNull(main).engines.get();
  }
}
