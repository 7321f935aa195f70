package dev.setlist.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Lets Ctrl-C end a run early, and delays the JVM's exit until the result has been printed. */
final class Interrupt implements AutoCloseable {
  private static final long FINISH_TIMEOUT_SECONDS = 30;

  private final CompletableFuture<Void> signal = new CompletableFuture<>();
  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private final Thread hook =
      new Thread(
          () -> {
            signal.complete(null);
            finished.completeOnTimeout(null, FINISH_TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
          });

  Interrupt() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  void onSignal(Runnable action) {
    signal.thenRun(action);
  }

  CompletableFuture<Void> signal() {
    return signal;
  }

  @Override
  public void close() {
    finished.complete(null);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      signal.complete(null);
    }
  }
}
