package dev.setlist.server.runs;

import dev.setlist.engine.live.protocol.RequestKey;
import dev.setlist.store.StartKeys;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The idempotency keys of the runs on a server that has no store. */
final class MemoryStartKeys implements StartKeys {
  private final Map<String, Start> starts = new ConcurrentHashMap<>();
  private final Predicate<String> runExists;

  MemoryStartKeys(Predicate<String> runExists) {
    this.runExists = runExists;
  }

  @Override
  public CompletableFuture<Optional<Start>> find(RequestKey key) {
    starts.values().removeIf(start -> !runExists.test(start.run()));
    return CompletableFuture.completedFuture(Optional.ofNullable(starts.get(key.key())));
  }

  @Override
  public CompletableFuture<byte[]> keepReply(RequestKey key, String run, byte[] reply) {
    starts.put(key.key(), new Start(key.digest(), run, reply));
    return CompletableFuture.completedFuture(reply);
  }
}
