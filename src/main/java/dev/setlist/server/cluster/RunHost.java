package dev.setlist.server.cluster;

import java.util.concurrent.CompletableFuture;

/** The operations that the cluster needs from this node's server. Thread-safe. */
public interface RunHost {
  /** The URL at which other nodes reach this node's HTTP API. */
  String url();

  /** Resumes a stored run here, unless it is here already. The result says if the run exists. */
  CompletableFuture<Boolean> resume(String id);

  /** Stops a run here, and leaves it in the store. */
  void release(String id);
}
