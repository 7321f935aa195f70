package dev.setlist.server.cluster;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What a node does for the cluster. Thread-safe. */
public interface RunHost {
  /** Where the other nodes reach its HTTP API. */
  String url();

  /** Brings a stored run here, unless it is. Promises whether there is one of that id. */
  CompletableFuture<Boolean> resume(String id);

  /** Stops a run here, and leaves it in the store. */
  void release(String id);

  CompletableFuture<List<String>> storedIds();

  /** Notes in the store that a cluster is alive. */
  CompletableFuture<?> writeHeartbeat();

  /** Whether any node has done so in the last seconds. */
  CompletableFuture<Boolean> hasRecentHeartbeat();
}
