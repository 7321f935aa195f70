package dev.setlist.engine.core;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Helpers that keep futures off the common pool. */
public final class Futures {
  private Futures() {}

  /**
   * Returns a future whose dependent stages run on the completing thread. Akka's futures use the
   * common pool, which on two processors starts a new thread for each stage.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static <T> CompletableFuture<T> direct(CompletionStage<T> stage) {
    CompletableFuture<T> direct = new CompletableFuture<>();
    stage.whenCompleteAsync(
        (value, failure) -> {
          if (failure == null) {
            direct.complete(value);
          } else {
            direct.completeExceptionally(failure);
          }
        },
        Runnable::run);
    return direct;
  }

  /** Runs long work on a new daemon thread. */
  public static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(
        work, task -> daemons("setlist-job").newThread(task).start());
  }

  public static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  public static CompletableFuture<Void> allOf(Stream<? extends CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }

  /** The failure that a future has wrapped, or this failure if it is not wrapped. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CompletionException && cause != null ? cause : failure;
  }
}
