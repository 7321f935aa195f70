package dev.setlist.engine.live.protocol;

import java.util.concurrent.CompletableFuture;

/** The reply to one request, held as data until the entries behind it are stored. */
public sealed interface Reply {
  CompletableFuture<?> slot();

  void send();

  record Success<T>(CompletableFuture<T> slot, T value) implements Reply {
    @Override
    public void send() {
      slot.complete(value);
    }
  }

  record Failure(CompletableFuture<?> slot, Throwable cause) implements Reply {
    @Override
    public void send() {
      slot.completeExceptionally(cause);
    }
  }
}
