package dev.setlist.engine.core;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Futures that keep off the common pool. */
public final class Futures {
  private Futures() {}

  /**
   * One whose next stages run on the thread that completes it. Those of Akka's own go to the common
   * pool, which on two processors starts a new thread for each.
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

  /** Does long work on a thread of its own. */
  public static <T> CompletableFuture<T> inBackground(Supplier<T> work) {
    return CompletableFuture.supplyAsync(
        work,
        task -> {
          Thread thread = new Thread(task, "setlist-job");
          thread.setDaemon(true);
          thread.start();
        });
  }
}
