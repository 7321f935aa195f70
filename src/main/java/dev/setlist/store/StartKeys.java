package dev.setlist.store;

import dev.setlist.engine.live.protocol.RequestKey;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The idempotency keys that runs were started with. A key lasts as long as its run. Thread-safe.
 */
public interface StartKeys {
  /**
   * The first request with a key.
   *
   * @param reply null if the run was stored, but the request got no further
   */
  record Start(String digest, String run, byte @Nullable [] reply) {}

  /** Another node has stored a run with the same key first. */
  final class Taken extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Taken() {
      super("another run has the key", null, false, false);
    }
  }

  CompletableFuture<Optional<Start>> find(RequestKey key);

  /** Keeps this reply unless the key has one already, and returns the reply that is kept. */
  CompletableFuture<byte[]> keepReply(RequestKey key, String run, byte[] reply);
}
